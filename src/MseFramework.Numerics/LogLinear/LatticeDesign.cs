using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>
/// Plain terms on one stratum, with no matrix at all. With terms and histories as bit masks, X β is a sum over subsets,
/// Xᵀ v a sum over supersets, and entry (s, t) of Xᵀ W X is the margin of w at s | t.
/// </summary>
internal sealed class LatticeDesign(CountTable table) : Design(table)
{
    private int[] masks = [];

    [MethodImpl(Simd.Hot)]
    public override void Build(ReadOnlySpan<Term> terms)
    {
        Parameters = terms.Length + 1;
        Simd.Reserve(ref masks, Parameters);
        Table.Exposure.CopyTo(Scale, 0);
        (masks[0], Columns) = (0, 1);
        foreach (var term in terms)
        {
            if (Table.Margins[term.Lists.Mask] > 0)
                masks[Columns++] = (int)term.Lists.Mask;
            else
                RuleOut(0, term.Lists);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Predict(ReadOnlySpan<double> beta, double[] cells)
    {
        cells.AsSpan().Clear();
        for (var j = 0; j < Columns; j++)
            cells[masks[j]] += beta[j];
        Lattice.SumOverSubsets(cells.AsSpan(0, Table.Length));
    }

    [MethodImpl(Simd.Hot)]
    public override void Project(double[] cells, Span<double> totals)
    {
        Lattice.SumOverSupersets(cells.AsSpan(0, Table.Length));
        for (var j = 0; j < Columns; j++)
            totals[j] = cells[masks[j]];
    }

    [MethodImpl(Simd.Hot)]
    public override void Gram(double[] weights, SymmetricSystem gram)
    {
        Lattice.SumOverSupersets(weights.AsSpan(0, Table.Length));
        var terms = masks.AsSpan(0, Columns);
        for (var i = 0; i < terms.Length; i++)
        {
            var row = gram.Row(i)[..terms.Length];
            for (int j = i, mask = terms[i]; j < terms.Length; j++)
                row[j] = weights[mask | terms[j]];
        }
    }

    public override IEnumerable<(string Name, int Column)> Describe(ImmutableArray<Term> terms) =>
        terms.Select(term => (term.NameIn(Table.Data), Array.IndexOf(masks, (int)term.Lists.Mask, 0, Columns)));
}
