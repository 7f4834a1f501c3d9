using System.Numerics;
using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>
/// Maximum likelihood for m = exposure · exp(X β). It minimises half the deviance, which stays accurate for huge counts.
/// </summary>
internal sealed class PoissonFit(CountTable table, Existence existence) : IObjective
{
    private const double LargestLogMean = 600;

    private readonly Newton newton = new();
    private readonly double[] logMeans = table.NewVector(), scratch = table.NewVector();
    private double[] beta = [], gradient = [];
    private Design design = null!;
    private double? unseen;

    /// <summary>The fitted means of the observable cells, and 0 in the unobserved ones.</summary>
    public double[] Means { get; } = table.NewVector();

    public Span<double> Coefficients => beta.AsSpan(0, design.Columns);

    public double Deviance => Math.Max(0, 2 * newton.Value);

    /// <summary>The fitted number on no list, in one stratum.</summary>
    public double UnseenIn(int stratum) => design.Scale[stratum * table.Histories] * Math.Exp(logMeans[stratum * table.Histories]);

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
        (design, unseen) = (checkedDesign, null);
        Simd.Reserve(ref beta, design.Columns);
        var start = Start();
        return newton.Minimise(this, Coefficients, start, Poisson.DevianceNoise(table.Total));
    }

    /// <summary>Refits with the number on no list taken as known, as one more Poisson count.</summary>
    public bool RunGiven(double knownUnseen)
    {
        unseen = knownUnseen;
        return newton.Minimise(this, Coefficients, Poisson.DevianceNoise(table.Total + knownUnseen));
    }

    /// <summary>The factored information at the fit.</summary>
    public SymmetricSystem Information()
    {
        newton.Differentiate(this, new double[design.Columns]);
        return newton.Curvature;
    }

    /// <summary>The gradient of the fitted number on no list, over these strata.</summary>
    public Span<double> GradientOfUnseen(int firstStratum, int strata)
    {
        scratch.AsSpan().Clear();
        for (var s = firstStratum; s < firstStratum + strata; s++)
            scratch[s * table.Histories] = UnseenIn(s);
        var result = Simd.Reserve(ref gradient, design.Columns);
        design.Project(scratch, result);
        return result;
    }

    [MethodImpl(Simd.Hot)]
    public double Evaluate(ReadOnlySpan<double> point)
    {
        design.Predict(point, logMeans);
        var means = Means.Vectors();
        ReadOnlySpan<Vector<double>> eta = logMeans.Vectors(), y = table.Counts.Vectors(), logY = table.LogRates.Vectors();
        var support = existence.Support.Vectors();
        var sum = Vector<double>.Zero;
        for (var v = 0; v < means.Length; v++)
        {
            var logMean = Vector.MinNative(eta[v], new Vector<double>(LargestLogMean));
            means[v] = support[v] * Vector.Exp(logMean);
            sum += y[v] * (logY[v] - logMean) + (means[v] - y[v]);
        }
        return Vector.Sum(sum) + (unseen is { } known ? Poisson.HalfDeviance(known, Unseen) : 0);
    }

    [MethodImpl(Simd.Hot)]
    public void Differentiate(Span<double> descent, SymmetricSystem curvature)
    {
        // Summing residuals, and not subtracting margins, keeps the small cells' share when others hold billions.
        var residuals = scratch.Vectors();
        ReadOnlySpan<Vector<double>> y = table.Counts.Vectors(), means = Means.Vectors();
        for (var v = 0; v < residuals.Length; v++)
            residuals[v] = y[v] - means[v];
        design.Project(scratch, descent);
        Means.CopyTo(scratch, 0);
        design.Gram(scratch, curvature);
        if (unseen is { } known)
            AddUnseenCount(known, descent, curvature);
        FreezeRedundant(curvature);
    }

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

    /// <summary>Starts from weighted least squares on the log counts, or from equal means if that extrapolates wildly.</summary>
    [MethodImpl(Simd.Hot)]
    private double Start()
    {
        var (system, support, exposure) = (newton.Curvature, existence.Support, 0.0);
        for (var cell = 0; cell < scratch.Length; cell++)
            scratch[cell] = support[cell] > 0 ? table.StartWeights[cell] : 0;
        for (var cell = 0; cell < scratch.Length; cell++)
            (logMeans[cell], exposure) = (scratch[cell] * table.LogRates[cell], exposure + support[cell]);
        design.Project(logMeans, Coefficients);
        system.Reset(design.Columns);
        design.Gram(scratch, system);
        FreezeRedundant(system);
        system.Factor(1e-14);
        system.Solve(Coefficients);
        var value = Evaluate(Coefficients);
        if (value <= 20 * table.Total + table.Length)
            return value;
        Coefficients.Clear();
        beta[0] = Math.Log(table.Total / exposure);
        return Evaluate(Coefficients);
    }
}
