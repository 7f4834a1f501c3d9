using System.Numerics;
using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>Maximum likelihood for independent Poisson counts y with means m = exposure · exp(X β).</summary>
/// <remarks>
/// The model of Cormack (1989), as in Chan, Silverman and Vincent (2021), equation 2. Newton's method minimises half
/// the deviance, which stays accurate for huge counts:
/// <code>
/// D/2          Σ [y ln(y/m) − (y − m)]
/// score        Xᵀ (y − m)
/// information  Xᵀ diag(m) X
/// </code>
/// The sums run over the observable cells. The number unseen, f0, is the sum of m over the others.
/// </remarks>
internal sealed class PoissonFit(CountTable table, Existence existence) : IObjective
{
    private const double LargestLogRate = 600;

    // The last step is taken too, and leaves an error of about its square.
    private readonly Newton newton = new() { Tolerance = 1e-5 };

    // X β, without the exposure.
    private readonly double[] linearPredictor = table.NewVector();
    private readonly double[] scratch = table.NewVector();
    private double[] beta = [];
    private double[] gradientBuffer = [];
    private Design design = null!;
    private double? givenUnseen;

    /// <summary>The fitted means of the observable cells, and 0 in the unobserved ones.</summary>
    public double[] Means { get; } = table.NewVector();

    public Span<double> Coefficients => beta.AsSpan(0, design.Columns);

    public double Deviance => Math.Max(0, 2 * newton.Value);

    /// <summary>The fitted number on no list, in one stratum.</summary>
    public double UnseenIn(int stratum)
    {
        var unobserved = stratum * table.Histories;
        return design.Scale[unobserved] * Math.Exp(linearPredictor[unobserved]);
    }

    public double Unseen
    {
        get
        {
            var sum = 0.0;
            for (var s = 0; s < table.Data.Strata.Length; s++)
                sum += UnseenIn(s);
            return sum;
        }
    }

    /// <summary>Fits the design that <see cref="Existence"/> last checked, over the support that it found.</summary>
    /// <returns>Whether the iteration converged.</returns>
    public bool Run(Design checkedDesign)
    {
        design = checkedDesign;
        givenUnseen = null;
        Simd.Reserve(ref beta, design.Columns);
        var startingValue = Start();
        return newton.Minimise(this, Coefficients, startingValue, Poisson.DevianceNoise(table.Total));
    }

    /// <summary>Refits with the number on no list taken as known, as one more Poisson count.</summary>
    public bool RunGiven(double knownUnseen)
    {
        givenUnseen = knownUnseen;
        return newton.Minimise(this, Coefficients, Poisson.DevianceNoise(table.Total + knownUnseen));
    }

    /// <summary>The factored information at the fit.</summary>
    public SymmetricSystem Information()
    {
        newton.Differentiate(this, new double[design.Columns]);
        return newton.Curvature;
    }

    /// <summary>∇f0 = Σ m·x over the unobserved cells of these strata, x being the row of X.</summary>
    public Span<double> GradientOfUnseen(int firstStratum, int strata)
    {
        scratch.AsSpan().Clear();
        for (var s = firstStratum; s < firstStratum + strata; s++)
            scratch[s * table.Histories] = UnseenIn(s);
        var result = Simd.Reserve(ref gradientBuffer, design.Columns);
        design.Project(scratch, result);
        return result;
    }

    [MethodImpl(Simd.Hot)]
    public double Evaluate(ReadOnlySpan<double> point)
    {
        design.Predict(point, linearPredictor);
        var m = Means.Vectors();
        var eta = linearPredictor.Vectors();
        var y = table.Counts.Vectors();
        var observedLogRates = table.LogRates.Vectors();
        var exposure = existence.Support.Vectors();
        var halfDeviance = Vector<double>.Zero;
        for (var v = 0; v < m.Length; v++)
        {
            var logRate = Vector.MinNative(eta[v], new Vector<double>(LargestLogRate));
            m[v] = exposure[v] * Simd.Exp(logRate);
            halfDeviance += y[v] * (observedLogRates[v] - logRate) + (m[v] - y[v]);
        }
        var ofUnseen = givenUnseen is { } known ? Poisson.HalfDeviance(known, Unseen) : 0;
        return Vector.Sum(halfDeviance) + ofUnseen;
    }

    [MethodImpl(Simd.Hot)]
    public void Differentiate(Span<double> descent, SymmetricSystem curvature)
    {
        // Summing residuals, and not subtracting margins, keeps the small cells' share when others hold billions.
        var residuals = scratch.Vectors();
        var y = table.Counts.Vectors();
        var m = Means.Vectors();
        for (var v = 0; v < residuals.Length; v++)
            residuals[v] = y[v] - m[v];
        design.Project(scratch, descent);
        Means.CopyTo(scratch, 0);
        design.Gram(scratch, curvature);
        if (givenUnseen is { } known)
            AddUnseenCount(known, descent, curvature);
        FreezeRedundant(curvature);
    }

    /// <summary>
    /// A count y0 with mean f0 adds (y0/f0 − 1) ∇f0 to the score, and ∇f0 ∇f0ᵀ / f0 to the information.
    /// </summary>
    private void AddUnseenCount(double known, Span<double> descent, SymmetricSystem curvature)
    {
        var g = GradientOfUnseen(0, table.Data.Strata.Length);
        var mean = Unseen;
        for (var j = 0; j < descent.Length; j++)
            descent[j] += (known / mean - 1) * g[j];
        curvature.AddOuterProduct(g, 1 / mean);
    }

    private void FreezeRedundant(SymmetricSystem system)
    {
        for (var j = 0; j < design.Columns; j++)
        {
            if (existence.IsRedundant(j))
                system.Freeze(j);
        }
    }

    /// <summary>Starts from least squares on the log rates z, β = (Xᵀ W X)⁻¹ Xᵀ W z, with the counts in W.</summary>
    /// <returns>Half the deviance there.</returns>
    [MethodImpl(Simd.Hot)]
    private double Start()
    {
        var support = existence.Support;
        var weights = scratch;
        var weightedLogRates = linearPredictor;
        var totalExposure = 0.0;
        for (var cell = 0; cell < weights.Length; cell++)
        {
            weights[cell] = support[cell] > 0 ? table.StartWeights[cell] : 0;
            weightedLogRates[cell] = weights[cell] * table.LogRates[cell];
            totalExposure += support[cell];
        }

        var normalEquations = newton.Curvature;
        design.Project(weightedLogRates, Coefficients);
        normalEquations.Reset(design.Columns);
        design.Gram(weights, normalEquations);
        FreezeRedundant(normalEquations);
        normalEquations.Factor(1e-14);
        normalEquations.Solve(Coefficients);
        var halfDeviance = Evaluate(Coefficients);
        if (halfDeviance <= 20 * table.Total + table.Length)
            return halfDeviance;

        // That fit extrapolated wildly into the empty cells, so start from equal rates.
        Coefficients.Clear();
        beta[0] = Math.Log(table.Total / totalExposure);
        return Evaluate(Coefficients);
    }
}
