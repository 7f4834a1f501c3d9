using System.Text;
using System.Text.Json;

namespace MseFramework.Reporting;

/// <summary>The phrases of the report, for a front end that shows the same results.</summary>
public static class Prose
{
    /// <summary>How many were observed, on how many lists.</summary>
    public static string Seen(MseResult run)
    {
        var totals = run.Reading.Tables.Select(table => table.RangeOf(_ => true)).ToList();
        var count = new Mask(run.Mask).Show((totals.Min(total => total.Low), totals.Max(total => total.High)));
        var lists = Wording.Count(run.Data.Lists.Length, "list") +
            (totals.Count > 1 ? $", in {totals.Count} versions of the data" : "");
        return run.Reading.MayCountTwice
            ? $"{count} records, some of which may be the same person, were observed on {lists}."
            : $"{count} observed on {lists}.";
    }

    /// <summary>That the run was stopped, and what it lacks; null if it is complete.</summary>
    public static string? Incomplete(MseResult run) => run switch
    {
        { IsComplete: true } => null,
        { Unfinished: [] } => "This run is incomplete: it was stopped before the report's checks of sensitivity ended.",
        _ => $"This run is incomplete: it was stopped, and these did not finish: {string.Join("; ", run.Unfinished)}.",
    };

    /// <summary>A status as the result document spells it.</summary>
    public static string NameOf(Status status) => JsonNamingPolicy.KebabCaseLower.ConvertName(status.ToString());

    /// <summary>The total, or a word for why there is none.</summary>
    public static string Total(AnalysisResult result)
    {
        if (result.Population is { } total)
            return (result.IsLowerBound ? "≥ " : "") + Wording.Whole(total);
        return result.Status == Status.Ok || double.IsNaN(result.Observed) ? "hidden" : NameOf(result.Status);
    }

    /// <summary>The interval; empty if there is none.</summary>
    public static string Limits(AnalysisResult result) =>
        result.Interval is { } limits ? $"{Wording.Whole(limits.Lower)} to {Wording.Whole(limits.Upper)}" : "";

    /// <summary>A sentence on the standard error and what it allows for; null if there is none.</summary>
    public static string? StandardError(AnalysisResult result) => ErrorSource.InWords(result);

    /// <summary>The model, or how many were averaged.</summary>
    public static string? Model(AnalysisResult result) => result.Selection is { Averaged: true } selection
        ? $"average of {Wording.Count(selection.Fitted - selection.WithoutEstimate, "model")}"
        : result.Model;

    /// <summary>Why there is no estimate, if there is none, and then the notices.</summary>
    public static IReadOnlyList<Notice> Cautions(AnalysisResult result) =>
        result.Reason is null ? result.Notices : [result.Reason, .. result.Notices];

    /// <summary>A share as a percentage.</summary>
    public static string Percent(double share) => FormattableString.Invariant($"{share * 100:0.###}%");

    /// <summary>
    /// The range to draw some results in: every estimate, and the limits up to four times the largest.
    /// </summary>
    /// <param name="results">At least one has an estimate.</param>
    public static (double Low, double High) Range(IReadOnlyList<AnalysisResult> results)
    {
        var known = results.Where(result => result.Population is not null).ToList();
        var largest = known.Max(result => result.Population!.Value);
        var high = Math.Max(largest, Math.Min(known.Max(result => result.Interval?.Upper ?? 0), 4 * largest));
        return (Math.Max(1, known.Min(result => result.Observed)), high);
    }

    /// <summary>Names as in a sentence: "a, b and c".</summary>
    internal static string Listed(IEnumerable<string> names) => names.ToList() switch
    {
        [.. { Count: > 0 } others, var last] => $"{string.Join(", ", others)} and {last}",
        var few => string.Concat(few),
    };

    internal static string Number(double? value) => value switch
    {
        null or double.NaN => "",
        double.PositiveInfinity => "∞",
        double.NegativeInfinity => "−∞",
        { } number when Math.Abs(number) >= 1000 => Wording.Whole(number),
        { } number => number.ToString(number == 0 || Math.Abs(number) >= 0.01 ? "0.###" : "0.##e0", null),
    };

    /// <summary>As <see cref="Number"/>, but whole from 100 up, and 1.0004 is not passed off as exactly 1.</summary>
    internal static string Rounded(double? value) => value switch
    {
        >= 100 => Number(Math.Round(value.Value)),
        >= 0.01 when !double.IsInteger(value.Value) => value.Value.ToString("0.000", null),
        _ => Number(value),
    };

    internal static string PValue(double? p) => p < 0.001 ? "<0.001" : p?.ToString("0.000", null) ?? "";

    /// <summary>The number in a cell of a stage's table; null if it holds text or nothing.</summary>
    internal static double? NumberIn(object? cell) => cell switch
    {
        Headcount count => count.Value,
        double or float or int or long or decimal => Convert.ToDouble(cell, null),
        _ => null,
    };

    /// <summary>Users' text without the characters that XML forbids or that reorder what follows them.</summary>
    internal static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => IsUnprintable(rune) ? " " : rune.ToString()));

    private static bool IsUnprintable(Rune rune) => Rune.IsControl(rune)
        || rune.Value is 0xfffe or 0xffff or (>= 0x2028 and <= 0x202e) or (>= 0x2066 and <= 0x2069);
}
