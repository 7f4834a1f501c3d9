using MathNet.Numerics.Distributions;
using MseFramework.Results;
using MseFramework.Specs;

namespace MseFramework.Pipelines;

/// <summary>Turns a plugin's outcome into a result, with the criteria and the interval that follow from it.</summary>
internal static class FitStage
{
    private const string LowerBoundWarning = "This estimates a lower bound: the population may be larger than the whole interval.";
    private const string NoProfileWarning = "The profile likelihood could not be traced to its limits, so the interval is log-normal.";

    public static AnalysisResult Describe(Pipeline pipeline, FitRequest request, Outcome outcome)
    {
        var data = pipeline.Fitter.Data;
        var result = new AnalysisResult(Status.Ok, outcome.Observed!.Value) { Warnings = outcome.Warnings, Details = outcome.Details };
        if (outcome is NoEstimate failure)
            return result with { Status = failure.Status, Message = failure.Reason };

        var estimate = (Estimate)outcome;
        result = result with
        {
            Population = estimate.Population,
            StandardError = Reported(estimate.StandardError, estimate.Population, pipeline.Fit),
            Parameters = estimate.Parameters,
            Estimate = estimate,
            Cells = data,
            IsLowerBound = estimate.IsLowerBound,
            Goodness = estimate.Goodness,
            Criteria = estimate.Goodness is { } fit ? CriteriaOf(pipeline.Fitter, fit) : [],
            Strata = [.. estimate.Strata.Select((share, s) => DescribeStratum(data, data.Strata[s], share, pipeline.Fit, request.Level))],
        };
        return result.Warn(estimate.IsLowerBound ? [LowerBoundWarning] : []).Warn(LackOfFit(estimate));
    }

    public static AnalysisResult AddInterval(AnalysisResult result, Pipeline pipeline, FitRequest request, Estimate estimate)
    {
        var profile = pipeline.Search?.Settings.Average == true ? null : pipeline.Fitter as IProfileLikelihood;
        var wanted = pipeline.Fit.Interval;
        if (wanted is null && estimate.Interval is { } own)
        {
            var (lower, upper) = (Math.Max(own.Lower, result.Observed), Math.Max(own.Upper, result.Observed));
            return result with { Interval = own with { Lower = lower, Upper = upper } };
        }
        if (wanted is null or IntervalMethod.Profile && profile is not null)
        {
            if (ProfileInterval.Find(profile.Profile(request), result.Observed, estimate, request.Level) is { } found)
                return result with { Interval = found };
            (result, wanted) = (result.Warn(NoProfileWarning), null);
        }
        if (estimate.StandardError is { } error)
        {
            var reported = result.StandardError!.Value;
            var interval = NormalIntervals.Of(wanted, result.Observed, estimate.Population, error, reported, request.Level);
            return result with { Interval = interval };
        }
        return wanted is null
            ? result
            : result.Warn("The estimator gives no standard error to build that interval from. Add a bootstrap stage.");
    }

    private static List<CriterionValue> CriteriaOf(Fitter fitter, Goodness fit) =>
        [.. fitter.Criteria.Select(criterion => new CriterionValue(criterion.Name, criterion.Value(fit, fitter.Data.Total)))];

    private static double? Reported(double? error, double population, FitSettings fit) =>
        error is { } known && fit.Variance == VarianceKind.Poisson ? Math.Sqrt(known * known + population) : error;

    private static StratumResult DescribeStratum(Dataset data, Stratum stratum, StratumEstimate share, FitSettings fit, double level)
    {
        var reported = Reported(share.StandardError, share.Population, fit);
        var result = new AnalysisResult(Status.Ok, share.Observed)
        {
            Name = data.NameOf(stratum),
            Population = share.Population,
            StandardError = reported,
            Interval = share.StandardError is { } error
                ? NormalIntervals.Of(fit.Interval, share.Observed, share.Population, error, reported!.Value, level)
                : null,
        };
        return new(Slices.LevelsOf(data, stratum), result) { Exposure = stratum.Exposure };
    }

    private static IEnumerable<string> LackOfFit(Estimate estimate)
    {
        if (estimate.Goodness is not { } fit)
            yield break;
        // A missing standard error marks a boundary only if the estimator gives others.
        var givesErrors = estimate.Parameters.Any(parameter => parameter.StandardError is not null);
        var freedom = -fit.Parameters + (givesErrors ? estimate.Parameters.Count(parameter => parameter.StandardError is null) : 0);
        foreach (var mean in estimate.Fitted)
            freedom += mean > 0 ? 1 : 0;
        if (freedom > 0 && fit.Deviance > freedom && ChiSquared.CDF(freedom, fit.Deviance) > 0.999)
        {
            yield return $"The model fits badly (deviance {fit.Deviance:N1} on {Wording.Count(freedom, "degree")} of freedom), " +
                "so the total may be off by more than its interval suggests.";
        }
    }
}
