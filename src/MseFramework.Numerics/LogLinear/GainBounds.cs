using System.Numerics;
using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>Bounds what one more term can add to a fit's log-likelihood, without fitting it.</summary>
/// <remarks>
/// Let m be the fitted means, and r the change in the log means by one Newton step for the larger model. Then m (1 + r)
/// has the observed margins of every term. If none of it is negative, duality bounds the gain:
/// <code>
/// gain ≤ Σ m φ(r),  φ(r) = (1 + r) ln(1 + r) − r
/// </code>
/// φ(r)/r² falls as r rises, so that is at most φ(r₀)/r₀² · Σ m r², for the least r₀. The sum is Rao's score statistic.
/// </remarks>
internal sealed class GainBounds(LatticeDesign design, PoissonFit fit)
{
    // Covers the rounding, and what the smaller model's own fit left undone.
    private const double Slack = 1e-4;

    private readonly double[] margins = design.Table.NewVector();
    private readonly double[] changes = design.Table.NewVector();
    private double[] stepBuffer = [];

    /// <summary>Leaves the gains that it cannot bound as they are.</summary>
    [MethodImpl(Simd.Hot)]
    public void Find(ReadOnlySpan<Term> added, Span<double> gains)
    {
        var information = fit.Information();
        var columns = design.Masks;
        for (var j = 0; j < columns.Length; j++)
        {
            if (information.IsSetAside(j))
                return;
        }
        var step = Simd.Reserve(ref stepBuffer, columns.Length);
        fit.Means.CopyTo(margins, 0);
        Lattice.SumOverSupersets(margins.AsSpan(0, design.Table.Length));
        for (var i = 0; i < added.Length; i++)
        {
            // Regress the new column on the old ones. What is left of it carries the information about its term.
            var term = (int)added[i].Lists.Mask;
            for (var j = 0; j < columns.Length; j++)
                step[j] = margins[columns[j] | term];
            information.Solve(step);
            var unexplained = margins[term];
            for (var j = 0; j < columns.Length; j++)
                unexplained -= step[j] * margins[columns[j] | term];
            if (!(unexplained > 1e-8 * margins[term]))
                continue;
            var excess = design.Table.Margins[term] - margins[term];
            var least = LeastChange(term, excess / unexplained, step);
            if (least > -1)
                gains[i] = Slack + (1 + Slack) * Curvature(least) * excess * excess / unexplained;
        }
    }

    /// <summary>φ(r)/r², which is ½ at 0 and 1 at −1.</summary>
    private static double Curvature(double r) => r > -1e-4 ? 0.5 - r : ((1 + r) * Math.Log(1 + r) - r) / (r * r);

    /// <summary>The least r over the cells that can hold anyone, or 0.</summary>
    [MethodImpl(Simd.Hot)]
    private double LeastChange(int term, double coefficient, ReadOnlySpan<double> regression)
    {
        var columns = design.Masks;
        changes.AsSpan().Clear();
        changes[term] = coefficient;
        for (var j = 0; j < columns.Length; j++)
            changes[columns[j]] -= coefficient * regression[j];
        Lattice.SumOverSubsets(changes.AsSpan(0, design.Table.Length));
        var r = changes.Vectors();
        var means = fit.Means.Vectors();
        var least = Vector<double>.Zero;
        for (var v = 0; v < r.Length; v++)
            least = Vector.MinNative(least, r[v] & Vector.AsVectorDouble(Vector.GreaterThan(means[v], default)));
        var lowest = 0.0;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
            lowest = Math.Min(lowest, least[lane]);
        return lowest;
    }
}
