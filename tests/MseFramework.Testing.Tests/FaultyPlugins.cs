using System.ComponentModel.DataAnnotations;
using MseFramework.Numerics;

namespace MseFramework.Testing.Tests;

/// <summary>A formula that a test supplies.</summary>
[Estimator("faulty")]
internal sealed class FaultyFormula(Func<Dataset, Outcome> fit, EstimatorInfo? info = null) : Formula<NoOptions>
{
    public static EstimatorInfo Sound { get; } = new("For a test.", "None");

    public override EstimatorInfo Info => info ?? Sound;

    protected override Outcome Fit(Dataset data, NoOptions options) => fit(data);
}

/// <summary>An estimator whose fitter a test supplies.</summary>
[Estimator("faulty")]
internal sealed class FaultyEstimator(Func<Dataset, Fitter> bind) : Estimator<NoOptions>
{
    public override EstimatorInfo Info => FaultyFormula.Sound;

    protected override Binding Bind(Dataset data, NoOptions options) => LogLinearFitter.Unsuitable(data) ?? bind(data);
}

internal sealed record StrayDefault([Range(1, 5)] int Order = 0);

internal sealed class FieldOption
{
    public int Order = 1;
}

[Estimator("faulty")]
internal sealed class FaultyOptions<TOptions> : Formula<TOptions> where TOptions : class
{
    public override EstimatorInfo Info => FaultyFormula.Sound;

    protected override Outcome Fit(Dataset data, TOptions options) => new Estimate(2 * data.Total);
}

internal sealed class FitterOf(Dataset data, Func<FitRequest, Outcome> fit) : Fitter(data)
{
    public override Outcome Fit(FitRequest request) => fit(request);
}

internal enum ScorerFault { None, OtherTotal, KeepsFirstCounts, BoundTooHigh }

/// <summary>Sound log-linear fits, with a scorer that departs from them.</summary>
internal sealed class FaultyScoring(Dataset data, ScorerFault fault) : LogLinearFitter(data)
{
    public override IScorer CreateScorer() => new Scorer(new(this), fault);

    private sealed class Scorer(LogLinearScorer sound, ScorerFault fault) : IBoundingScorer
    {
        private double[]? first;

        public void Load(ReadOnlySpan<double> counts) =>
            sound.Load(fault == ScorerFault.KeepsFirstCounts ? first ??= counts.ToArray() : counts);

        public Score Score(ReadOnlySpan<Term> terms)
        {
            var score = sound.Score(terms);
            return fault == ScorerFault.OtherTotal && score.HasEstimate ? score with { Population = score.Population + 1 } : score;
        }

        public Goodness BestFitWithin(ReadOnlySpan<Term> terms)
        {
            var bound = sound.BestFitWithin(terms);
            return fault == ScorerFault.BoundTooHigh ? bound with { Deviance = bound.Deviance + 1 } : bound;
        }

        public int FewestParameters(ReadOnlySpan<Term> terms) => sound.FewestParameters(terms);
    }
}
