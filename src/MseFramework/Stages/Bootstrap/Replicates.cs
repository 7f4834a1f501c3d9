namespace MseFramework.Stages;

/// <summary>
/// What repeating an analysis on resamples gave. It stays on a result, so that strata can be added up.
/// </summary>
/// <param name="Totals">
/// By replicate: the total, +∞ where it diverged, and NaN where there is none for another reason.
/// </param>
/// <param name="Resample">How the resamples were drawn.</param>
/// <param name="Interval">The kind of interval that is wanted from them.</param>
/// <param name="Jackknife">The influence of single people, for BCa.</param>
internal sealed record Replicates(double[] Totals, string Resample, BootstrapInterval Interval, Influence Jackknife)
{
    public const int ModelsShown = 20;

    /// <summary>The models that were chosen most often; null unless each resample selects again.</summary>
    public IReadOnlyList<ChosenModel>? Models { get; init; }

    public int DistinctModels { get; init; }

    /// <summary>Whether each total is a sum over several strata.</summary>
    public bool IsSum { get; init; }

    /// <summary>Whether they are one run's share of a pooled bootstrap, and so too few for an interval.</summary>
    public bool IsPart { get; init; }

    /// <summary>How many lost their estimate to a mask, and were fitted on their whole counts.</summary>
    public int Unhidden { get; init; }

    /// <summary>A stratum's result without its replicates, unless they are still to be pooled.</summary>
    public static AnalysisResult Dropped(AnalysisResult result) => result with
    {
        Parts = result.Parts
            .RemoveAll(part => part is Replicates { IsPart: false })
            .ConvertAll(part => part is BootstrapSummary summary ? summary with { Totals = [] } : part),
    };

    /// <summary>The replicates of the sum of two independent strata. A sum diverges if either part does.</summary>
    public Replicates Plus(Replicates other) =>
        new([.. Totals.Zip(other.Totals, Sum)], Resample, Interval, Jackknife.Plus(other.Jackknife))
        {
            Interval = Interval == other.Interval ? Interval : BootstrapInterval.Percentile,
            Models = Models is null ? null : [],
            IsSum = true,
            IsPart = IsPart,
        };

    private static double Sum(double a, double b) =>
        double.IsInfinity(a) || double.IsInfinity(b) ? double.PositiveInfinity : a + b;
}
