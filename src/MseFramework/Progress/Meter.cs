namespace MseFramework.Progress;

/// <summary>Something that can say how far it has come. Any thread may ask at any time.</summary>
internal interface IGauge
{
    /// <summary>From 0 to 1.</summary>
    double Done { get; }

    /// <summary>What it is at, from the outermost loop inwards.</summary>
    IEnumerable<RunProgress> Tasks { get; }
}

/// <summary>
/// How far one piece of work has come. It is a chain of phases, each of which takes a portion of what is left.
/// </summary>
/// <remarks>The work only leaves marks here. The sums are done by whoever asks, so that nobody else pays.</remarks>
internal sealed class Meter : IGauge, IProgress<RunProgress>
{
    // A stage may have more to do than it said, so that there must always be something left.
    private const double NearlyAll = 0.98;

    private volatile Phase phase = new(0, 0, new Steps());

    public double Done => phase.Done;

    public IEnumerable<RunProgress> Tasks => phase.Gauge.Tasks;

    /// <summary>Starts the next phase.</summary>
    public T Begin<T>(T gauge, double portion = NearlyAll) where T : IGauge
    {
        var last = phase;
        var from = last.Gauge is Meter ? last.From + last.Share : last.Done;
        phase = new(from, portion * (1 - from), gauge);
        return gauge;
    }

    public void Report(RunProgress step)
    {
        var steps = phase.Gauge is Steps known && known.Latest?.Task == step.Task ? known : Begin(new Steps());
        steps.Latest = step;
    }

    private sealed record Phase(double From, double Share, IGauge Gauge)
    {
        public double Done => From + Share * Gauge.Done;
    }

    /// <summary>Work that reports for itself, such as a search or a plugin's stage.</summary>
    private sealed class Steps : IGauge
    {
        public volatile RunProgress? Latest;

        public double Done => Latest is { Total: > 0 } step ? Math.Clamp((double)step.Done / step.Total, 0, 1) : 0;

        public IEnumerable<RunProgress> Tasks => Latest is { } step ? [step] : [];
    }
}
