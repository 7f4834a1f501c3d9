using MseFramework.Results;

namespace MseFramework.Stages;

/// <summary>Turns replicates into an interval, and says what is weak in it.</summary>
internal static class BootstrapIntervals
{
    // A limit with fewer replicates than this beyond it moves with the seed.
    private const int FewestBeyond = 10;

    // Keeps rounding error from pushing a count across a whole number.
    private const double CountRounding = 1e-6;

    private static readonly Notice BcaUndefined = new("bca-undefined",
        "Every resample lies on one side of the estimate, so BCa is undefined and the interval is by percentiles");

    public static AnalysisResult AddTo(AnalysisResult result, Replicates replicates, double level)
    {
        if (replicates.IsPart)
            return result.With(replicates);
        // Sorting puts NaN first. With ten million replicates, each needless copy counts.
        var sorted = replicates.Totals.AsSpan().ToArray();
        Array.Sort(sorted);
        if (sorted.Count(double.IsNaN) is > 0 and var without)
            sorted = sorted[without..];
        var firstInfinite = Array.IndexOf(sorted, double.PositiveInfinity);
        var finite = firstInfinite >= 0 ? firstInfinite : sorted.Length;
        var summary = new BootstrapSummary
        {
            Replicates = replicates.Totals.Length,
            Resample = replicates.Resample,
            WithoutEstimate = replicates.Totals.Length - finite,
            Diverged = sorted.Length - finite,
            Totals = sorted,
            StandardError = StandardDeviation(sorted.AsSpan(0, finite)),
            DistinctModels = replicates.DistinctModels,
            ModelsChosen = replicates.Models ?? [],
        };
        result = result.With(replicates).Warn(Failures(summary)) with
        {
            StandardError = result.StandardError ?? summary.StandardError,
        };
        if (WhyNoInterval(sorted, finite) is { } reason)
            return result.With(summary).Warn(reason);

        var total = result.Population!.Value;
        var bias = replicates.IsSum && finite > 1 ? SummedBias.Of(sorted.AsSpan(0, finite), total) : null;
        var limits = bias is null
            ? PlainLimits(sorted, total, replicates, level)
            : WidenedLimits(sorted, finite, bias, level);
        var (lower, upper) = (limits.Lower, limits.Upper);
        var interval = new Interval(
            Math.Min(Math.Max(lower.Value, result.Observed), total),
            Math.Max(upper.Value, total),
            level,
            limits.Method);
        summary = summary with
        {
            MonteCarloError = (lower.Error, upper.Error),
            BiasCorrection = limits.Bca?.Bias,
            Acceleration = limits.Bca?.Acceleration,
        };
        result = result with { Interval = interval with { IncludesSelection = replicates.Models is not null } };
        return result.With(summary).Warn(
        [
            .. limits.Notices,
            .. MovedToTotal(lower.Value, upper.Value, total),
            .. ThinTail("lower", lower.Share, summary),
            .. ThinTail("upper", 1 - upper.Share, summary),
            .. HiddenDivergence(upper, Quantiles.Of(sorted, (1 + level) / 2)),
            .. LostJackknife(limits.Bca is null ? 0 : replicates.Jackknife.Lost),
        ]);
    }

    private static Limits PlainLimits(double[] sorted, double total, Replicates replicates, double level)
    {
        var below = Quantiles.ShareBelow(sorted, total);
        var wantsBca = replicates.Interval == BootstrapInterval.Bca;
        var bca = wantsBca && below is > 0 and < 1 ? new BcaCorrection(below, replicates.Jackknife.Acceleration) : null;
        var z = NormalIntervals.Z(level);
        var method = bca is null ? "percentile" : "bca";
        return new(BootstrapLimit.At(sorted, -z, bca), BootstrapLimit.At(sorted, z, bca), method)
        {
            Bca = bca,
            Notices = wantsBca && bca is null ? [BcaUndefined] : [],
        };
    }

    private static Limits WidenedLimits(double[] sorted, int finite, SummedBias bias, double level)
    {
        var (lower, upper) = bias.Limits(sorted, finite, NormalIntervals.Z(level));
        var notice = new Notice(SummedBias.Code,
            $"The strata's biases add up: the total may be about {bias.Size} too {(bias.Ratio < 1 ? "high" : "low")}",
            $"The interval is widened to allow for that bias, but the total is not corrected. {SummedBias.Cure}")
        { Weakness = Weakness.Biased };
        return new(lower, upper, "bias-widened") { Notices = [notice] };
    }

    private static IEnumerable<Notice> MovedToTotal(double lower, double upper, double total)
    {
        if (Math.Max(lower - total, total - upper) > Quantiles.RelativeRounding * total)
        {
            yield return new("limit-at-total",
                $"The resamples put the whole interval {(lower > total ? "above" : "below")} the total, " +
                $"so one limit was moved to the total",
                "The estimate is probably biased, and the interval is only a guide.");
        }
    }

    private static Notice? WhyNoInterval(double[] sorted, int finite)
    {
        if (finite == 0)
            return new("no-resample-estimate", "No resample has an estimate, so there is no interval");
        if (sorted[^1] - sorted[0] <= Quantiles.RelativeRounding * sorted[0])
        {
            return new("resamples-alike", "Every resample with an estimate gave the same total, " +
                "so the bootstrap cannot measure its error, and there is no interval");
        }
        return null;
    }

    /// <summary>The bootstrap standard error of B totals, √(Σ (N − mean N)² / (B − 1)); null if B is below 2.</summary>
    private static double? StandardDeviation(ReadOnlySpan<double> values)
    {
        var mean = 0.0;
        foreach (var value in values)
            mean += value / values.Length;
        var squares = 0.0;
        foreach (var value in values)
            squares += (value - mean) * (value - mean);
        return values.Length > 1 ? Math.Sqrt(squares / (values.Length - 1)) : null;
    }

    private static IEnumerable<Notice> Failures(BootstrapSummary summary)
    {
        var all = Wording.Count(summary.Replicates, "resample");
        if (summary.Diverged > 0)
        {
            yield return new("resamples-diverged", $"In {summary.Diverged:N0} of {all} the total grew without bound",
                "They count as infinite in the interval.");
        }
        var others = summary.WithoutEstimate - summary.Diverged;
        if (others > 0)
        {
            yield return new("resamples-without-estimate",
                $"{others:N0} of {all} had no estimate, and no runaway total either", "The interval leaves them out.");
        }
    }

    private static IEnumerable<Notice> ThinTail(string side, double share, BootstrapSummary summary)
    {
        var used = summary.Totals.Count;
        if (share * used >= FewestBeyond - CountRounding)
            yield break;
        var needed = FewestBeyond / share * summary.Replicates / used;

        // Round up to two significant figures.
        var unit = Math.Pow(10, Math.Floor(Math.Log10(needed)) - 1);
        var rounded = Math.Ceiling(needed / unit - CountRounding) * unit;
        var cure = needed <= BootstrapSettings.MostReplicates
            ? $"It needs about {Wording.Whole(rounded)} replicates."
            : "No allowed number of replicates would settle it; use 'interval: percentile' or a lower level.";
        yield return new("thin-tail", "A limit rests on fewer than ten resamples")
        {
            Text = $"Fewer than ten resamples lie beyond the {side} limit, so it will move with the seed. {cure}",
        };
    }

    private static IEnumerable<Notice> HiddenDivergence(BootstrapLimit upper, double percentileLimit)
    {
        if (double.IsFinite(upper.Value) && double.IsInfinity(percentileLimit))
        {
            yield return new("limit-finite-by-correction", "The upper limit is finite only through BCa's correction",
                $"{100 * (1 - upper.Share):0}% of the resamples lie above it, " +
                $"and a percentile interval would have none.");
        }
    }

    private static IEnumerable<Notice> LostJackknife(double people)
    {
        if (people > 0)
        {
            yield return new("rests-on-single-people",
                "The estimate rests on single people: there is somebody without whom there would be none",
                "BCa's acceleration leaves them out.");
        }
    }

    private sealed record Limits(BootstrapLimit Lower, BootstrapLimit Upper, string Method)
    {
        public BcaCorrection? Bca { get; init; }

        public IReadOnlyList<Notice> Notices { get; init; } = [];
    }
}
