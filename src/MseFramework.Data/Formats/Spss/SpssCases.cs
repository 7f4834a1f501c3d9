using System.Buffers.Binary;
using System.IO.Compression;

namespace MseFramework.Data.Formats;

/// <summary>One pass over the cases of an SPSS file, each as it would be stored with no packing.</summary>
internal sealed class SpssCases : IDisposable
{
    private const int SlotSize = SpssField.SlotSize;

    private readonly SpssDictionary dictionary;
    private readonly ByteReader file;
    private readonly IEnumerator<ArraySegment<byte>> blocks;
    private readonly byte[] codes = new byte[SlotSize];
    private ArraySegment<byte> unread = ArraySegment<byte>.Empty;
    private int nextCode = SlotSize;

    public SpssCases(SpssDictionary dictionary, Func<Stream> open)
    {
        this.dictionary = dictionary;
        file = new(open()) { IsBigEndian = dictionary.IsBigEndian, Position = dictionary.Start };
        blocks = (dictionary.Packing == SpssPacking.Zlib ? ZlibBlocks() : PlainBlocks()).GetEnumerator();
    }

    /// <returns>False after the last case.</returns>
    public bool TryRead(Span<byte> record)
    {
        for (var at = 0; at < record.Length; at += SlotSize)
        {
            var slot = record.Slice(at, SlotSize);
            if (!(dictionary.Packing == SpssPacking.None ? TryTake(slot) : TryUnpack(slot)))
                return at == 0 ? false : throw ByteReader.CutShort();
        }
        return true;
    }

    public void Dispose()
    {
        blocks.Dispose();
        file.Dispose();
    }

    /// <summary>Eight codes come together, followed by the values that they cannot express.</summary>
    private bool TryUnpack(Span<byte> slot)
    {
        const byte Padding = 0, End = 252, Whole = 253, Spaces = 254, Missing = 255;
        var code = Padding;
        while (code == Padding)
        {
            if (nextCode == SlotSize && !TryTake(codes))
                return false;
            nextCode %= SlotSize;
            code = codes[nextCode++];
        }
        switch (code)
        {
            case End:
                return false;
            case Whole:
                return TryTake(slot) ? true : throw ByteReader.CutShort();
            case Spaces:
                slot.Fill((byte)' ');
                return true;
            default:
                BinaryPrimitives.WriteDoubleLittleEndian(
                    slot, code == Missing ? double.MinValue : code - dictionary.Bias);
                if (dictionary.IsBigEndian)
                    slot.Reverse();
                return true;
        }
    }

    private bool TryTake(Span<byte> slot)
    {
        for (var filled = 0; filled < SlotSize;)
        {
            if (unread.Count == 0)
            {
                if (!blocks.MoveNext())
                    return filled == 0 ? false : throw ByteReader.CutShort();
                unread = blocks.Current;
            }
            var length = Math.Min(SlotSize - filled, unread.Count);
            unread.AsSpan(0, length).CopyTo(slot[filled..]);
            unread = unread[length..];
            filled += length;
        }
        return true;
    }

    private IEnumerable<ArraySegment<byte>> PlainBlocks()
    {
        var buffer = new byte[1 << 16];
        while (file.Left > 0)
        {
            var block = new ArraySegment<byte>(buffer, 0, (int)Math.Min(buffer.Length, file.Left));
            file.Fill(block);
            yield return block;
        }
    }

    /// <summary>A trailer lists the blocks, with the size of each before and after packing.</summary>
    private IEnumerable<ArraySegment<byte>> ZlibBlocks()
    {
        const int TrailerOpening = 20;
        const int EntrySize = 24;
        file.Skip(sizeof(long));
        file.Position = file.Unsigned(sizeof(long));
        file.Skip(TrailerOpening);
        using var entries = file.Part((long)EntrySize * file.Count(EntrySize));
        byte[] buffer = [];
        while (entries.Left > 0)
        {
            entries.Skip(sizeof(long));
            file.Position = entries.Unsigned(sizeof(long));
            var size = entries.Int32();
            if (size is < 0 or > ByteReader.LongestField)
                throw ByteReader.CutShort();
            buffer = buffer.Length > size ? buffer : new byte[size + 1];
            using var block = new ZLibStream(new MemoryStream(file.Bytes(entries.Int32())), CompressionMode.Decompress);
            // Asking for more than there should be also has the checksum checked.
            if (block.ReadAtLeast(buffer, size + 1, throwOnEndOfStream: false) != size)
                throw new InvalidDataException("A packed block has another size than it says.");
            yield return new(buffer, 0, size);
        }
    }
}
