using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace MseFramework.Plugins.Bayesian;

/// <summary>β ≈ mode + Σ_j z_j · axis_j, for standard normal z. Axis j is zero past its jth entry.</summary>
internal sealed record LaplaceApproximation(double[] Mode, double[][] Axes);

/// <summary>
/// Minus the log posterior of the Poisson log-linear model of Silverman (2020), flat on the intercept and main effects
/// and N(0, 1) on each pair: U(β) = Σ_h [y_h ln(y_h/μ_h) + μ_h − y_h] + ½ Σ_pairs β², where ln μ_h is the sum of β
/// over the terms that history h includes.
/// </summary>
internal sealed class PoissonPosterior : IObjective
{
    private readonly int[] termMasks;
    private readonly int emptyLists;
    private readonly double[] point;

    // By history, with 0 for the unseen.
    private readonly double[] counts;
    private readonly double[] logCounts;
    private readonly double[] means;
    private readonly double[] margins;

    public PoissonPosterior(Dataset data, ListSet[] terms)
    {
        termMasks = Array.ConvertAll(terms, term => (int)term.Mask);
        emptyLists = ~termMasks.Aggregate((all, mask) => all | mask);
        point = new double[terms.Length];
        Seen = data.Total;
        counts = [0, .. data.Counts];
        logCounts = Array.ConvertAll(counts, y => y > 0 ? Math.Log(y) : 0);
        means = new double[counts.Length];
        margins = new double[counts.Length];
    }

    public double Seen { get; }

    [MethodImpl(Vectors.FullyOptimised)]
    public double Evaluate(ReadOnlySpan<double> beta)
    {
        beta.CopyTo(point);
        means.AsSpan().Clear();
        var value = 0.0;
        for (var j = 0; j < termMasks.Length; j++)
        {
            means[termMasks[j]] = beta[j];
            value += PriorPrecision(j) * beta[j] * beta[j] / 2;
        }
        Lattice.SumOverSubsets(means);
        means[0] = 0;
        for (var cell = 1; cell < means.Length; cell++)
        {
            // An empty list has no term, and its cells are left out.
            var logMean = means[cell];
            var mean = (cell & emptyLists) == 0 ? Math.Exp(logMean) : 0;
            means[cell] = mean;
            value = value + counts[cell] * (logCounts[cell] - logMean) + (mean - counts[cell]);
        }
        return value;
    }

    /// <summary>Writes −∇U = Xᵀ(y − μ) − Λβ at the point last evaluated, with Λ the prior's precision.</summary>
    [MethodImpl(Vectors.FullyOptimised)]
    public void Descent(Span<double> descent)
    {
        for (var cell = 0; cell < margins.Length; cell++)
            margins[cell] = counts[cell] - means[cell];
        Lattice.SumOverSupersets(margins);
        for (var j = 0; j < termMasks.Length; j++)
            descent[j] = margins[termMasks[j]] - PriorPrecision(j) * point[j];
    }

    public void Differentiate(Span<double> descent, SymmetricSystem curvature)
    {
        Descent(descent);
        foreach (var (i, row) in Hessian().ToRowArrays().Index())
            row.CopyTo(curvature.Row(i));
    }

    /// <summary>The mode, and as axes the rows of L⁻¹, where L Lᵀ is the Hessian there.</summary>
    public LaplaceApproximation Laplace()
    {
        var mode = new double[termMasks.Length];
        mode[0] = Math.Log(Seen / counts.Length);
        new Newton().Minimise(this, mode, Poisson.DevianceNoise(Seen));
        var axes = Hessian().Cholesky().Factor.Inverse();
        return new(mode, axes.ToRowArrays());
    }

    private int PriorPrecision(int j) => int.PopCount(termMasks[j]) == 2 ? 1 : 0;

    /// <summary>Xᵀ diag(μ) X + Λ. Each entry is the fitted margin of the union of two terms.</summary>
    private Matrix<double> Hessian()
    {
        means.CopyTo(margins, 0);
        Lattice.SumOverSupersets(margins);
        return Matrix<double>.Build.Dense(termMasks.Length, termMasks.Length, Entry);

        double Entry(int i, int j) => margins[termMasks[i] | termMasks[j]] + (i == j ? PriorPrecision(j) : 0);
    }
}
