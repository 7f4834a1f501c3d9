using System.Diagnostics;

namespace MseFramework.Execution;

/// <summary>Holds the costly parts of a run, so that another process need not work them out again.</summary>
internal interface IPartStore
{
    /// <summary>A part that took less than this is not worth keeping.</summary>
    TimeSpan LeastCost { get; }

    /// <summary>The part; null if it is not there.</summary>
    T? Find<T>(PartKey key) where T : class;

    /// <summary>Takes a part, which is plain data.</summary>
    void Add<T>(PartKey key, T part) where T : class;
}

/// <summary>All that decides a part, within one run.</summary>
/// <param name="Analysis">The position of its analysis.</param>
/// <param name="What">What it is, in plain data.</param>
/// <param name="Data">The data that it was made from.</param>
/// <param name="Context">Its seed, and what was wanted.</param>
internal sealed record PartKey(int Analysis, object What, IReadOnlyList<Dataset> Data, RunContext Context);

/// <summary>Where one analysis keeps its parts, and the share of them that this process is to make.</summary>
internal sealed record Keeper(IPartStore Store, int Analysis, Slice Slice)
{
    // A part of many strata is slow to write too, and must have cost that much more to be worth it.
    private const int StrataPerCost = 40;

    /// <summary>Whether a part is worth keeping while a larger one around it is still being made.</summary>
    public bool KeepsInner { get; init; } = true;

    public static Keeper? Of(RunContext context) => (Keeper?)context.Keeper;

    /// <summary>The part if it was kept; or else makes it, and keeps it.</summary>
    /// <param name="context">Has the keeper, if there is one.</param>
    /// <param name="what">With the data and the context, it must decide the part.</param>
    /// <param name="data">The data.</param>
    /// <param name="make">Makes it.</param>
    /// <param name="isSound">False for a part that might come out otherwise next time.</param>
    public static T Keep<T>(
        RunContext context,
        object what,
        IReadOnlyList<Dataset> data,
        Func<RunContext, T> make,
        Func<T, bool>? isSound = null) where T : class
    {
        if (Of(context) is not { } keeper)
            return make(context);
        var key = new PartKey(keeper.Analysis, what, data, context);
        if (keeper.Store.Find<T>(key) is { } kept)
            return kept;
        if (!keeper.Slice.IsWhole)
            return make(context);

        var started = Stopwatch.GetTimestamp();
        var part = make(keeper.KeepsInner ? context : context with { Keeper = null });
        // A plugin may answer a cancellation with half a result.
        context.Cancellation.ThrowIfCancellationRequested();
        var leastCost = keeper.Store.LeastCost * (1 + data[0].Strata.Length / StrataPerCost);
        if (Stopwatch.GetElapsedTime(started) >= leastCost && isSound?.Invoke(part) != false)
            keeper.Store.Add(key, part);
        return part;
    }

    /// <summary>The context for work that cannot be divided. Every slice needs it, and the first keeps it.</summary>
    public static RunContext Undivided(RunContext context) => Of(context) is { Slice: { Index: 0, Count: > 1 } } keeper
        ? context with { Keeper = keeper with { Slice = Slice.Whole } }
        : context;
}
