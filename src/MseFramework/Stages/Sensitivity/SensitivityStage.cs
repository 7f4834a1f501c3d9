using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using MseFramework.Data;
using MseFramework.Execution;

namespace MseFramework.Stages;

internal sealed record SensitivitySettings
{
    [Description("A total, or several. It finds how strong the untestable interaction must be to give each.")]
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)]
    public IReadOnlyList<double> Target { get; init; } = [];

    [Description("Whether to run the analysis again with each list left out.")]
    public bool LeaveOut { get; init; } = true;
}

[Stage(Id)]
internal sealed class SensitivityStage : Stage<SensitivitySettings>
{
    public const string Id = "sensitivity";

    public override string Summary =>
        "Gives the total with each list left out, and its interval as the interaction that no data can test moves.";

    public override bool WrapsStrata => true;

    /// <summary>The stage with these targets, as an item of a spec's <c>stages</c> in brackets.</summary>
    public static string Yaml(IReadOnlyList<double> targets, bool leavesOut)
    {
        var numbers = targets.Select(target => target.ToString(CultureInfo.InvariantCulture));
        string?[] keys =
        [
            targets.Count > 0 ? $"target: [{string.Join(", ", numbers)}]" : null,
            leavesOut ? null : "leave-out: false",
        ];
        return string.Join(", ", keys.OfType<string>()) is [_, ..] settings ? $"{Id}: {{{settings}}}" : Id;
    }

    protected override IProcedure Wrap(IProcedure inner, SensitivitySettings settings) =>
        new SensitivityProcedure(inner) { Targets = [.. settings.Target.Distinct()], LeavesOut = settings.LeaveOut };
}

/// <summary>
/// Shows how far the total of the procedure inside it leans on one list, and on its untestable assumption.
/// </summary>
internal sealed class SensitivityProcedure(IProcedure inner) : IProcedure
{
    private const int FewestLists = 3;
    private const int MostLists = 12;
    private const double PortionOfEstimate = 0.7;

    private static readonly double[] Factors = [0.5, 2.0 / 3, 1, 1.5, 2];

    private static readonly Notice HasUnknowns = new("unknown-overlaps",
        "The data leave some overlaps unknown, so no one factor stands for the interaction of all the lists");

    private static readonly Notice HasRanges = new("ranged-counts",
        "Some counts are known only within a range, so the people seen cannot be set apart from the unseen");

    public IReadOnlyList<double> Targets { get; init; } = [];

    public bool LeavesOut { get; init; } = true;

    public AnalysisResult Run(Dataset data, RunContext context)
    {
        if (context.IsTotalOnly || context.IsUnreported)
            return inner.Run(data, context);
        return AddTo(inner.Run(data, context.Portion(PortionOfEstimate)), data, context);
    }

    public static List<int> ListsToLeaveOut(Dataset data) =>
        [.. data.AllLists.Members().Where(list => CanLeaveOut(list, data))];

    /// <summary>The total that these lists give alone, with no model or interval.</summary>
    public AnalysisResult TotalOn(ListSet lists, Dataset data, RunContext context)
    {
        var quick = context with { IsTotalOnly = true, IsUnreported = true };
        return Keeper.Keep(quick, (SensitivityStage.Id, lists), data.Versions(), Total, RunFigures.IsSound).Plain;

        RunFigures Total(RunContext within) =>
            RunFigures.Of(inner.Run(data.Altered(one => one.OnLists(lists))!, within) with { Strata = [] });
    }

    /// <summary>Takes the result that the procedure inside has already given.</summary>
    public AnalysisResult AddTo(AnalysisResult result, Dataset data, RunContext context)
    {
        if (result.Population is null)
            return result;
        var isRecounted = data.MayCountTwice() || result.Part<MatchingSummary>()?.IsCorrected == true;
        var seen = isRecounted ? result.Observed : Math.Max(result.Observed, data.Versions().Min(one => one.Total));
        var obstacle = (data.Features() & DatasetShape.Unknowns) != 0 ? HasUnknowns
            : data.HasRanges() ? HasRanges : null;
        var scale = obstacle is null ? new UnseenScale(result, seen) : null;
        return result.With(new SensitivitySummary
        {
            Observed = seen,
            ListsLeftOut = LeavesOut ? LeaveOutEach(result, data, seen, context) : [],
            Interaction = scale is null ? [] : [.. Factors.Select(scale.At)],
            Targets = [.. Targets.Select(FactorsTo)],
        });

        TargetFactors FactorsTo(double target) => scale?.To(target) ?? new() { Target = target, Reason = obstacle };
    }

    private LeftOutList[] LeaveOutEach(AnalysisResult result, Dataset data, double seen, RunContext context)
    {
        var lists = ListsToLeaveOut(data);
        if (lists.Count == 0 || ListsUsed.By(inner, result, data, context) is not { } used)
            return [];
        return context.MapParts("lists left out", lists.Count, (job, alone) =>
        {
            // It is given only the lists that it used, so that it cannot take another in this one's place.
            var list = lists[job];
            var others = used.Except(ListSet.Of(list));
            var without = used.Contains(list) ? TotalOn(others, data, alone) : result;
            return new LeftOutList
            {
                Name = data.Lists[list],
                IsUsed = used.Contains(list),
                Status = without.Status,
                Reason = without.Reason,
                Observed = without.Observed,
                Population = without.Population < seen ? seen : without.Population,
                IsLowerBound = without.IsLowerBound,
                IsRaised = without.Population < seen,
            };
        });
    }

    private static bool CanLeaveOut(int list, Dataset data)
    {
        if (data.Lists.Length is < FewestLists or > MostLists)
            return false;

        // Without a linking list, the pieces of one person could not be rebuilt from the counts.
        if (data.Features().HasFlag(DataFeatures.UnlinkedLists))
            return false;

        // Without the only list that was active in a stratum, the total would be of a smaller population.
        var alone = ListSet.Of(list);
        return !data.Cells.Any(cell => cell.MissingTags == 0 && data.AllLists.Except(cell.Unknown) == alone);
    }
}
