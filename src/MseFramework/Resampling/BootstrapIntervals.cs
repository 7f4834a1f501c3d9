using MathNet.Numerics.Distributions;
using MseFramework.Pipelines;
using MseFramework.Results;
using MseFramework.Specs;

namespace MseFramework.Resampling;

/// <summary>Percentile and BCa intervals (DiCiccio and Efron 1996), with the Monte Carlo error of each limit.</summary>
internal static class BootstrapIntervals
{
    private const int FewestBeyond = 10;

    public static AnalysisResult AddTo(AnalysisResult result, Replicates replicates, BootstrapInterval method, double level)
    {
        var sorted = Array.FindAll(replicates.Totals, total => !double.IsNaN(total));
        Array.Sort(sorted);
        var finite = Array.IndexOf(sorted, double.PositiveInfinity) is >= 0 and var first ? first : sorted.Length;
        var (all, diverged) = (replicates.Totals.Length, sorted.Length - finite);
        var summary = new BootstrapSummary(all, replicates.Resample, all - finite, diverged, replicates.Models ?? [])
        {
            StandardError = StandardDeviation(sorted.AsSpan(0, finite)),
            DistinctModels = replicates.DistinctModels,
        };
        result = result.Warn(Failures(summary)) with
        {
            Bootstrap = summary,
            Replicates = replicates,
            StandardError = result.StandardError ?? summary.StandardError,
        };
        if (finite == 0)
            return result.Warn("No resample has an estimate, so there is no interval.");
        if (sorted[^1] - sorted[0] <= 1e-9 * sorted[0])
        {
            return result.Warn("Every resample with an estimate gave the same total, " +
                "so the bootstrap cannot measure its error, and there is no interval.");
        }

        var below = ShareBelow(sorted, result.Population!.Value);
        if (method == BootstrapInterval.Bca && below is 0 or 1)
        {
            method = BootstrapInterval.Percentile;
            result = result.Warn(
                "Every resample lies on one side of the estimate, so BCa is undefined and the interval is by percentiles.");
        }
        var bca = method == BootstrapInterval.Bca ? new Correction(below, replicates.Jackknife.Acceleration) : null;
        var z = NormalIntervals.Z(level);
        var (lower, upper) = (Limit.At(sorted, -z, bca), Limit.At(sorted, z, bca));
        var (low, high) = (Math.Max(lower.Value, result.Observed), Math.Max(upper.Value, result.Observed));
        result = result with
        {
            Interval = new(low, high, level, Setting.KeyFor(method.ToString())) { IncludesSelection = replicates.Models is not null },
            Bootstrap = summary with
            {
                MonteCarloError = (lower.Error, upper.Error),
                BiasCorrection = bca?.Bias,
                Acceleration = bca?.Acceleration,
            },
        };
        return result.Warn([
            .. ThinTail("lower", lower.Share, sorted.Length, summary),
            .. ThinTail("upper", 1 - upper.Share, sorted.Length, summary),
            .. HiddenDivergence(upper, Quantile(sorted, (1 + level) / 2)),
            .. LostJackknife(bca is null ? 0 : replicates.Jackknife.Lost)]);
    }

    /// <summary>Interpolates between order statistics, as R does by default. Next to an infinite one it is infinite.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double share)
    {
        var position = Math.Clamp(share, 0, 1) * (sorted.Length - 1);
        var (low, high) = (sorted[(int)position], sorted[(int)Math.Ceiling(position)]);
        return double.IsInfinity(high) ? high : low + (position - (int)position) * (high - low);
    }

    private static double ShareBelow(double[] sorted, double estimate)
    {
        var below = 0.0;
        foreach (var total in sorted)
            below += Math.Abs(total - estimate) <= 1e-9 * estimate ? 0.5 : total < estimate ? 1 : 0;
        return below / sorted.Length;
    }

    private static double? StandardDeviation(ReadOnlySpan<double> values)
    {
        var (mean, squares) = (0.0, 0.0);
        foreach (var value in values)
            mean += value / values.Length;
        foreach (var value in values)
            squares += (value - mean) * (value - mean);
        return values.Length > 1 ? Math.Sqrt(squares / (values.Length - 1)) : null;
    }

    private static IEnumerable<string> Failures(BootstrapSummary summary)
    {
        var (all, others) = (Wording.Count(summary.Replicates, "resample"), summary.WithoutEstimate - summary.Diverged);
        if (summary.Diverged > 0)
            yield return $"In {summary.Diverged:N0} of {all} the total grew without bound. They count as infinite in the interval.";
        if (others > 0)
            yield return $"{others:N0} of {all} had no estimate, and no runaway total either. The interval leaves them out.";
    }

    private static IEnumerable<string> ThinTail(string side, double share, int used, BootstrapSummary summary)
    {
        if (share * used >= FewestBeyond - 1e-6)
            yield break;
        var needed = FewestBeyond / share * summary.Replicates / used;
        var unit = Math.Pow(10, Math.Floor(Math.Log10(needed)) - 1);
        yield return $"Fewer than ten resamples lie beyond the {side} limit, so it will move with the seed. " + (needed <= 10_000_000
            ? $"It needs about {Wording.Whole(Math.Ceiling(needed / unit - 1e-6) * unit)} replicates."
            : "No allowed number of replicates would settle it; use 'interval: percentile' or a lower level.");
    }

    private static IEnumerable<string> HiddenDivergence(Limit upper, double percentileLimit)
    {
        if (double.IsFinite(upper.Value) && double.IsInfinity(percentileLimit))
        {
            yield return "The upper limit is finite only through BCa's correction. " +
                $"{100 * (1 - upper.Share):0}% of the resamples lie above it, and a percentile interval would have none.";
        }
    }

    private static IEnumerable<string> LostJackknife(double people)
    {
        if (people > 0)
        {
            yield return "The estimate rests on single people: there is somebody without whom there would be none. " +
                "BCa's acceleration leaves them out.";
        }
    }

    /// <param name="Below">The share of the replicates below the estimate.</param>
    /// <param name="Acceleration">From the jackknife.</param>
    private sealed record Correction(double Below, double Acceleration)
    {
        public double Bias { get; } = Normal.InvCDF(0, 1, Below);
    }

    private sealed record Limit(double Value, double Share, double Error)
    {
        /// <remarks>
        /// The share is α = Φ(z0 + w/(1 − a w)), w = z0 + z. Both the empirical distribution at the limit and z0 are binomial
        /// proportions, so the delta method gives the error of the share, and the quantiles on either side turn it into people.
        /// </remarks>
        public static Limit At(double[] sorted, double z, Correction? bca)
        {
            var (bias, below) = (bca?.Bias ?? 0, bca?.Below ?? 0.5);
            var stretch = 1 / Math.Max(1e-3, 1 - (bca?.Acceleration ?? 0) * (bias + z));
            var adjusted = bias + (bias + z) * stretch;
            var share = Normal.CDF(0, 1, adjusted);
            var slope = bca is null ? 0 : Normal.PDF(0, 1, adjusted) * (1 + stretch * stretch) / Normal.PDF(0, 1, bias);
            var variance = share * (1 - share) + slope * slope * below * (1 - below) - 2 * slope * (Math.Min(below, share) - below * share);
            // At least one order statistic either way, so that a limit at the very end does not pass for exact.
            var spread = Math.Max(Math.Sqrt(Math.Max(0, variance) / sorted.Length), 1.0 / sorted.Length);
            var (low, high) = (Quantile(sorted, share - spread), Quantile(sorted, share + spread));
            var span = Math.Min(1, share + spread) - Math.Max(0, share - spread);
            return new(Quantile(sorted, share), share, double.IsInfinity(high) ? high : (high - low) * spread / span);
        }
    }
}
