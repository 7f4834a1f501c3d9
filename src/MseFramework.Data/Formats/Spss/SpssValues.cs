namespace MseFramework.Data.Formats;

/// <summary>The cells of one variable: strings, numbers, dates as its format says, and missing values.</summary>
internal sealed class SpssValues
{
    private const int SegmentBytes = 255;
    private const int SegmentRoom = 256;

    private static readonly DateTime DayZero = new(1582, 10, 14);

    private readonly SpssField field;
    private readonly TextDecoder text;
    private readonly bool isBigEndian;
    private readonly string[] missingTexts = [];
    private readonly (double Low, double High)[] missingNumbers = [];

    public SpssValues(SpssField field, TextDecoder text, bool isBigEndian)
    {
        this.field = field;
        this.text = text;
        this.isBigEndian = isBigEndian;
        Start = field.Slot * SpssField.SlotSize;
        // Each full segment of a long string has one byte to spare.
        Size = field.Width > 0 ? field.Width + (field.Width - 1) / SegmentBytes : sizeof(double);
        if (field.Width > 0)
        {
            missingTexts = [.. field.Missing.Select(value => text.Of(value))];
            return;
        }
        var numbers = field.Missing.ConvertAll(value => NumberIn(value));
        missingNumbers = [.. numbers.Select(number => (number, number))];
        if (field.HasMissingRange)
            missingNumbers[0].High = numbers[1];
    }

    /// <summary>Where its value lies in a case.</summary>
    public int Start { get; }

    public int Size { get; }

    public string Of(ReadOnlySpan<byte> value)
    {
        if (field.Width > 0)
        {
            var cell = text.Of(field.Width <= SegmentBytes ? value : Joined(value));
            return cell.Length > 0 && missingTexts.Contains(cell) ? Variable.CodedMissing : cell;
        }
        var number = NumberIn(value);
        // The lowest number there is stands for "system-missing".
        if (!(number > double.MinValue))
            return "";
        foreach (var (low, high) in missingNumbers)
        {
            if (low <= number && number <= high)
                return Variable.CodedMissing;
        }
        return TextOf(number);
    }

    public Dictionary<string, string> Labels()
    {
        var labels = new Dictionary<string, string>();
        foreach (var (value, label) in field.ValueLabels)
            labels.TryAdd(field.Width > 0 ? text.Of(value) : TextOf(NumberIn(value)), text.Of(label));
        return labels;
    }

    private double NumberIn(ReadOnlySpan<byte> value) =>
        BitConverter.UInt64BitsToDouble(ByteReader.Unsigned(value[..sizeof(double)], isBigEndian));

    private byte[] Joined(ReadOnlySpan<byte> segments)
    {
        var joined = new byte[field.Width];
        for (var segment = 0; segment * SegmentBytes < joined.Length; segment++)
        {
            var rest = segments[(segment * SegmentRoom)..];
            rest[..Math.Min(rest.Length, SegmentBytes)].CopyTo(joined.AsSpan(segment * SegmentBytes));
        }
        return joined;
    }

    private string TextOf(double number) => DateOf(number) ?? CellText.Of(number);

    /// <returns>Null if it is no date.</returns>
    private string? DateOf(double seconds) => field.Format switch
    {
        // DATE, DATETIME, ADATE, JDATE, WKYR, EDATE, SDATE and YMDHMS
        20 or 22 or 23 or 24 or 30 or 38 or 39 or 41 => CellText.After(DayZero, seconds),
        // MOYR
        28 => CellText.After(DayZero, seconds)?[..7],
        // QYR
        29 when CellText.After(DayZero, seconds) is { } day => $"{day[..4]}-Q{(int.Parse(day[5..7], null) + 2) / 3}",
        _ => null,
    };
}
