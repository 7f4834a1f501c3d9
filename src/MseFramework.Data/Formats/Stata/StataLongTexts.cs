namespace MseFramework.Data.Formats;

/// <summary>Stata's strL strings, which stand after the observations under a variable's and a row's number.</summary>
internal sealed class StataLongTexts
{
    private const int MostRememberedBytes = 1 << 22;
    private const int BytesOfEntry = 64;

    private readonly Dictionary<(long Variable, long Observation), (long Start, long Length)> places = [];
    private readonly Dictionary<long, string> remembered = [];
    private readonly TextDecoder text;
    private readonly bool isBigEndian;
    private int variableSize;
    private bool isFirst = true;
    private long rememberedBytes;

    /// <summary>Passes over them all, and notes where each lies.</summary>
    public StataLongTexts(StataHeader header, ByteReader bytes, TextDecoder text)
    {
        this.text = text;
        isBigEndian = bytes.IsBigEndian;
        variableSize = header.IsWide ? 3 : header.IsUnicode ? 2 : 4;
        while (header.IsTagged && header.Takes("GSO"))
        {
            var key = (bytes.Unsigned(4), bytes.Unsigned(header.IsUnicode ? 8 : 4));
            // Whether it is text or bytes makes no difference to a cell.
            bytes.Skip(1);
            var length = bytes.Unsigned(4);
            places[key] = (bytes.Position, length);
            bytes.Skip(length);
        }
    }

    /// <param name="reference">What the observation holds in its place.</param>
    /// <param name="file">A reader that may be moved.</param>
    public string Of(ReadOnlySpan<byte> reference, ByteReader file)
    {
        if (!reference.ContainsAnyExcept((byte)0))
            return "";
        // Some releases of haven write format 119 with the references of 118.
        if (isFirst && variableSize == 3 && !places.ContainsKey(KeyOf(reference)))
            variableSize = 2;
        isFirst = false;
        if (!places.TryGetValue(KeyOf(reference), out var place))
            throw new InvalidDataException("An observation refers to a long string that the file lacks.");
        if (remembered.TryGetValue(place.Start, out var known))
            return known;
        file.Position = place.Start;
        var cell = text.Of(file.Bytes(place.Length));
        if (rememberedBytes < MostRememberedBytes)
        {
            remembered[place.Start] = cell;
            rememberedBytes += place.Length + BytesOfEntry;
        }
        return cell;
    }

    private (long, long) KeyOf(ReadOnlySpan<byte> reference) => (
        (long)ByteReader.Unsigned(reference[..variableSize], isBigEndian),
        (long)ByteReader.Unsigned(reference[variableSize..], isBigEndian));
}
