namespace MseFramework;

/// <summary>A function from data to an estimate. All threads share it, so it must remember nothing of a run.</summary>
public interface IProcedure
{
    /// <summary>Estimates the population of these data. The same data and context must give the same result.</summary>
    AnalysisResult Run(Dataset data, RunContext context);
}

/// <summary>What a procedure needs besides its data.</summary>
public sealed record RunContext
{
    /// <summary>The only source of randomness.</summary>
    public Seed Seed { get; init; }

    /// <summary>The coverage of intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>How many threads it may use. That must not change the result.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>
    /// Whether only the total will be used, as on a resample. A stage that only adds to the report may rest.
    /// </summary>
    public bool IsTotalOnly { get; init; }

    /// <summary>Whether an outer stage will give the interval, so that none need be found.</summary>
    public bool SkipsInterval { get; init; }

    /// <summary>Whether nobody will read the result's words, as in a simulation.</summary>
    public bool IsUnreported { get; init; }

    /// <summary>How many runs like this one will be pooled. They share a bootstrap's resamples.</summary>
    internal int PooledRuns { get; init; } = 1;

    /// <summary>The host's own means of keeping costly parts; null where none are kept.</summary>
    internal object? Keeper { get; init; }

    /// <summary>Hears how far long work has come. It may be called from any thread.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Long work should watch this.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>How far a long piece of work has come.</summary>
/// <param name="Task">What is being done, in a few words.</param>
/// <param name="Done">The steps that are finished.</param>
/// <param name="Total">All the steps; 0 if that is not known.</param>
public sealed record RunProgress(string Task, long Done, long Total);
