namespace MseFramework.Data.Formats;

/// <summary>A .sav or .zsav file.</summary>
internal sealed class SpssFile
{
    private readonly Content content;
    private readonly SpssDictionary dictionary;
    private readonly TextDecoder text;
    private readonly List<(string Name, SpssField Field)> variables = [];

    private SpssFile(Content content, ByteReader bytes)
    {
        this.content = content;
        dictionary = new(bytes);
        text = new(content, dictionary.DeclaredEncoding());
        JoinSegments();
        VariableSheet.Checked(variables.Count, content);
        ReadPerVariable(SpssExtension.LongStringLabels, ReadLongLabels);
        ReadPerVariable(SpssExtension.LongStringMissing, ReadLongMissing);
    }

    public static bool Resembles(ReadOnlySpan<byte> opening) =>
        opening.StartsWith("$FL2"u8) || opening.StartsWith("$FL3"u8);

    public static Sheet Open(Content content)
    {
        using var bytes = new ByteReader(content.Open());
        var file = new SpssFile(content, bytes);
        return file.ToSheet();
    }

    private static void ReadLongLabels(ByteReader record, SpssField field)
    {
        record.Skip(sizeof(int));
        field.ValueLabels = [];
        for (var count = record.Count(2 * sizeof(int)); count > 0; count--)
            field.ValueLabels.Add((record.Bytes(record.Int32()), record.Bytes(record.Int32())));
    }

    // SPSS gives the length once, and old releases of PSPP before each value.
    private static void ReadLongMissing(ByteReader record, SpssField field)
    {
        var count = record.Unsigned(1);
        var length = record.Int32();
        for (var value = 0; value < count; value++)
        {
            if (value > 0 && record.Int32() != length)
                record.Position -= sizeof(int);
            field.Missing.Add(record.Bytes(length));
        }
    }

    private static bool AreSegments(List<SpssField> parts, int width) =>
        parts.SkipLast(1).All(part => part.Width == 255) && parts.Sum(part => part.Width) >= width;

    private Sheet ToSheet()
    {
        var values = variables.ConvertAll(variable => new SpssValues(variable.Field, text, dictionary.IsBigEndian));
        var labelSets = new Dictionary<object, Dictionary<string, string>>();
        return VariableSheet.Of(content, [.. variables.Select((variable, column) => new Variable(variable.Name)
        {
            Label = text.Of(variable.Field.Label),
            ValueLabels = LabelsOf(variable.Field, values[column]),
            IsWeight = variable.Field.Slot == dictionary.WeightSlot,
        })], () => Cases([.. values]));

        // Many variables may share one long set.
        Dictionary<string, string> LabelsOf(SpssField field, SpssValues own) =>
            labelSets.GetValueOrDefault(field.ValueLabels) ?? (labelSets[field.ValueLabels] = own.Labels());
    }

    private IEnumerable<string[]> Cases(SpssValues[] values)
    {
        using var cases = new SpssCases(dictionary, content.Open);
        var readers = Array.ConvertAll<SpssValues, CellReader>(values, own => own.Of);
        var width = dictionary.Slots * SpssField.SlotSize;
        var recent = new RecentCells();
        var record = RecentCells.NewRecord(width);
        var count = 0L;
        for (; cases.TryRead(record.AsSpan(0, width)); count++)
        {
            var cells = new string[values.Length];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = recent.Of(column, record, values[column].Start, values[column].Size, readers[column]);
            yield return cells;
        }
        if (dictionary.Cases >= 0 && count != dictionary.Cases)
            throw count < dictionary.Cases ? ByteReader.CutShort() : new("It holds more than its header says.");
    }

    /// <summary>Names the variables. A string of more than 255 bytes is stored as several.</summary>
    private void JoinSegments()
    {
        const int BytesOfSegment = 252;
        var names = PairsIn(SpssExtension.LongNames);
        var widths = PairsIn(SpssExtension.VeryLongStrings);
        var fields = dictionary.Fields;
        for (var i = 0; i < fields.Count;)
        {
            var name = text.Of(fields[i].ShortName);
            var isLong = ushort.TryParse(widths[name].FirstOrDefault(), out var width) && fields[i].Width == 255;
            var segments = isLong ? (width + BytesOfSegment - 1) / BytesOfSegment : 1;
            if (isLong && (width < 255 || !AreSegments([.. fields.Skip(i).Take(segments)], width)))
                throw new InvalidDataException("A long string lacks some of its parts.");
            var field = isLong ? fields[i] with { Width = width } : fields[i];
            variables.Add((names[name].FirstOrDefault() ?? name, field));
            i += segments;
        }
    }

    /// <summary>A record of KEY=value, with tabs between.</summary>
    private ILookup<string, string> PairsIn(SpssExtension kind)
    {
        using var record = dictionary.Extension(kind);
        var bytes = record.Bytes(record.Left).AsSpan();
        var pairs = new List<(string Key, string Value)>();
        foreach (var range in bytes.Split((byte)'\t'))
        {
            var pair = bytes[range];
            if (pair.IndexOf((byte)'=') is > 0 and var sign)
                pairs.Add((text.Of(pair[..sign]), text.Of(pair[(sign + 1)..])));
        }
        return pairs.ToLookup(pair => pair.Key, pair => pair.Value, StringComparer.OrdinalIgnoreCase);
    }

    private void ReadPerVariable(SpssExtension kind, Action<ByteReader, SpssField> read)
    {
        using var record = dictionary.Extension(kind);
        var named = variables.Select(variable => (Key: variable.Name, variable.Field))
            .Concat(variables.Select(variable => (Key: text.Of(variable.Field.ShortName), variable.Field)))
            .Where(entry => entry.Field.Width > 0)
            .ToLookup(entry => entry.Key, entry => entry.Field, StringComparer.OrdinalIgnoreCase);
        while (record.Left > 0)
        {
            read(record, named[text.Of(record.Bytes(record.Int32()))].FirstOrDefault()
                ?? throw new InvalidDataException("Some labels or missing values belong to no variable."));
        }
    }
}
