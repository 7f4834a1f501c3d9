using System.Text;

namespace MseFramework.Data.Formats;

internal enum SpssPacking { None, Bytecodes, Zlib }

/// <summary>All that precedes the cases of a .sav or .zsav file, as the PSPP Developers Guide describes it.</summary>
internal sealed class SpssDictionary
{
    private const int MostSlots = 1 << 20;
    private const int SlotSize = SpssField.SlotSize;

    private readonly ByteReader bytes;
    private readonly Dictionary<int, SpssField> fields = [];
    private readonly Dictionary<SpssExtension, (long Start, long Length)> extensions = [];

    /// <summary>Reads up to the first case.</summary>
    public SpssDictionary(ByteReader bytes)
    {
        this.bytes = bytes;
        ReadHeader();
        const int End = 999;
        for (var record = bytes.Int32(); record != End; record = bytes.Int32())
            ReadRecord(record);
        bytes.Skip(sizeof(int));
        Start = bytes.Position;
        if (fields.Count == 0)
            throw new InvalidDataException("It has no variables.");
        if (fields.Values.Sum(field => Math.Max(1, SlotsOf(field.Width))) != Slots)
            throw new InvalidDataException("The widths of its strings do not add up.");
    }

    public IReadOnlyList<SpssField> Fields => [.. fields.Values];

    /// <summary>The length of a case, in units of eight bytes.</summary>
    public int Slots { get; private set; }

    /// <summary>Negative if the header does not say.</summary>
    public long Cases { get; private set; }

    /// <summary>The slot of the weights; −1 if there are none.</summary>
    public int WeightSlot { get; private set; }

    public SpssPacking Packing { get; private set; }

    /// <summary>What is taken from a bytecode to give its number.</summary>
    public double Bias { get; private set; }

    public long Start { get; }

    public bool IsBigEndian => bytes.IsBigEndian;

    /// <summary>One of the optional records; empty if the file lacks it.</summary>
    public ByteReader Extension(SpssExtension kind)
    {
        var (start, length) = extensions.GetValueOrDefault(kind);
        bytes.Position = start;
        return bytes.Part(length);
    }

    public Encoding? DeclaredEncoding()
    {
        const int CodePageAt = 7 * sizeof(int);
        using var name = Extension(SpssExtension.Encoding);
        if (name.Left > 0)
            return Encodings.Find(Encoding.ASCII.GetString(name.Bytes(name.Left)));
        using var machine = Extension(SpssExtension.Machine);
        if (machine.Left <= CodePageAt)
            return null;
        machine.Skip(CodePageAt);
        // Old files say "ASCII" with a small number, whatever they hold.
        return machine.Int32() is > 4 and var page ? CodePagesEncodingProvider.Instance.GetEncoding(page) : null;
    }

    private static int SlotsOf(int width) => (width + SlotSize - 1) / SlotSize;

    private void ReadHeader()
    {
        const int MagicAndProduct = 64;
        const int DateAndLabel = 84;
        bytes.Skip(MagicAndProduct);
        // The layout is 2 or 3 in the file's own byte order.
        bytes.IsBigEndian = bytes.Int32() is not (2 or 3);
        bytes.Skip(sizeof(int));
        Packing = (SpssPacking)bytes.Int32();
        WeightSlot = bytes.Int32() - 1;
        Cases = bytes.Int32();
        Bias = bytes.Double();
        bytes.Skip(DateAndLabel);
        if (!Enum.IsDefined(Packing) || (Packing != SpssPacking.None && Bias is not (100 or 0)))
            throw new InvalidDataException("Its header is not one that SPSS writes.");
    }

    private void ReadRecord(int type)
    {
        const int DocumentLine = 80;
        switch (type)
        {
            case 2:
                ReadVariable();
                break;
            case 3:
                ReadValueLabels();
                break;
            case 6:
                bytes.Skip((long)DocumentLine * bytes.Count(DocumentLine));
                break;
            case 7:
                var kind = (SpssExtension)bytes.Int32();
                var length = (long)bytes.Int32() * bytes.Int32();
                if (Enum.IsDefined(kind))
                    extensions[kind] = (bytes.Position, length);
                bytes.Skip(length);
                break;
            default:
                throw new InvalidDataException("Its dictionary has a record that SPSS does not write.");
        }
    }

    private void ReadVariable()
    {
        const int Continuation = -1;
        var width = bytes.Int32();
        var hasLabel = bytes.Int32() != 0;
        var missing = bytes.Int32();
        var format = bytes.Int32() >> 16 & 0xff;
        bytes.Skip(sizeof(int));
        var name = bytes.Bytes(SlotSize);
        var label = hasLabel ? Padded(bytes.Int32(), sizeof(int), 0) : [];
        if (width is < Continuation or > byte.MaxValue || missing is < -3 or -1 or > 3 || Slots == MostSlots)
            throw new InvalidDataException("A variable is not described as SPSS describes one.");
        List<byte[]> values = [.. Enumerable.Range(0, Math.Abs(missing)).Select(_ => bytes.Bytes(SlotSize))];
        if (width != Continuation)
        {
            fields[Slots] = new(name, Slots, width, format)
            {
                Label = label,
                Missing = values,
                HasMissingRange = missing < 0,
            };
        }
        Slots++;
    }

    private void ReadValueLabels()
    {
        const int TheirVariables = 4;
        var labels = new List<(byte[], byte[])>();
        for (var count = bytes.Count(2 * SlotSize); count > 0; count--)
            labels.Add((bytes.Bytes(SlotSize), Padded(bytes.Unsigned(1), SlotSize, 1)));
        if (bytes.Int32() != TheirVariables)
            throw new InvalidDataException("Some value labels belong to no variable.");
        for (var count = bytes.Count(sizeof(int)); count > 0; count--)
        {
            if (!fields.TryGetValue(bytes.Int32() - 1, out var field))
                throw new InvalidDataException("Some value labels belong to no variable.");
            field.ValueLabels = field.ValueLabels.Count == 0 ? labels : [.. field.ValueLabels.Union(labels)];
        }
    }

    /// <summary>A text that fills up a multiple of the unit, together with some bytes before it.</summary>
    private byte[] Padded(long length, int unit, int before)
    {
        var text = bytes.Bytes(length);
        bytes.Skip((unit - (length + before) % unit) % unit);
        return text;
    }
}

internal enum SpssExtension
{
    Machine = 3,
    LongNames = 13,
    VeryLongStrings = 14,
    Encoding = 20,
    LongStringLabels = 21,
    LongStringMissing = 22,
}
