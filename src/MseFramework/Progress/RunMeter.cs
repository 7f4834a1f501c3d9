using System.Diagnostics;

namespace MseFramework.Progress;

/// <summary>One measure for all the steps of a run. Each takes its weight's share of what is left.</summary>
/// <param name="weight">The weights of all the steps together, which are only guesses at their cost.</param>
internal sealed class RunMeter(double weight)
{
    // The measure is full only when the run has ended.
    private const double Highest = 0.98;

    // A step that proves quicker than this leaves its share to the others.
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(0.3);

    private readonly Lock gate = new();
    private double weightLeft = weight;
    private RunStatus shown = new();
    private Step? step;

    public RunStatus Read()
    {
        lock (gate)
        {
            if (step is null)
                return shown;
            var done = step.Meter.Done;
            var elapsed = Stopwatch.GetElapsedTime(step.Started);
            return shown = shown with
            {
                Done = Math.Max(shown.Done, step.From + step.Share * done),
                Tasks = [.. step.Meter.Tasks],
                TimeLeft = step.Pace.Left(elapsed, done),
            };
        }
    }

    /// <summary>Ends the last step, and starts one with this name and weight.</summary>
    public Meter Begin(RunStatus name, double stepWeight)
    {
        lock (gate)
        {
            var from = step is null || Stopwatch.GetElapsedTime(step.Started) < Brief
                ? shown.Done
                : Math.Max(shown.Done, step.From + step.Share);
            step = new(from, stepWeight > 0 ? (Highest - from) * Math.Min(1, stepWeight / weightLeft) : 0);
            weightLeft = Math.Max(double.Epsilon, weightLeft - stepWeight);
            shown = name with { Done = from };
            return step.Meter;
        }
    }

    public void End()
    {
        lock (gate)
        {
            step = null;
            shown = new() { Done = 1, Number = shown.Analyses, Analyses = shown.Analyses };
        }
    }

    private sealed record Step(double From, double Share)
    {
        public long Started { get; } = Stopwatch.GetTimestamp();

        public Meter Meter { get; } = new();

        public Pace Pace { get; } = new();
    }
}
