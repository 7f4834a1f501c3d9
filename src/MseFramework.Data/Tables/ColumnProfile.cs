using System.Runtime.InteropServices;

namespace MseFramework.Data.Tables;

/// <summary>What one pass over a table showed of one column, in a fixed amount of memory.</summary>
/// <param name="mostDistinct">How many of its values to keep.</param>
internal sealed class ColumnProfile(int mostDistinct)
{
    public const int MostDistinct = 1024;

    private readonly long[] marks = new long[Enum.GetValues<Mark>().Length];
    private long histories;
    private long inSequence;
    private long masked;
    private double previous = double.NaN;

    public long Numeric { get; private set; }

    /// <summary>How many values end in .000 or ,000.</summary>
    public long RoundThousands { get; private set; }

    public int LongestHistory { get; private set; }

    public bool HasLeadingZero { get; private set; }

    public bool HasAmpersand { get; private set; }

    /// <summary>Its first distinct values, with how many rows have each. The counting stops when it is full.</summary>
    public Dictionary<string, long> Values { get; } = [];

    public bool IsFull => Values.Count == mostDistinct;

    /// <summary>The cells that say something.</summary>
    public long Filled => this[Mark.On] + this[Mark.Off] + this[Mark.Other];

    /// <summary>
    /// Mostly on or off. The odd other value is then a fault to report, not a reason to leave a list out.
    /// </summary>
    public bool IsOnOff => this[Mark.On] + this[Mark.Off] > this[Mark.Other] && !IsSerial;

    /// <summary>It has formulas, but none that shows what the column is for.</summary>
    public bool HasOnlyFailed => Filled == 0 && this[Mark.Failed] > 0;

    /// <summary>Mostly numbers, or else nothing but numbers and masks such as &lt;5.</summary>
    public bool IsNumeric => 2 * Numeric > Filled || (Numeric > 0 && Numeric + masked == Filled);

    public bool IsHistory => LongestHistory > 1 && histories > 0.8 * Filled;

    /// <summary>Each number is one more than the last, as row numbers are.</summary>
    public bool IsSerial => Numeric >= 4 && inSequence == Numeric - 1;

    /// <summary>
    /// The one value that far outnumbers many others, as 0000-00-00 does among dates; null if none does.
    /// </summary>
    public string? Placeholder
    {
        get
        {
            if (Values.Count <= 5)
                return null;
            var commonest = Values.OrderByDescending(value => value.Value).Take(2).ToList();
            var (text, rows) = commonest[0];
            var standsOut = rows >= 5 * commonest[1].Value && rows >= 10;
            return standsOut && Spellings.Usual.Of(text) == Mark.Other ? text : null;
        }
    }

    public long this[Mark mark] => marks[(int)mark];

    public void Add(string text, Mark mark)
    {
        // An empty cell shows nothing of what its column is for, even if the spec gives it a meaning.
        if (text.Length == 0)
            mark = Mark.Blank;
        marks[(int)mark]++;
        if (mark is Mark.Blank or Mark.Failed)
            return;
        if (char.IsDigit(text[0]) && !char.IsAscii(text[0]))
            text = Folding.Plain(text);
        if (!IsFull)
            CollectionsMarshal.GetValueRefOrAddDefault(Values, text, out _)++;
        if (!text.AsSpan().ContainsAnyExcept('0', '1', '.') && (mark == Mark.Other || text.Length == 1))
        {
            histories++;
            LongestHistory = Math.Max(LongestHistory, text.Length);
            HasLeadingZero |= text is ['0' or '.', _, ..];
        }
        masked += Masks.IsLimit(text) ? 1 : 0;
        HasAmpersand |= mark == Mark.Other && text.Contains('&');
        if ((char.IsDigit(text[0]) || text[0] == '-') && Numbers.Parse(text, DecimalMark.Point) is { } number)
        {
            Numeric++;
            inSequence += number == previous + 1 ? 1 : 0;
            previous = number;
            RoundThousands += text is [.., '.' or ',', '0', '0', '0'] ? 1 : 0;
        }
    }
}
