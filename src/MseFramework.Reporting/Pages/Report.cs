using MseFramework.Reporting.Blocks;

namespace MseFramework.Reporting.Pages;

/// <summary>
/// The report of a run: the answer first, then how far to trust it, the data, each analysis, and the methods.
/// </summary>
internal static class Report
{
    public static Article Of(MseResult run)
    {
        var title = run.Title ?? "Multiple systems estimation";
        var page = new Page(run.IsComplete ? title : $"{title} (incomplete run)");
        var caveat = Prose.Incomplete(run) is { } words ? Prose.Printable(words) : null;
        page.Bullets(caveat is null ? [] : [caveat], isWarning: true);
        var applied = run.Results.Where(result => result.Status != Status.NotApplicable).ToList();
        new SummarySection(page, run).Write();
        new BackTestSection(page, applied).Write();
        new SensitivitySection(page, run.Data.Lists, applied).Write();
        MatchingSection.Write(page, applied, run.Level);
        new DataSection(page, run).Write();
        if (applied.Count > 0)
            page.Heading(2, "Each analysis");
        foreach (var (i, result) in applied.Index())
            new AnalysisSection(page, result, i + 1, run).Write();
        page.Heading(2, "Methods");
        page.Paragraph(MethodsParagraph.Of(run, applied));
        page.Heading(2, "References");
        page.References(Bibliography.Of(run, applied));
        return page.Article with { Caveat = caveat };
    }
}
