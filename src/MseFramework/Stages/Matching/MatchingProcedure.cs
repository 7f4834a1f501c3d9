using MseFramework.Execution;

namespace MseFramework.Stages;

/// <summary>Reruns the procedure inside it on the table that would have been seen without errors of matching.</summary>
internal sealed class MatchingProcedure(IProcedure inner, MatchingSettings settings) : IProcedure
{
    private static readonly Notice NotBorne = new("rate-not-borne",
        "The data cannot bear this rate: too few records are unmatched to supply so many missed matches",
        "Two records can be matched only if their strata and covariates agree. Try a lower rate, or coarser strata.");

    /// <summary>No errors, each rate alone, and each two together. The two kinds cancel, so both are shown.</summary>
    private readonly List<ErrorRates> all =
    [
        .. from @false in settings.False.Append(0).Distinct().Order()
           from missed in settings.Missed.Append(0).Distinct().Order()
           orderby missed > 0 && @false > 0
           select new ErrorRates(missed, @false),
    ];

    public AnalysisResult Run(Dataset data, RunContext context)
    {
        var own = settings.Correct ? all[^1] : default;
        var isCorrected = own != default;
        if (context.IsTotalOnly || context.IsUnreported)
            return At(own, data, context);
        var left = all.Count;
        var result = At(own, data, context.Portion(1.0 / left--));
        if (result.Population is null && !isCorrected)
            return result;

        var rerun = context with { IsUnreported = true };
        if (isCorrected && result.Population is not null)
            result = result.Warn(Corrected(own));
        return result.With(new MatchingSummary
        {
            Totals = all.ConvertAll(rates =>
                Row(rates, rates == own ? result : At(rates, data, rerun.Portion(1.0 / left--)))),
            IsCorrected = isCorrected,
            Draws = settings.Draws,
        });
    }

    private static MatchedTotal Row(ErrorRates rates, AnalysisResult result) => new()
    {
        Missed = rates.Missed,
        False = rates.False,
        Status = result.Status,
        Reason = result.Reason ?? result.Notices.FirstOrDefault(notice => notice.Code == Widening.DrawsFailed),
        Observed = result.Reason == NotBorne ? null : result.Observed,
        Population = result.Population,
        IsLowerBound = result.IsLowerBound,
        Interval = result.Interval,
    };

    private static Notice Corrected(ErrorRates rates)
    {
        string[] errors =
        [
            .. Share(rates.Missed, "of the true matches were missed"),
            .. Share(rates.False, "of the declared matches were false"),
        ];
        return new("matching-corrected", $"The total is corrected as if {string.Join(" and ", errors)}",
            "That is taken as known, and the number observed is corrected too.");

        static string[] Share(double rate, string words) =>
            rate > 0 ? [FormattableString.Invariant($"{rate * 100:0.###}% {words}")] : [];
    }

    private AnalysisResult At(ErrorRates rates, Dataset data, RunContext context)
    {
        if (rates == default)
            return inner.Run(data, context);
        if (data.Altered(version => Relinking.Expected(version, rates)) is not { } expected)
            return new(Status.NoEstimate, data.Total) { Reason = NotBorne };
        var result = inner.Run(expected, context.Portion(0.5));
        if (result.Population is null || context.IsTotalOnly)
            return result;

        // Every draw is of the first version, and is analysed with one seed, so that only the errors vary.
        var quick = context with { IsTotalOnly = true, IsUnreported = true };
        var seeds = context.Seed.Child(MatchingStage.Id);
        var draws = quick.Map("errors of matching", settings.Draws, (draw, alone) =>
            Widening.TotalsOf(inner.Run(Relinking.Drawn(data, rates, seeds.Child(draw)), alone)));
        return Widening.Of(result, draws, context.Level);
    }
}
