using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>
/// Plain terms on one stratum, with no matrix at all.
/// </summary>
/// <remarks>
/// X(h, t) is 1 when history h holds the lists of term t, and otherwise 0 (Chan, Silverman and Vincent 2021, equation
/// 2). So each product is one <see cref="Lattice"/> transform:
/// <code>
/// (X β)(h)        = Σ β(t) over t ⊆ h
/// (Xᵀ v)(t)       = Σ v(h) over h ⊇ t
/// (Xᵀ W X)(s, t)  = Σ w(h) over h ⊇ s ∪ t
/// </code>
/// </remarks>
internal sealed class LatticeDesign(CountTable table) : Design(table)
{
    private int[] masks = [];

    /// <summary>The lists of each column.</summary>
    public ReadOnlySpan<int> Masks => masks.AsSpan(0, Columns);

    [MethodImpl(Simd.Hot)]
    public override void Build(ReadOnlySpan<Term> terms)
    {
        Parameters = terms.Length + 1;
        Simd.Reserve(ref masks, Parameters);
        Table.Exposure.CopyTo(Scale, 0);
        masks[0] = 0;
        Columns = 1;
        foreach (var term in terms)
        {
            if (Table.Margins[term.Lists.Mask] > 0)
            {
                masks[Columns] = (int)term.Lists.Mask;
                Columns++;
            }
            else
            {
                RuleOut(0, term.Lists);
            }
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
            var mask = terms[i];
            for (var j = i; j < terms.Length; j++)
                row[j] = weights[mask | terms[j]];
        }
    }

    public override IEnumerable<(string Name, int Column)> Describe(ImmutableArray<Term> terms) =>
        terms.Select(term => (term.NameIn(Table.Data), Array.IndexOf(masks, (int)term.Lists.Mask, 0, Columns)));
}
