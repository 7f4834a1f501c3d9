using MseFramework.Data;
using MseFramework.Execution;

namespace MseFramework.Stages;

/// <summary>One stratum's data, without the lists that are empty there.</summary>
/// <param name="Levels">Its level of each column of <c>by</c>.</param>
/// <param name="Data">Its counts.</param>
/// <param name="LeftOut">Says which lists those were, if there were any.</param>
internal sealed record StratumPart(IReadOnlyDictionary<string, string> Levels, Dataset Data, Notice? LeftOut)
{
    public string Name { get; } = string.Join(", ", Levels.Select(level => $"{level.Key}={level.Value}"));

    /// <summary>The result of a stratum in which nobody was seen; null for any other.</summary>
    public AnalysisResult? Verdict => Data.Total > 0 || Data.HasRanges()
        ? null
        : new(Status.NoEstimate, 0) { Reason = new("nobody-observed", "Nobody was observed") };
}

/// <summary>
/// Runs a whole procedure in each stratum, and adds the strata up as the independent samples that they are.
/// </summary>
/// <param name="inner">The procedure.</param>
/// <param name="columns">The factors whose strata are run apart.</param>
internal sealed class ByStrata(IProcedure inner, IReadOnlyList<string> columns) : IProcedure
{
    /// <summary>Lists that stay in a stratum where they are empty, because an option names them.</summary>
    public IReadOnlyList<string> NeededLists { get; init; } = [];

    /// <summary>The interval to build from the summed variances, where there are no replicates to add up.</summary>
    public IntervalMethod? Interval { get; init; }

    /// <summary>Whether the procedure resamples, and so keeps every thread busy by itself.</summary>
    public bool Resamples { get; init; }

    public IReadOnlyList<StratumPart> Split(Dataset data) =>
        [.. data.SplitBy(columns).Select(part => WithoutEmptyLists(part.Levels, part.Data))];

    public AnalysisResult Run(Dataset data, RunContext context)
    {
        var parts = Split(data);
        Replicates? sum = null;
        var results = Resamples && !context.IsTotalOnly
            ? RunInTurn(parts, context, out sum)
            : context.MapParts("strata", parts.Count, (s, alone) => RunOne(parts[s], alone));
        return CommonVerdict(results, data) ?? new StratumTotals(parts, results, columns).Sum(sum, Interval, context);
    }

    /// <summary>If the estimator cannot run in any stratum, the first one's reason serves for the whole.</summary>
    public static AnalysisResult? CommonVerdict(IReadOnlyList<AnalysisResult?> strata, Dataset whole) =>
        strata.All(result => result?.Status is Status.NotApplicable or Status.Failed)
            ? new(strata[0]!.Status, whole.Total) { Reason = strata[0]!.Reason }
            : null;

    private StratumPart WithoutEmptyLists(Dictionary<string, string> levels, Dataset data)
    {
        var kept = ListSet.Of([.. data.AllLists.Members().Where(IsKept)]);
        var empty = data.AllLists.Except(kept);
        if (empty.IsEmpty || data.Total == 0 || data.Features().HasFlag(DataFeatures.UnlinkedLists))
            return new(levels, data, null);
        var leftOut = new Notice("lists-left-out",
            $"Left out, because nobody here is on {(empty.Count == 1 ? "it" : "them")}: {data.NameOf(empty, ", ")}");
        return new(levels, data.OnLists(kept), leftOut);

        bool IsKept(int list) => data.StrataOf(list).Count > 0 || NeededLists.Contains(data.Lists[list]);
    }

    /// <summary>The threads share out each stratum's replicates, and only the running sum of those is kept.</summary>
    private AnalysisResult[] RunInTurn(IReadOnlyList<StratumPart> parts, RunContext context, out Replicates? sum)
    {
        var results = new AnalysisResult[parts.Count];
        Replicates? running = null;
        context.InTurn("strata", parts.Count, (s, within) =>
        {
            var result = RunOne(parts[s], within);
            if (result.Part<Replicates>() is { } own)
                running = running?.Plus(own) ?? own;
            results[s] = Replicates.Dropped(result);
        });
        sum = running;
        return results;
    }

    private AnalysisResult RunOne(StratumPart part, RunContext context)
    {
        var result = part.Verdict ?? inner.Run(part.Data, context with { Seed = context.Seed.Child(part.Name) });
        return result.Warn(part.LeftOut is { } leftOut ? [leftOut] : []) with { Name = part.Name };
    }
}
