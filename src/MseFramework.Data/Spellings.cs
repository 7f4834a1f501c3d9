namespace MseFramework.Data;

internal enum Mark { Other, On, Off, Blank, Unknown, Missing, Failed }

/// <summary>What a cell of a list column says.</summary>
internal sealed class Spellings
{
    private const string On = "1 yes y true x ✓ ✔ ✔️ ☑ ✅ √ oui ja sí si sim да vrai wahr verdadero";
    private const string Off = "0 no n false ☐ non nein nee não нет faux falsch falso";
    private const string Missing = "n/a na #n/a n.a. nan null ? ?? - -- – — unknown unk missing dk";

    private static readonly HashSet<string> Totals = new(StringComparer.OrdinalIgnoreCase)
    {
        "total", "totals", "grand total", "subtotal", "overall", "sum",
        "totaal", "totale", "gesamt", "summe", "итого", "всего", "合计",
    };

    private readonly Dictionary<string, Mark> marks = new(StringComparer.OrdinalIgnoreCase) { [""] = Mark.Blank, ["."] = Mark.Unknown };
    private readonly bool digitsAreUsual;

    public Spellings(DataSettings settings)
    {
        if (settings.Present.Intersect(settings.Absent, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } both)
            throw DataSettings.Refuse("absent", both, $"{Wording.Quote(both)} is in both 'present' and 'absent'. Keep it in one.");
        Learn(On.Split(' '), Mark.On);
        Learn(Off.Split(' '), Mark.Off);
        Learn(Missing.Split(' '), Mark.Missing);
        Learn(["not recorded", "not known", "not given", "not stated", "not available", "anonymous", "withheld"], Mark.Missing);
        Learn(settings.Present, Mark.On);
        Learn(settings.Absent, Mark.Off);
        digitsAreUsual = marks["1"] == Mark.On && marks["0"] == Mark.Off;
    }

    public static Spellings Usual { get; } = new(new());

    public static bool IsTotalLabel(string text) =>
        text.Length >= 2 && !char.IsAsciiDigit(text[^1])
        && (Totals.Contains(text.TrimEnd(':')) || text.StartsWith("total ", StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether the text is one of the usual spellings of on or off.</summary>
    public static bool IsOnOrOff(string text) => Usual.Of(text) is Mark.On or Mark.Off;

    /// <summary>Whether the text is a spreadsheet's error, and so names nothing. Plain N/A may be a name.</summary>
    public static bool IsError(string text) => text is ['#', ..] && Usual.Of(text) is Mark.Failed or Mark.Missing;

    public Mark Of(string text)
    {
        if (digitsAreUsual && text is ['0' or '1'])
            return text[0] == '1' ? Mark.On : Mark.Off;
        if (marks.TryGetValue(text, out var mark))
            return mark;
        // A spreadsheet's errors have this shape in every language: #REF!, #NAME?, #WERT!.
        if (text is ['#', _, _, .., '!' or '?'] && !text.Contains(' '))
            return Mark.Failed;
        // 1.0, 0,00 and 1e+00 are still 1 and 0; 01 and 10 are not.
        if (text is not ['0' or '1', '.' or ',' or 'e' or 'E', ..])
            return Mark.Other;
        return Numbers.Parse(text, text[1] == ',' ? DecimalMark.Comma : DecimalMark.Point) switch
        {
            0 => marks["0"],
            1 => marks["1"],
            _ => Mark.Other,
        };
    }

    private void Learn(IEnumerable<string> words, Mark mark)
    {
        foreach (var word in words)
            marks[word.Trim()] = mark;
    }
}
