using MseFramework.Execution;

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

    // A pooled run draws at least this many, so that its own variance can be seen.
    private const int FewestInPart = 10;

    /// <summary>The models that were chosen most often; null unless each resample selects again.</summary>
    public IReadOnlyList<ChosenModel>? Models { get; init; }

    public int DistinctModels { get; init; }

    /// <summary>Whether each total is a sum over several strata.</summary>
    public bool IsSum { get; init; }

    /// <summary>Whether they are one run's share of a pooled bootstrap, and so too few for an interval.</summary>
    public bool IsPart { get; init; }

    /// <summary>How many lost their estimate to a mask, and were fitted on their whole counts.</summary>
    public int Unhidden { get; init; }

    /// <summary>Replicate r draws only from stream r, so threads cannot change it.</summary>
    public static Replicates Draw(
        Resampling resampling,
        JackknifeRuns jackknife,
        Func<Repeater> newRepeater,
        BootstrapSettings settings,
        RunContext context)
    {
        var isPart = context.PooledRuns > 1;
        var share = (settings.Replicates + context.PooledRuns - 1) / context.PooledRuns;
        var totals = new double[isPart ? Math.Max(share, FewestInPart) : share];
        var seeds = context.Seed.Child("bootstrap");
        var rounding = resampling.Population?.Rounding ?? 0;
        var refitted = 0;

        // The jobs after the resamples are the jackknife's: each leaves one person out of one cell.
        var repeaters = context.ForEach("resamples", totals.Length + jackknife.Count, newRepeater, (repeater, job) =>
        {
            if (job < totals.Length)
            {
                var seed = seeds.Child(job);
                resampling.Draw(seed.Child("draw"), repeater.Counts);
                totals[job] = repeater.Run(seed) + rounding;
                // A mask takes the estimate from those with the fewest overlaps, and so with the highest totals.
                if (double.IsNaN(totals[job]) && resampling.DrawUnhidden is { } unhidden)
                {
                    unhidden(seed.Child("draw"), repeater.Counts);
                    totals[job] = repeater.Run(seed) + rounding;
                    Interlocked.Increment(ref refitted);
                }
                repeater.CountChoice();
                return;
            }
            jackknife.Run(job - totals.Length, repeater, context.Seed);
        });

        var choices = repeaters.SelectMany(repeater => repeater.Choices)
            .GroupBy(choice => choice.Key, choice => choice.Value)
            .OrderBy(same => same.Key, StringComparer.Ordinal)
            .OrderByDescending(TimesChosen)
            .ToList();
        var commonest = choices.Take(ModelsShown).Select(same => same.First().Describe(TimesChosen(same)));
        return new(totals, resampling.Name, settings.Interval, jackknife.InfluenceOn(resampling.Population))
        {
            Models = repeaters[0].Selects ? [.. commonest] : null,
            DistinctModels = repeaters[0].Selects ? choices.Count : 0,
            IsPart = isPart,
            Unhidden = refitted,
        };
    }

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

    private static int TimesChosen(IEnumerable<Repeater.Choice> same) => same.Sum(choice => choice.Count);
}
