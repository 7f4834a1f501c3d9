namespace MseFramework.Reporting.Blocks;

/// <summary>The works that the methods paragraph cites.</summary>
internal static class Bibliography
{
    private const int ReleaseYear = 2026;

    private static readonly Reference OnPooling =
        new(["Rubin, D. B."], 1987, "Multiple Imputation for Nonresponse in Surveys") { Source = "Wiley" };

    private static readonly Reference OnBlanks = new(["Zwane", "van der Heijden"], 2007, null);

    private static readonly Reference OnRanges =
        new(["Overstall, A. M.", "King, R.", "Bird, S. M.", "Hutchinson, S. J.", "Hay, G."], 2014,
            "Incomplete contingency tables with censored cells with application to estimating the number of people " +
            "who inject drugs in Scotland")
        {
            Source = "Statistics in Medicine",
            Volume = "33",
            Pages = "1564–1579",
        };

    /// <summary>Each work once, in the order of the alphabet.</summary>
    public static List<Reference> Of(MseResult run, IReadOnlyList<AnalysisResult> applied)
    {
        var software = $"MseFramework: multiple systems estimation, version {run.Versions["mse"]}";
        List<Reference> works =
        [
            new(["MseFramework contributors"], ReleaseYear, software),
            .. applied.Select(result => result.Method?.Info).OfType<EstimatorInfo>().SelectMany(WorksOf),
        ];
        if (applied.Any(result => result is { Pooling: not null, Bootstrap: null }))
            works.Add(OnPooling);
        if (run.Reading.Features.HasFlag(DataFeatures.BlankLevels))
            works.Add(OnBlanks);
        if (run.Reading.Features.HasFlag(DataFeatures.RangedCounts) && applied.Count > 0)
            works.Add(OnRanges);
        return [.. works.DistinctBy(InWords).OrderBy(InWords, StringComparer.OrdinalIgnoreCase)];
    }

    public static string InWords(Reference work)
    {
        var pages = work.Pages is null ? "" : $", {work.Pages}";
        string?[] parts =
        [
            Prose.Listed(work.Authors) + (work.Year is null ? "" : $" ({work.Year})"),
            work.Title,
            work.Source is null ? null : $"{work.Source} {work.Volume}".TrimEnd() + pages,
        ];
        var sentences = parts.Where(part => !string.IsNullOrWhiteSpace(part)).Select(part => part!.Trim().TrimEnd('.'));
        return Prose.Printable($"{string.Join(". ", sentences)}.{(work.Doi is null ? "" : $" doi:{work.Doi}")}");
    }

    /// <summary>A citation in free text is not ours to take apart, so it stands whole as a title.</summary>
    private static IEnumerable<Reference> WorksOf(EstimatorInfo info) =>
        info.References is [_, ..] ? info.References : [new([], null, info.Citation)];
}
