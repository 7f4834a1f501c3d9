using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static MseFramework.Plugins.Ctmc.InnerLoops;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace MseFramework.Plugins.Ctmc;

/// <summary>Half the deviance, plus a <see cref="RatePenalty"/>, in the log-rates and log-factors θ.</summary>
/// <remarks>
/// The counts y_s are Poisson with means N p_s. With n = Σ y_s and P = Σ p_s, the chance of being seen, N is profiled
/// out as n / P (Schaller, Titman and McCrea 2026, section 2.1). With m_s = n p_s / P and w_s = y_s/p_s − n/P:
/// <code>
/// half the deviance     Σ [y_s ln(y_s/m_s) − (y_s − m_s)]
/// score                 Σ w_s ∇p_s
/// expected information  Σ n/(P p_s) ∇p_s ∇p_sᵀ − n/P² ∇P ∇Pᵀ
/// observed information  Σ y_s/p_s² ∇p_s ∇p_sᵀ − n/P² ∇P ∇Pᵀ − Σ w_s ∇²p_s
/// number unseen         f0 = n p_0 / P, so ∇ ln f0 = ∇p_0/p_0 − ∇P/P
/// </code>
/// The sums leave out state 0 until <see cref="KnownUnseen"/> is set. Then that is one more count, and P is 1.
/// </remarks>
internal sealed class ChainLikelihood(Chain chain) : IPopulationObjective
{
    private readonly Uniformization uniformization = new(chain);
    private readonly ContourIntegral? contour = ContourIntegral.Covers(chain) ? new(chain) : null;
    private readonly int states = chain.States.Length;
    private readonly int transitions = chain.Transitions;
    private readonly bool[] hasRateZero = new bool[chain.Transitions];
    private readonly double[] weights = new double[chain.States.Length];

    // For each parameter, the transitions whose log-rate it adds to.
    private readonly List<int[]> columns = [];

    // Parameters stand in blocks of eight lanes. A block has a vector for each transition in the first two of these,
    // for each state in the next two, and one vector in the last, which is ∇P.
    private AlignedLanes design;
    private AlignedLanes curvature;
    private AlignedLanes gradients;
    private AlignedLanes weightedGradients;
    private Lanes[] totalChanceGradient = [];

    private double totalChance;
    private double totalCount;
    private bool isStiff;

    /// <summary>By state; the first is the number unseen, when that is known.</summary>
    public double[] Counts { get; } = new double[chain.States.Length];

    public double[] Rates { get; } = new double[chain.Transitions];

    public RatePenalty Penalty { get; } = new(chain.Transitions);

    public double[] Probabilities => Kernel.Probabilities;

    public double? KnownUnseen { get; set; }

    public double Unseen => KnownUnseen ?? totalCount * Probabilities[0] / totalChance;

    private IChainKernel Kernel => isStiff ? contour! : uniformization;

    private int FirstCounted => KnownUnseen is null ? 1 : 0;

    private int Blocks => (columns.Count + Lanes.Count - 1) / Lanes.Count;

    public void ClearModel()
    {
        columns.Clear();
        hasRateZero.AsSpan().Clear();
        KnownUnseen = null;
    }

    /// <summary>Gives these transitions a rate of exactly zero.</summary>
    public void RuleOut(int[] ruledOut)
    {
        foreach (var t in ruledOut)
            hasRateZero[t] = true;
    }

    /// <summary>Adds a parameter: the logarithm of a factor of these transitions' rates.</summary>
    [MethodImpl(Hot)]
    public void AddColumn(int[] multiplied)
    {
        var (block, lane) = Math.DivRem(columns.Count, Lanes.Count);
        columns.Add(multiplied);
        if (design.Length < Blocks * transitions)
        {
            var larger = new AlignedLanes(Blocks * transitions);
            design.AsSpan().CopyTo(larger.AsSpan());
            design = larger;
            curvature = new(Blocks * transitions);
            gradients = new(Blocks * states);
            weightedGradients = new(Blocks * states);
            totalChanceGradient = new Lanes[Blocks];
        }
        var rows = design.Block(block, transitions);
        if (lane == 0)
            rows.Clear();
        foreach (var t in multiplied)
            Numbers(rows)[t * Lanes.Count + lane]++;
    }

    [MethodImpl(Hot)]
    public double Evaluate(ReadOnlySpan<double> point)
    {
        var logRates = Rates.AsSpan();
        logRates.Clear();
        for (var j = 0; j < point.Length; j++)
        {
            foreach (var t in columns[j])
                logRates[t] += point[j];
        }
        Penalty.Reset();
        for (var t = 0; t < logRates.Length; t++)
        {
            var rate = hasRateZero[t] ? 0 : Math.Exp(logRates[t]);
            Rates[t] = rate;
            if (!(rate < RatePenalty.RateLimit))
                return double.PositiveInfinity;
            Penalty.Add(t, rate);
        }
        isStiff = contour?.Suits(Rates) == true;
        Kernel.Evaluate(Rates);

        var p = Probabilities;
        Counts[0] = KnownUnseen ?? 0;
        totalChance = 0;
        totalCount = 0;
        for (var s = FirstCounted; s < states; s++)
        {
            totalChance += p[s];
            totalCount += Counts[s];
        }
        var value = Penalty.Value;
        for (var s = FirstCounted; s < states; s++)
            value += Poisson.HalfDeviance(Counts[s], totalCount * p[s] / totalChance);
        return value;
    }

    [MethodImpl(Hot)]
    public void Differentiate(Span<double> descent, Span<double> logUnseen, bool observed)
    {
        var p = Probabilities;
        weights[0] = 0;
        for (var s = FirstCounted; s < states; s++)
            weights[s] = (Counts[s] > 0 ? Counts[s] / p[s] : 0) - totalCount / totalChance;
        if (observed)
            Kernel.PrepareCurvature(weights);

        for (var block = 0; block < Blocks; block++)
        {
            var x = design.Block(block, transitions);
            var dp = gradients.Block(block, states);
            Kernel.Differentiate(x, dp, observed ? curvature.Block(block, transitions) : []);

            var score = Lanes.Zero;
            var dTotalChance = Lanes.Zero;
            for (var s = FirstCounted; s < states; s++)
            {
                score += weights[s] * dp[s];
                dTotalChance += dp[s];
            }
            totalChanceGradient[block] = dTotalChance;
            if (Penalty.IsActive)
            {
                for (var t = 0; t < transitions; t++)
                    score -= Penalty.FirstDerivative(t) * x[t];
            }

            var dLogUnseen = Lanes.Zero;
            if (KnownUnseen is null)
                dLogUnseen = dp[0] / Math.Max(p[0], 1e-300) - dTotalChance / totalChance;
            var first = block * Lanes.Count;
            for (var lane = 0; lane < Lanes.Count && first + lane < descent.Length; lane++)
            {
                descent[first + lane] = score[lane];
                logUnseen[first + lane] = dLogUnseen[lane];
            }
        }
    }

    [MethodImpl(Hot)]
    public void AddInformation(SymmetricSystem information, bool observed)
    {
        var p = Probabilities;
        for (var s = 0; s < states; s++)
        {
            // The square of a smaller probability could underflow.
            if (s < FirstCounted || p[s] < 1e-150)
                weights[s] = 0;
            else
                weights[s] = observed ? Counts[s] / (p[s] * p[s]) : totalCount / (totalChance * p[s]);
        }
        for (var block = 0; block < Blocks; block++)
        {
            var dp = gradients.Block(block, states);
            var weighted = weightedGradients.Block(block, states);
            for (var s = 0; s < dp.Length; s++)
                weighted[s] = weights[s] * dp[s];
        }

        var profilingWeight = totalCount / (totalChance * totalChance);
        for (var j = 0; j < columns.Count; j++)
        {
            var (ownBlock, lane) = Math.DivRem(j, Lanes.Count);
            var row = MemoryMarshal.Cast<double, Lanes>(information.Row(j));
            var ownGradients = Numbers(gradients.Block(ownBlock, states))[lane..];
            for (var block = ownBlock; block < row.Length; block++)
            {
                var secondDerivatives = SecondDerivativePart(j, block, observed);
                var outerProducts = WeightedSum(ownGradients, weightedGradients.Block(block, states));
                var profiling = profilingWeight * Numbers(totalChanceGradient)[j] * totalChanceGradient[block];
                row[block] = outerProducts + secondDerivatives - profiling;
            }
        }
    }

    /// <summary>Writes the first-order change in the score if the penalty allowed rates e times as high.</summary>
    public void ScoreChangeFromWeakerPenalty(Span<double> change)
    {
        change.Clear();
        if (!Penalty.IsActive)
            return;
        for (var j = 0; j < change.Length; j++)
        {
            foreach (var t in columns[j])
                change[j] += Penalty.SecondDerivative(t);
        }
    }

    /// <summary>∂ ln p_0 / ∂θ_j, at the point last differentiated.</summary>
    public double DerivativeOfLogChanceUnseen(int j)
    {
        var (block, lane) = Math.DivRem(j, Lanes.Count);
        return gradients.Block(block, states)[0][lane] / Probabilities[0];
    }

    /// <summary>One block of row j of the penalty's Hessian, less Σ w_s ∇²p_s for the observed information.</summary>
    [MethodImpl(Hot)]
    private Lanes SecondDerivativePart(int j, int block, bool observed)
    {
        var sum = Lanes.Zero;
        var x = design.Block(block, transitions);
        if (observed)
        {
            // The kernel gives that Hessian as Σ (E_t x_tᵀ + x_t E_tᵀ).
            var ownE = Numbers(curvature.Block(j / Lanes.Count, transitions))[(j % Lanes.Count)..];
            sum -= WeightedSum(ownE, x);
            var e = curvature.Block(block, transitions);
            foreach (var t in columns[j])
                sum -= e[t];
        }
        if (Penalty.IsActive)
        {
            foreach (var t in columns[j])
                sum += Penalty.SecondDerivative(t) * x[t];
        }
        return sum;
    }

    /// <summary>Σ factors[8 i]·vectors[i], in two sums that take turns, so that neither waits for the other.</summary>
    [MethodImpl(Hot)]
    private static Lanes WeightedSum(ReadOnlySpan<double> factors, ReadOnlySpan<Lanes> vectors)
    {
        var older = Lanes.Zero;
        var newer = Lanes.Zero;
        for (var i = 0; i < vectors.Length; i++)
        {
            var updated = MultiplyAdd(factors[i * Lanes.Count], vectors[i], older);
            older = newer;
            newer = updated;
        }
        return older + newer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> Numbers(Span<Lanes> lanes) => MemoryMarshal.Cast<Lanes, double>(lanes);
}
