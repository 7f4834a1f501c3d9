namespace MseFramework.Execution;

/// <summary>One of several shares of some work. Each loop deals its jobs out among them.</summary>
/// <param name="Index">Which one, from 0.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct Slice(int Index, int Count)
{
    public static Slice Whole => new(0, 1);

    public bool IsWhole => Count == 1;

    /// <summary>Its share of one job. With fewer jobs than slices, several slices divide a job further.</summary>
    /// <returns>Null if it has none.</returns>
    public Slice? Of(int job, int jobs)
    {
        if (Count <= jobs)
            return job % Count == Index ? Whole : null;
        return Index % jobs == job ? new(Index / jobs, (Count - job + jobs - 1) / jobs) : null;
    }
}

/// <summary>Leaves the procedures around a loop that ran only a slice, as they have nothing to add up.</summary>
internal sealed class SliceEndedException : Exception;
