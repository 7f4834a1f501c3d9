using MseFramework.Reporting;
using Spectre.Console;

namespace MseFramework.Cli.Views;

internal static class ResultsView
{
    private const int MostStrata = 60;

    // Widths, in characters.
    private const int LeastWidthForBars = 64, LeastWidthForModel = 110, WidthBesideBar = 56, WidestBar = 24;
    private const int WidthOfRates = 32;

    public static void Show(IAnsiConsole console, MseResult run)
    {
        if (run.Title is { } title)
            console.Line(title);
        if (Prose.Incomplete(run) is { } caveat)
            console.Line(caveat, new(decoration: Decoration.Bold));
        console.Line(Prose.Seen(run));
        var standings = new Standings(run);
        if (standings.Leader is { } leader)
            ShowOpening(console, new(run), leader);

        var applied = standings.Groups.SelectMany(group => group.Results).ToList();
        var grids = new StrataView(standings, run, console.Profile.Width);
        var listed = applied.FindAll(result => !grids.Covers(result));
        if (listed.Sum(result => result.Strata.Count) > MostStrata)
            listed = [];
        if (applied.Count > 0)
            console.Write(Comparison(standings, run, listed, console.Profile.Width));
        if (applied.Count > 0 && RateProse.AreIn(run))
            console.Line($"Rates are {RateProse.Unit(run)}.{RateProse.Span(applied)}");
        if (applied.Any(result => result.Interval?.IncludesSelection == true))
            console.Line("* The interval includes model selection.");
        if (applied.Any(IgnoresSelection))
        {
            console.Line("Without a *, an interval takes the selected model as given, and is too narrow. " +
                "A bootstrap stage mends that.");
        }
        console.Bullets(
            from result in applied
            where result.Interval?.IncludesSelection == true && result.Part<BootstrapSummary>() is not null
            select $"{result.Name}: {Prose.StandardError(result)}");
        if (PoolingProse.Shares(applied.Where(result => result != standings.Leader)) is { } shares)
            console.Line(shares);
        grids.Show(console);
        if (applied.Except(listed).Any(result => result.Strata.Count > 0))
            console.Line("The strata are in the report.");
        MatchingView.Show(console, applied, run.Level);

        console.WriteLine();
        console.Bullets(
            from result in applied
            from notice in Prose.Cautions(result).Except(standings.Leader?.Notices ?? [])
            group result.Name by notice.ToString() into remark
            select $"{string.Join(", ", remark)}: {remark.Key}", "!");
        console.Bullets(
            from result in run.Results
            where result.Status == Status.NotApplicable
            group result.Name by $"{result.Reason}" into alike
            select $"{string.Join(", ", alike)} {(alike.Count() == 1 ? "does" : "do")} not apply. {alike.Key}");
    }

    private static void ShowOpening(IAnsiConsole console, Opening opening, AnalysisResult leader)
    {
        console.WriteLine();
        console.Line(opening.Answer, new(decoration: Decoration.Bold));
        console.Bullets(opening.Trust);
        console.Bullets(leader.Notices.Select(notice => notice.ToString()), "!");
    }

    private static bool IgnoresSelection(AnalysisResult result) =>
        result.Part<SelectionSummary>()?.Averaged == false && result.Interval?.IncludesSelection == false;

    private static Table Comparison(Standings standings, MseResult run, List<AnalysisResult> listed, int width)
    {
        var hasRates = RateProse.AreIn(run);
        width -= hasRates ? WidthOfRates : 0;
        var interval = $" {Prose.Percent(run.Level)} interval";
        var barWidth = width < LeastWidthForBars ? 0 : Math.Min(WidestBar, width - WidthBesideBar);
        var table = Layout.TableOf(Fitting(["Analysis", " Total", interval], [" Rate", interval], " ", "Model"));
        var range = standings.Standing.Count > 0 ? Prose.Range(standings.Standing) : default;
        foreach (var (group, (title, results)) in standings.Groups.Index())
        {
            if (group > 0)
                table.AddEmptyRow();
            if (standings.Groups.Count > 1 && results[0] != standings.Leader)
                table.AddRow(Layout.Plain($"{title}:", new(decoration: Decoration.Italic)));
            foreach (var whole in results)
            {
                var bar = barWidth > 0 ? Bar(whole, range, barWidth) : "";
                AddRow(whole.Name, whole, standings.MarkOf(whole) ?? bar);
                foreach (var stratum in listed.Contains(whole) ? whole.Strata : [])
                    AddRow("· " + stratum.Result.Name, stratum.Result, "");
            }
        }
        return table;

        void AddRow(string name, AnalysisResult result, string bar)
        {
            var limits = Prose.Limits(result) + (result.Interval?.IncludesSelection == true ? "*" : "\u00a0");
            string[] rate = [RateProse.Value(result), RateProse.Limits(result)];
            table.AddTexts(Fitting([name, Prose.Total(result), limits], rate, bar, Prose.Model(result) ?? ""));
        }

        // A narrow window drops the model, and then the bars.
        IEnumerable<string> Fitting(string[] total, string[] rate, params string[] rest) =>
            total.Concat(hasRates ? rate : []).Concat(width switch
            {
                >= LeastWidthForModel => rest,
                >= LeastWidthForBars => rest[..^1],
                _ => [],
            });
    }

    /// <summary>The interval on a log scale that all the rows share, from the number observed at the left.</summary>
    private static string Bar(AnalysisResult result, (double Low, double High) range, int width)
    {
        if (result.Population is not { } total)
            return "";
        var bar = new string('·', width).ToCharArray();
        if (result.Interval is { } limits)
        {
            bar.AsSpan(Place(limits.Lower)..(Place(limits.Upper) + 1)).Fill('━');
            if (limits.Upper > range.High)
                bar[^1] = '▶';
        }
        bar[Place(total)] = '●';
        return new(bar);

        int Place(double value)
        {
            var place = (width - 1) * Math.Log(value / range.Low) / Math.Max(1e-9, Math.Log(range.High / range.Low));
            return (int)Math.Clamp(Math.Round(place), 0, width - 1);
        }
    }
}
