using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>Any terms on any number of strata, as a matrix stored by sparse rows.</summary>
internal sealed class GeneralDesign(CountTable table, Heterogeneity? heterogeneity = null) : Design(table)
{
    private readonly TermCoding coding = new(table.Data);
    private readonly List<CodedColumn> finite = [], infinite = [];
    private readonly List<int> inStratum = [];
    private readonly int[] rowStarts = new int[table.Length + 1];
    private readonly double[] ones = table.NewVector();
    private readonly SymmetricSystem structure = new();
    private int[] columnOf = new int[64];
    private double[] valueOf = new double[64];

    /// <summary>The columns of the heterogeneity to use. They follow those of the terms.</summary>
    public int[] Extras { get; set; } = [];

    public override void Build(ReadOnlySpan<Term> terms)
    {
        Table.Exposure.CopyTo(Scale, 0);
        finite.Clear();
        infinite.Clear();
        foreach (var term in terms)
        {
            foreach (var column in coding.ColumnsOf(term))
            {
                // An empty baseline rules cells out too, or the answer would depend on which level comes first.
                var isEmpty = RuleOutIfEmpty(column);
                if (!TermCoding.IsLeftOut(column, terms))
                    (isEmpty ? infinite : finite).Add(column);
            }
        }

        // Strata that do not occur make some columns redundant whatever the counts, and those are no parameters.
        var kept = finite.Count;
        finite.AddRange(infinite);
        FillRows();
        Parameters = Table.Data.Factors.IsEmpty ? Columns : Rank();
        finite.RemoveRange(kept, infinite.Count);
        if (infinite.Count > 0)
            FillRows();
    }

    [MethodImpl(Simd.Hot)]
    public override void Predict(ReadOnlySpan<double> beta, double[] cells)
    {
        for (var cell = 0; cell < Table.Length; cell++)
        {
            var sum = 0.0;
            for (var at = rowStarts[cell]; at < rowStarts[cell + 1]; at++)
                sum += valueOf[at] * beta[columnOf[at]];
            cells[cell] = sum;
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Project(double[] cells, Span<double> totals)
    {
        totals[..Columns].Clear();
        for (var cell = 0; cell < Table.Length; cell++)
        {
            for (var at = rowStarts[cell]; at < rowStarts[cell + 1]; at++)
                totals[columnOf[at]] += valueOf[at] * cells[cell];
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Gram(double[] weights, SymmetricSystem gram)
    {
        for (var cell = 0; cell < Table.Length; cell++)
        {
            for (int at = rowStarts[cell], end = rowStarts[cell + 1]; at < end && weights[cell] != 0; at++)
            {
                var row = gram.Row(columnOf[at]);
                var weight = weights[cell] * valueOf[at];
                for (var other = at; other < end; other++)
                    row[columnOf[other]] += weight * valueOf[other];
            }
        }
    }

    /// <summary>Adds a multiple of one row of X.</summary>
    public void AddRow(int cell, double multiple, Span<double> sum)
    {
        for (var at = rowStarts[cell]; at < rowStarts[cell + 1]; at++)
            sum[columnOf[at]] += multiple * valueOf[at];
    }

    public override IEnumerable<(string Name, int Column)> Describe(ImmutableArray<Term> terms)
    {
        var ofTerms =
            from column in terms.SelectMany(coding.ColumnsOf)
            where finite.Contains(column) || (infinite.Contains(column) && column.Masks.Any(masks => masks.Length > 0))
            select (column.Name, finite.Contains(column) ? finite.IndexOf(column) + 1 : -1);
        return ofTerms.Concat(Extras.Select((extra, e) => (heterogeneity!.NameOf(extra), finite.Count + 1 + e)));
    }

    private bool RuleOutIfEmpty(CodedColumn column)
    {
        for (var s = 0; s < column.Masks.Length; s++)
        {
            foreach (var lists in column.Masks[s])
            {
                if (Table.Margins[s * Table.Histories + (int)lists.Mask] > 0)
                    return false;
            }
        }
        for (var s = 0; s < column.Masks.Length; s++)
        {
            foreach (var lists in column.Masks[s])
                RuleOut(s, lists);
        }
        return true;
    }

    [MethodImpl(Simd.Hot)]
    private void FillRows()
    {
        Columns = finite.Count + 1 + Extras.Length;
        var (cell, length) = (0, 0);
        for (var s = 0; s < Table.Data.Strata.Length; s++)
        {
            inStratum.Clear();
            for (var j = 0; j < finite.Count; j++)
            {
                if (finite[j].Masks[s].Length > 0)
                    inStratum.Add(j);
            }
            for (var history = 0UL; history < (ulong)Table.Histories; history++)
            {
                Append(ref length, 0, 1);
                foreach (var j in inStratum)
                {
                    var value = 0;
                    foreach (var lists in finite[j].Masks[s])
                        value += new ListSet(history).Includes(lists) ? 1 : 0;
                    if (value != 0)
                        Append(ref length, j + 1, value);
                }
                for (var e = 0; e < Extras.Length; e++)
                    Append(ref length, finite.Count + 1 + e, heterogeneity!.Value(Extras[e], new ListSet(history).Count));
                rowStarts[++cell] = length;
            }
        }
    }

    private void Append(ref int length, int column, double value)
    {
        if (length == columnOf.Length)
        {
            Array.Resize(ref columnOf, 2 * length);
            Array.Resize(ref valueOf, 2 * length);
        }
        (columnOf[length], valueOf[length]) = (column, value);
        length++;
    }

    private int Rank()
    {
        ones.AsSpan().Fill(1);
        structure.Reset(Columns);
        Gram(ones, structure);
        return Columns - structure.Factor(Existence.RankTolerance);
    }
}
