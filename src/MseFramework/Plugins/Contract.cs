using System.Text.Json.Nodes;

namespace MseFramework;

/// <summary>Holds every plugin's outcome to the conventions that make results comparable.</summary>
internal static class Contract
{
    /// <summary>The outcome with its observed count filled in, and a total that is finite and not below it.</summary>
    /// <exception cref="InvalidOperationException">The plugin broke the contract.</exception>
    public static Outcome Fit(Fitter fitter, FitRequest request)
    {
        var outcome = fitter.Fit(request) ?? throw new InvalidOperationException("Fit returned null.");
        var observed = outcome.Observed ?? Sum(request.Counts.Span);
        return (outcome with { Observed = observed }) switch
        {
            _ when !double.IsFinite(observed) => throw NotANumber("observed count"),
            NoEstimate { Status: Status.Ok } => throw new InvalidOperationException("A NoEstimate cannot have the status Ok."),
            Estimate { Population: double.NaN } => throw NotANumber("total"),
            Estimate { Population: double.PositiveInfinity } =>
                new NoEstimate("The total is infinite: the lists overlap too little for this method.") { Diverged = true, Observed = observed },
            Estimate { StandardError: double.NaN or < 0 } => throw NotANumber("standard error"),
            Estimate { Interval: { } limits } when !(limits.Lower <= limits.Upper) => throw NotANumber("interval"),
            Estimate estimate when estimate.Fitted.Length != 0 && estimate.Fitted.Length != request.Counts.Length =>
                throw new InvalidOperationException("Fitted must hold one value for each cell, or none."),
            Estimate estimate when estimate.Population < observed => Raise(estimate, observed),
            var sound => sound,
        };
    }

    public static InvalidOperationException NotANumber(string what) =>
        new($"The {what} is not a valid number. Where there is no answer, a plugin returns NoEstimate.");

    private static Estimate Raise(Estimate estimate, double observed)
    {
        if (estimate.Population >= observed * (1 - 1e-12))
            return estimate with { Population = observed };
        var details = (JsonObject?)estimate.Details?.DeepClone() ?? [];
        details["rawPopulation"] = estimate.Population;
        return estimate with
        {
            Population = observed,
            Details = details,
            Warnings = [.. estimate.Warnings,
                $"The method gives {estimate.Population:N1}, fewer than the {Wording.Whole(observed)} observed, so the total was raised to that."],
        };
    }

    private static double Sum(ReadOnlySpan<double> counts)
    {
        var sum = 0.0;
        foreach (var count in counts)
            sum += count;
        return sum;
    }
}
