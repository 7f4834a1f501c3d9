using MseFramework.Reporting.Figures;

namespace MseFramework.Reporting.Pages;

/// <summary>What the stage <c>sensitivity</c> found, for all the analyses side by side.</summary>
internal sealed class SensitivitySection(Page page, IReadOnlyList<string> lists, List<AnalysisResult> results)
{
    private const string Dash = "–", Raised = "†";

    // Lists that an analysis merged for itself have no column.
    private readonly List<AnalysisResult> withLeftOut = Featured.LeadersFirst(results.Where(result =>
        result.Sensitivity?.ListsLeftOut is [_, ..] each && each.All(without => lists.Contains(without.Name))));

    private readonly List<AnalysisResult> withInteraction =
        Featured.LeadersFirst(results.Where(result => result.Sensitivity?.Interaction.Count > 0));

    private readonly List<AnalysisResult> withTargets =
        Featured.LeadersFirst(results.Where(result => result.Sensitivity?.Targets.Count > 0));

    public void Write()
    {
        if (withLeftOut.Count + withInteraction.Count + withTargets.Count == 0)
            return;
        page.Heading(2, "Sensitivity");
        if (withInteraction.Count > 0)
            Interaction();
        Targets();
        ListsLeftOut();
    }

    private void ListsLeftOut()
    {
        var rows = withLeftOut.ConvertAll(LeftOutRow);
        page.Table(
            "The total with each list left out, and the model chosen again. " +
            "Every column estimates the same population, so a large move means that the answer leans on that list. " +
            "A dash: no estimate without it, or the method, an option or a stratum needs it. " +
            $"A sampler's figures here come from short runs.{KeyTo(rows)}" +
            (withLeftOut.Exists(result => result.Pooling?.Versions > 1)
                ? " A list is left out of the first version of the data alone, so part of a move may be that version's."
                : ""),
            ["Analysis", " All lists", .. lists.Select(list => $" Without {list}")],
            rows);
    }

    private void Interaction()
    {
        page.Paragraph(
            "No data can test how all the lists interact together, because that changes only the number on no list. " +
            "Each factor below multiplies that number, and fits every observed count just as well. " +
            "At 1 the lists interact as the method assumes; at 2, twice as many are unseen. " +
            "Where an interval already allows for some such interaction, the factor comes on top of that. " +
            "For two lists that a method takes as independent, the factor is their odds ratio: " +
            "above 1, those on one are likelier to be on the other." +
            (withInteraction.Exists(result => result.Observed < result.Sensitivity!.Observed)
                ? " Where a method uses only some lists, the factor is on the number that those did not see."
                : ""));
        foreach (var (i, result) in Featured.Among(withInteraction).Index())
            Feature(result, i + 1);
        var rows = withInteraction.SelectMany(InteractionRows).ToList();
        page.Table(
            $"The total at each factor, with its interval beneath.{KeyTo(rows)}",
            ["Analysis", .. withInteraction[0].Sensitivity!.Interaction.Select(row => Heading(row.Factor))],
            rows);
    }

    private void Feature(AnalysisResult result, int number)
    {
        var band = result.Interval is { } limits ? $", with its {Prose.Percent(limits.Level)} interval shaded" : "";
        var open = result.Interval?.Upper is double.PositiveInfinity ? " It has no upper limit." : "";
        var estimate = result.IsLowerBound ? "a lower bound" : "the estimate";
        var caption = $"{result.Name}: the total as the factor moves{band}.{open} The circle is {estimate}.";
        page.Figure($"sensitivity-{number}", caption, InteractionPlot.Of(result.Sensitivity!));
        foreach (var target in result.Sensitivity!.Targets.Where(target => target.Reason is null))
            page.Paragraph($"{result.Name}: {CheckProse.Of(target, result)}");
    }

    private void Targets()
    {
        var byTarget =
            from result in withTargets
            from factors in result.Sensitivity!.Targets
            group (Result: result, Factors: factors) by factors.Target;
        foreach (var rows in byTarget)
        {
            var target = Wording.Whole(rows.Key);
            foreach (var reason in rows.Select(row => row.Factors.Reason?.ToString()).OfType<string>().Distinct())
                page.Paragraph($"No factor is given for a total of {target}. {reason}");
            page.Table(
                $"The factor that would bring the total to {target}, and each limit. " +
                $"Between the factors of the two limits, the interval holds {target}. " +
                "A dash: there is no such limit, or it leaves nobody unseen, so no factor moves it.",
                ["Analysis", " Total", " Upper limit", " Lower limit"],
                rows.Where(row => row.Factors.Reason is null).Select(row => TargetRow(row.Result, row.Factors)));
        }
    }

    private static string KeyTo(List<string[]> rows) =>
        rows.Exists(row => row.Skip(1).Any(cell => cell.Contains(Raised, StringComparison.Ordinal)))
            ? $" {Raised} The method gives fewer than were observed on all the lists, so this is raised to that."
            : "";

    private static string Heading(double factor) => factor switch
    {
        1 => " As estimated",
        0.5 => " Unseen × ½",
        2.0 / 3 => " × ⅔",
        1.5 => " × 1½",
        _ => $" × {factor:0.##}",
    };

    private static IEnumerable<string[]> InteractionRows(AnalysisResult result)
    {
        var seen = result.Sensitivity!.Observed;
        var scaled = result.Sensitivity!.Interaction;
        yield return [result.Name, .. scaled.Select(row => Marked(row.Population, row.IsRaised, result.IsLowerBound))];
        if (result.Interval is { } limits)
            yield return [$"{Prose.Percent(limits.Level)} interval", .. scaled.Select(Limits)];

        string Limits(ScaledTotal row)
        {
            var isUpperRaised = row.IsRaised && row.Upper == seen;
            return $"{Marked(row.Lower!.Value, row.IsLowerRaised)}–{Marked(row.Upper!.Value, isUpperRaised)}";
        }
    }

    private static string[] TargetRow(AnalysisResult result, TargetFactors factors) =>
    [
        result.Name,
        (result.IsLowerBound && factors.OfPopulation is not null ? "at most " : "") + Times(factors.OfPopulation),
        Times(factors.OfUpper),
        Times(factors.OfLower),
    ];

    private static string Times(double? factor) => factor is null ? Dash : $"× {CheckProse.Factor(factor.Value)}";

    private static string Marked(double total, bool isRaised, bool isLowerBound = false)
    {
        var number = double.IsInfinity(total) ? "∞" : Wording.Whole(total);
        return (isLowerBound ? "≥ " : "") + number + (isRaised ? Raised : "");
    }

    private string[] LeftOutRow(AnalysisResult result)
    {
        var found = result.Sensitivity!;
        var total = result.Population!.Value;
        var withAll = Marked(Math.Max(total, found.Observed), total < found.Observed, result.IsLowerBound);
        return [result.Name, withAll, .. lists.Select(Without)];

        string Without(string list) => found.ListsLeftOut.FirstOrDefault(without => without.Name == list) switch
        {
            { IsUsed: false } => "not used",
            { Population: { } other } without => Marked(other, without.IsRaised, without.IsLowerBound),
            { Status: Status.Ok } => "hidden",
            _ => Dash,
        };
    }
}
