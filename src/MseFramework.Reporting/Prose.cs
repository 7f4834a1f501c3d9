using System.Text;
using MseFramework.Pipelines;
using MseFramework.Results;

namespace MseFramework.Reporting;

/// <summary>The phrases that the page and the terminal share.</summary>
internal static class Prose
{
    public static string Seen(RunResult run)
    {
        var data = run.Data.Dataset;
        var (count, lists) = (new Mask(run.Mask).Show(data.Total), Wording.Count(data.Lists.Length, "list"));
        return Slices.MayCountTwice(data)
            ? $"{count} records, some of which may be the same person, were observed on {lists}." : $"{count} observed on {lists}.";
    }

    public static string Total(AnalysisResult result) =>
        result.Population is { } total ? (result.IsLowerBound ? "≥ " : "") + Wording.Whole(total)
        : result.Status == Status.Ok || double.IsNaN(result.Observed) ? "hidden" : ResultJson.NameOf(result.Status);

    public static string Limits(AnalysisResult result) =>
        result.Interval is { } limits ? $"{Wording.Whole(limits.Lower)} to {Wording.Whole(limits.Upper)}" : "";

    /// <summary>Why there is no estimate, if there is none, and then the warnings.</summary>
    public static IReadOnlyList<string> Cautions(AnalysisResult result) =>
        result.Message is null ? result.Warnings : [result.Message, .. result.Warnings];

    public static string Percent(double share) => $"{share * 100:0.###}%";

    public static string? Model(AnalysisResult result) => result.Selection is { Averaged: true } selection
        ? $"average of {Wording.Count(selection.Fitted - selection.WithoutEstimate, "model")}"
        : result.Model;

    public static string Number(double? value) => value switch
    {
        null or double.NaN => "",
        double.PositiveInfinity => "∞",
        double.NegativeInfinity => "−∞",
        { } number when Math.Abs(number) >= 1000 => Wording.Whole(number),
        { } number => number.ToString(number == 0 || Math.Abs(number) >= 0.01 ? "0.###" : "0.##e0", null),
    };

    /// <summary>Users' text without the characters that XML forbids or that reorder what follows them.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => IsUnprintable(rune) ? " " : rune.ToString()));

    private static bool IsUnprintable(Rune rune) =>
        Rune.IsControl(rune) || rune.Value is 0xfffe or 0xffff or (>= 0x2028 and <= 0x202e) or (>= 0x2066 and <= 0x2069);
}
