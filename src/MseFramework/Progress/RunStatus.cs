namespace MseFramework;

/// <summary>How far a whole run has come.</summary>
public sealed record RunStatus
{
    internal RunStatus()
    {
    }

    /// <summary>From 0 to 1. It never falls, and is 1 only once the run has ended.</summary>
    public double Done { get; internal init; }

    /// <summary>The name of the running analysis; null before the first and after the last.</summary>
    public string? Analysis { get; internal init; }

    /// <summary>Its place in the order of running, from 1.</summary>
    public int Number { get; internal init; }

    /// <summary>How many analyses there are to run.</summary>
    public int Analyses { get; internal init; }

    /// <summary>Whether every estimate is known, and that analysis is now tried without each list.</summary>
    public bool IsSensitivity { get; internal init; }

    /// <summary>What it is at, from the outermost loop inwards; empty within a single fit.</summary>
    public IReadOnlyList<RunProgress> Tasks { get; internal init; } = [];

    /// <summary>An estimate for the running analysis alone; null while there is no basis.</summary>
    public TimeSpan? TimeLeft { get; internal init; }
}
