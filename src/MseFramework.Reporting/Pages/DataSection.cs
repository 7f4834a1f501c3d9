using MseFramework.Pipelines;
using MseFramework.Reporting.Figures;
using MseFramework.Results;

namespace MseFramework.Reporting.Pages;

/// <summary>What the lists hold, and how the file was read.</summary>
internal static class DataSection
{
    private const int MostPairs = 66;

    public static void Write(Page page, RunResult run)
    {
        var (data, mask, features) = (run.Data.Dataset, new Mask(run.Mask), Slices.FeaturesOf(run.Data.Dataset));
        page.Heading(2, "The data");
        var patterns = data.Cells.Zip(data.Counts).GroupBy(row => new Cell(row.First.On) { Unknown = row.First.Unknown }, row => row.Second)
            .Select(pattern => (Cell: pattern.Key, Count: pattern.Sum())).Where(pattern => pattern.Count > 0 && !mask.Hides(pattern.Count)).OrderByDescending(pattern => pattern.Count).ToList();
        if (patterns.Count > 0)
        {
            page.Figure("overlaps", "How many are on exactly each set of lists" + (patterns.Any(pattern => !pattern.Cell.Unknown.IsEmpty) ? "; a question mark is a list that cannot be known." : ".") +
                (patterns.Count > UpSetPlot.MostRows ? $" These are the {UpSetPlot.MostRows} commonest of {patterns.Count:N0} sets." : "") +
                (run.Mask > 0 ? $" Sets with fewer than {run.Mask} are left out." : ""), UpSetPlot.Of(data.Lists, patterns[..Math.Min(patterns.Count, UpSetPlot.MostRows)]));
        }

        var totals = new Headline(run).Estimates.ConvertAll(result => result.Population!.Value);
        page.Table("Each list's completeness: its share of the total, over the range of the estimates.", ["List", " On it", " On no other", " Completeness"], data.AllLists.Members().Select(list =>
        {
            var size = data.Margin(ListSet.Of(list));
            var isPartTime = features.HasFlag(DataFeatures.IdleLists) && data.Cells.Any(cell => cell.Unknown.Contains(list));
            var alone = Slices.MayCountTwice(data) ? "not known" : mask.Show(Sum(data, cell => cell.On == ListSet.Of(list)));
            var shares = isPartTime ? ["idle in some strata"] : totals.Count == 0 || mask.Hides(size) ? [] : new[] { totals.Max(), totals.Min() }.Select(total => $"{100 * size / total:0.0}%").Distinct();
            return new[] { data.Lists[list], mask.Show(size), alone, string.Join(" to ", shares) };
        }));

        var pairs = (from a in data.AllLists.Members() from b in data.AllLists.Members() where a < b select (a, b))
            .Where(pair => !data.Cells.Any(cell => cell.Unknown.Overlaps(ListSet.Of(pair.a, pair.b)) && cell.MissingTags == 0)).ToList();
        page.Table(
            "The two-list (Petersen) estimates, as a check on dependence. A pair far below the others tends to record the same people; one far above, different people." +
            (pairs.Count > MostPairs ? $" These are the {MostPairs} pairs with the most in common." : ""),
            ["Pair", " On both", " Estimate"],
            pairs.Select(pair => (pair, both: Complete(pair.a, pair.b))).OrderByDescending(row => mask.Keep(row.both)).Take(MostPairs).Select(row => new[]
            {
                $"{data.Lists[row.pair.a]} and {data.Lists[row.pair.b]}", mask.Show(row.both),
                mask.Hides(row.both) ? "hidden" : row.both == 0 ? "none" : Wording.Whole(Complete(row.pair.a) * Complete(row.pair.b) / row.both),
            }));

        if (run.Data.Notes.Count > 0)
            page.Paragraph("How the data were read:");
        page.Bullets(mask.Notes(run.Data));
        if (run.Mask > 0)
            page.Paragraph($"Every count below {run.Mask} is hidden. A determined reader may still work some out from the other figures.");

        double Complete(params int[] lists) => Sum(data, cell => cell.MissingTags == 0 && cell.On.Includes(ListSet.Of(lists)));
    }

    private static double Sum(Dataset data, Func<Cell, bool> counted) => data.Counts.Where((_, i) => counted(data.Cells[i])).Sum();
}
