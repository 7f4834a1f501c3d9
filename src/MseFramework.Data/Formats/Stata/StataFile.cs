namespace MseFramework.Data.Formats;

/// <summary>A .dta file of Stata 8 or later.</summary>
internal sealed class StataFile
{
    private readonly Content content;
    private readonly TextDecoder text;
    private readonly StataHeader header;
    private readonly bool isBigEndian;
    private readonly long start;
    private readonly int width;
    private readonly StataLongTexts longTexts;
    private readonly Dictionary<string, Dictionary<string, string>> labelSets = [];

    // The labels follow the observations, so the whole outline is checked before any row is read.
    private StataFile(Content content)
    {
        this.content = content;
        // Old files state no encoding, and new ones that were never translated keep their old bytes.
        text = new(content);
        using var bytes = new ByteReader(content.Open());
        header = new(content, bytes, text);
        isBigEndian = bytes.IsBigEndian;
        start = bytes.Position;
        width = header.Fields.Sum(field => field.Size);
        if (width == 0)
            throw new InvalidDataException("It has no variables.");
        if (header.Observations < 0 || header.Observations > bytes.Left / width)
            throw ByteReader.CutShort();
        bytes.Skip(header.Observations * width);
        header.Expect("</data><strls>");
        longTexts = new(header, bytes, text);
        header.Expect("</strls><value_labels>");
        while (header.IsTagged ? header.Takes("<lbl>") : bytes.Left > 0)
            ReadLabelSet(bytes);
        header.Expect("</value_labels></stata_dta>");
    }

    /// <summary>The old formats have no signature but a release, a byte order and a 1.</summary>
    public static bool Resembles(ReadOnlySpan<byte> opening) =>
        opening.StartsWith("<stata_dta>"u8) || opening is [>= StataHeader.FirstRelease and <= 115, 1 or 2, 1, ..];

    public static Sheet Open(Content content)
    {
        var file = new StataFile(content);
        return VariableSheet.Of(content, [.. file.header.Fields.Select(file.VariableOf)], file.Observations);
    }

    private Variable VariableOf(StataField field) => new(field.Name)
    {
        Label = field.Label,
        ValueLabels = field.Type < StataType.Text && labelSets.TryGetValue(field.LabelSet, out var set) ? set : [],
    };

    private void ReadLabelSet(ByteReader bytes)
    {
        const int Padding = 3;
        const int FirstMissing = 2_147_483_621;
        var length = bytes.Int32();
        var name = text.Of(bytes.Bytes(header.NameLength));
        bytes.Skip(Padding);
        using var table = bytes.Part(length);
        var count = table.Count(2 * sizeof(int));
        var textLength = table.Int32();
        int[] offsets = [.. Enumerable.Range(0, count).Select(_ => table.Int32())];
        int[] codes = [.. Enumerable.Range(0, count).Select(_ => table.Int32())];
        var texts = table.Bytes(textLength);
        var ends = offsets.Order().Distinct().Append(texts.Length).ToList();
        var labels = labelSets[name] = [];
        var byOffset = new Dictionary<int, string>();
        foreach (var (offset, end) in ends.Zip(ends.Skip(1)))
            byOffset[offset] = offset >= 0 && end <= texts.Length && offset <= end
                ? text.Of(texts.AsSpan(offset..end))
                : throw new InvalidDataException("A value label lies outside its table.");
        foreach (var (code, offset) in codes.Zip(offsets).Where(label => label.First < FirstMissing))
            labels[CellText.Of(code)] = byOffset[offset];
        header.Expect("</lbl>");
    }

    private IEnumerable<string[]> Observations()
    {
        using var bytes = new ByteReader(content.Open()) { Position = start };
        using var elsewhere = new ByteReader(content.Open());
        var fields = header.Fields;
        var readers = Array.ConvertAll<StataField, CellReader>(fields, field => field.Type switch
        {
            StataType.Text => text.Of,
            StataType.LongText => reference => longTexts.Of(reference, elsewhere),
            _ => new StataNumbers(field, isBigEndian).Of,
        });
        var recent = new RecentCells();
        var record = RecentCells.NewRecord(width);
        for (var observation = 0L; observation < header.Observations; observation++)
        {
            bytes.Fill(record.AsSpan(0, width));
            var cells = new string[fields.Length];
            for (int column = 0, at = 0; column < cells.Length; at += fields[column++].Size)
                cells[column] = recent.Of(column, record, at, fields[column].Size, readers[column]);
            yield return cells;
        }
    }
}
