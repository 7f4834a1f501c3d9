using MseFramework.Execution;

namespace MseFramework.Planning;

/// <summary>One task's share of a run.</summary>
/// <param name="Analysis">The position of its analysis.</param>
/// <param name="LeftOut">The list that a check of sensitivity leaves out; null for the analysis itself.</param>
/// <param name="Slice">Its share of that.</param>
internal sealed record RunShard(int Analysis, int? LeftOut, Slice Slice)
{
    // Each task starts a process and reads the data, so finer shards would gain nothing.
    private const int MostForAnalysis = 200;
    private const int MostForList = 20;

    /// <summary>The shards of these analyses. They depend on nothing but the spec and the data.</summary>
    public static List<RunShard> Of(IReadOnlyList<PlannedAnalysis> analyses, bool withSensitivity)
    {
        var shards = new List<RunShard>();
        foreach (var (i, planned) in analyses.Index().Where(analysis => analysis.Item.Verdict is null))
        {
            Add(i, null, Math.Min(planned.Pieces(isTotalOnly: false), MostForAnalysis));
            var pieces = Math.Min(planned.Pieces(isTotalOnly: true), MostForList);
            // The total of one table is not worth a task.
            foreach (var list in pieces > 1 ? planned.ListsToLeaveOut(withSensitivity) : [])
                Add(i, list, pieces);
        }
        return shards;

        void Add(int analysis, int? leftOut, long count)
        {
            for (var index = 0; index < count; index++)
                shards.Add(new(analysis, leftOut, new(index, (int)count)));
        }
    }
}
