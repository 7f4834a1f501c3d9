using MathNet.Numerics;

namespace MseFramework.Plugins.Classical;

/// <summary>
/// Mb, Mbh and Mtb (after Otis, Burnham, White and Anderson 1978): the lists come in order, and the log-odds of being
/// caught change once somebody has been. Mb has one chance of first capture, Mbh frees the first list's, and Mtb has
/// one for each list, with one shift for recapture.
/// </summary>
/// <remarks>
/// P(h) = Π_t p_t^h_t (1 − p_t)^(1 − h_t), where p_t is list t's chance of recapture if h holds an earlier list, and
/// of first capture if not. Each logit p_t is a sum of parameters, so this is a logistic regression on 2k trials.
/// </remarks>
internal sealed class BehaviourModel : CaptureModel
{
    private readonly Trial[] firstCaptures;
    private readonly Trial[] recaptures;

    // ∇ ln P(0), as of the last Differentiate.
    private double[] logMissedSlope = [];

    public BehaviourModel(Captures data, string name) : base(data)
    {
        Names.AddRange(name switch
        {
            "Mb" => ["first capture", "recapture"],
            "Mbh" => [$"capture on {data.Lists[0]}", "first capture", "recapture"],
            _ => [.. data.Lists, "shift for recapture"],
        });
        var recaptureColumn = Names.Count - 1;
        var isByList = name == "Mtb";

        var (sizes, firsts) = (data.Sizes, data.Firsts);
        firstCaptures = new Trial[sizes.Length];
        recaptures = new Trial[sizes.Length];
        for (var t = 0; t < sizes.Length; t++)
        {
            var hasOwnColumn = isByList || (name == "Mbh" && t == 0);
            var notYetCaught = firsts.Skip(t).Sum();
            firstCaptures[t] = new([hasOwnColumn ? t : recaptureColumn - 1], firsts[t], notYetCaught);

            var alreadyCaught = firsts.Take(t).Sum();
            int[] columns = isByList ? [t, recaptureColumn] : [recaptureColumn];
            recaptures[t] = new(columns, sizes[t] - firsts[t], alreadyCaught);
        }

        // Start from a total of 1.5 times the number seen, and no effect of capture.
        var roughLogOdds = Math.Log(sizes.Average() / (1.5 * Seen - sizes.Average()));
        Point = [.. Names.Select((_, j) => isByList && j == recaptureColumn ? 0 : roughLogOdds)];
    }

    protected override double ChanceOfBeingSeen => -SpecialFunctions.Expm1(LogChanceOf(default));

    protected override double SumOfLogChances =>
        firstCaptures.Concat(recaptures).Sum(trial => trial.SeenAtRisk * trial.LogMiss + trial.Caught * trial.LogOdds);

    public override double LogChanceOf(ListSet history)
    {
        var sum = 0.0;
        for (var t = 0; t < firstCaptures.Length; t++)
        {
            var wasCaught = history.Overlaps(ListSet.First(t));
            var trial = wasCaught ? recaptures[t] : firstCaptures[t];
            sum += trial.LogMiss + (history.Contains(t) ? trial.LogOdds : 0);
        }
        return sum;
    }

    /// <summary>The score is Σ x (caught − at risk · p) over the trials, with x a trial's row of the design.</summary>
    public override void Differentiate(Span<double> descent, Span<double> logUnseen, bool observed)
    {
        descent.Clear();
        logMissedSlope = new double[descent.Length];
        foreach (var (trial, atRisk) in AtRisk())
        {
            foreach (var column in trial.Columns)
                descent[column] += trial.Caught - atRisk * trial.Chance;
        }
        foreach (var trial in firstCaptures)
            logMissedSlope[trial.Columns[0]] -= trial.Chance;
        for (var j = 0; j < logMissedSlope.Length; j++)
            logUnseen[j] = KnownUnseen is null ? logMissedSlope[j] / ChanceOfBeingSeen : 0;
    }

    /// <summary>Σ x xᵀ · at risk · p (1 − p), less s sᵀ f0 / (1 − P(0)) if f0 is unknown; s = ∇ ln P(0).</summary>
    /// <remarks>The first sum is positive definite everywhere, and alone serves as the expected information.</remarks>
    public override void AddInformation(SymmetricSystem information, bool observed)
    {
        foreach (var (trial, atRisk) in AtRisk())
        {
            double[] row = [.. logMissedSlope.Select((_, j) => trial.Columns.Contains(j) ? 1.0 : 0)];
            information.AddOuterProduct(row, atRisk * trial.Chance * (1 - trial.Chance));
        }
        if (observed && KnownUnseen is null)
            information.AddOuterProduct(logMissedSlope, -Unseen / ChanceOfBeingSeen);
    }

    protected override void MoveTo(ReadOnlySpan<double> point)
    {
        foreach (var trial in firstCaptures.Concat(recaptures))
        {
            trial.LogOdds = 0;
            foreach (var column in trial.Columns)
                trial.LogOdds += point[column];
        }
    }

    /// <summary>The unseen are at risk of a first capture on every list.</summary>
    private IEnumerable<(Trial Trial, double AtRisk)> AtRisk() => Enumerable.Concat(
        firstCaptures.Select(trial => (trial, trial.SeenAtRisk + Unseen)),
        recaptures.Select(trial => (trial, trial.SeenAtRisk)));

    /// <summary>One list's chance at either the people not yet caught or those already caught.</summary>
    private sealed record Trial(int[] Columns, double Caught, double SeenAtRisk)
    {
        public double LogOdds { get; set; }

        public double Chance => 1 / (1 + Math.Exp(-LogOdds));

        public double LogMiss => -SpecialFunctions.Log1p(Math.Exp(LogOdds));
    }
}
