namespace MseFramework.Data.Formats;

/// <summary>The cells of one numeric variable: numbers, dates as its format says, and missing values.</summary>
internal sealed class StataNumbers(StataField field, bool isBigEndian)
{
    private const double SecondsInDay = 86_400;
    private const int FirstYear = 1960;

    private static readonly DateTime DayZero = new(FirstYear, 1, 1);

    // The months that began just after a leap second, which %tC counts and %tc does not.
    private static readonly int[] AfterLeapSeconds =
    [
        197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307, 198507, 198801,
        199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901, 201207, 201507, 201701,
    ];

    /// <summary>The letter after %t; %d is the old way to write %td.</summary>
    private readonly char unit = field.Format.TrimStart('%', '-') switch
    {
        ['t', var letter, ..] => letter,
        ['d', ..] => 'd',
        _ => ' ',
    };

    public string Of(ReadOnlySpan<byte> bytes)
    {
        var bits = ByteReader.Unsigned(bytes, isBigEndian);
        // Each type gives up its highest values: the first of them is '.', and the rest are .a to .z.
        var (number, dot) = field.Type switch
        {
            StataType.Byte => ((sbyte)bits, 101),
            StataType.Int => ((short)bits, 32_741),
            StataType.Long => ((int)bits, 2_147_483_621),
            StataType.Float => (BitConverter.UInt32BitsToSingle((uint)bits), 1.7014118346046923e38),
            _ => (BitConverter.UInt64BitsToDouble(bits), 8.98846567431158e307),
        };
        if (!(number < dot))
            return number > dot ? Variable.CodedMissing : "";
        return DateOf(number) ?? (field.Type == StataType.Float ? CellText.Of((float)number) : CellText.Of(number));
    }

    private static double WithoutLeapSeconds(double seconds)
    {
        foreach (var month in AfterLeapSeconds)
        {
            if (seconds < (new DateTime(month / 100, month % 100, 1) - DayZero).TotalSeconds)
                break;
            seconds--;
        }
        return seconds;
    }

    private static string? PeriodOf(double number, int inYear, Func<int, int, string> name)
    {
        var years = Math.Floor(number / inYear);
        return Math.Abs(years) < FirstYear ? name(FirstYear + (int)years, (int)(number - years * inYear)) : null;
    }

    /// <returns>Null if it is no date.</returns>
    private string? DateOf(double number) => unit switch
    {
        ' ' => null,
        'd' => CellText.After(DayZero, Math.Floor(number) * SecondsInDay),
        'c' => CellText.After(DayZero, number / 1000),
        'C' => CellText.After(DayZero, WithoutLeapSeconds(number / 1000)),
        // Stata's weeks start on 1 January, and so are not the calendar's. Each is given as its first day.
        'w' => PeriodOf(number, 52, (year, week) => CellText.Of(new DateTime(year, 1, 1).AddDays(7 * week))),
        'm' => PeriodOf(number, 12, (year, month) => $"{year}-{month + 1:00}"),
        'q' => PeriodOf(number, 4, (year, quarter) => $"{year}-Q{quarter + 1}"),
        'h' => PeriodOf(number, 2, (year, half) => $"{year}-H{half + 1}"),
        _ => null,
    };
}
