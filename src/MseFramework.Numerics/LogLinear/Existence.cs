using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>Decides, from which cells are zero, whether a model's likelihood has a maximum and whether that fixes the total.</summary>
/// <remarks>
/// The maximum fails to exist exactly when some direction c has X c = 0 on the positive cells, and X c ≤ 0 but not all 0 on the
/// zero cells: the dual of the linear program of Chan, Silverman and Vincent (2021), section 2.6. Such a c lies in the null space
/// of the positive rows. That space is usually empty, which settles the matter, and otherwise small, so the program is solved there.
/// </remarks>
internal sealed class Existence(CountTable table)
{
    public const double RankTolerance = 1e-9;

    private readonly SymmetricSystem gram = new();
    private readonly Cone cone = new();
    private readonly double[] scratch = table.NewVector();
    private double[] direction = [], rows = [], target = [], separator = [];
    private int[] cellOfRow = [];
    private bool[] redundant = [];

    /// <summary>The design's scale on the observable cells whose mean stays positive near the likelihood's supremum; else 0.</summary>
    public double[] Support { get; } = table.NewVector();

    /// <summary>Whether, without a maximum, the total can grow without bound at no cost in likelihood.</summary>
    public bool Diverges { get; private set; }

    /// <summary>Whether the estimate is the limit of fits in which some means of a stratified table fall to zero.</summary>
    public bool IsLimit { get; private set; }

    /// <summary>Whether column j depends on earlier ones over <see cref="Support"/>.</summary>
    public bool IsRedundant(int j) => redundant[j];

    [MethodImpl(Simd.Hot)]
    public Status Check(Design design)
    {
        design.Scale.CopyTo(Support, 0);
        for (var unobserved = 0; unobserved < table.Length; unobserved += table.Histories)
            Support[unobserved] = 0;
        Simd.Reserve(ref redundant, design.Columns).Clear();
        Diverges = IsLimit = false;

        var freedom = NullSpace(design, table.Counts);
        if (freedom == 0)
            return Status.Ok;
        var exists = !RemoveVanishingCells(design, freedom);
        // One small stratum in which a list holds everyone should not cost the others their estimate: its own unseen just fall to zero.
        var takesLimit = !exists && !Diverges && table.Data.Strata.Length > 1;
        var isFixed = NullSpace(design, Support) == 0 || FixesTotal(design, takesLimit);
        IsLimit = takesLimit && isFixed;
        return isFixed && (exists || takesLimit) ? Status.Ok : exists ? Status.NotIdentifiable : Status.NoEstimate;
    }

    /// <summary>Factors the Gram matrix of the rows where <paramref name="cells"/> is positive, and gives their nullity.</summary>
    [MethodImpl(Simd.Hot)]
    private int NullSpace(Design design, double[] cells)
    {
        for (var cell = 0; cell < scratch.Length; cell++)
            scratch[cell] = cells[cell] > 0 ? 1 : 0;
        gram.Reset(design.Columns);
        design.Gram(scratch, gram);
        return gram.Factor(RankTolerance);
    }

    private void PredictNullVector(Design design, int column)
    {
        gram.NullVector(column, Simd.Reserve(ref direction, design.Columns));
        design.Predict(direction, scratch);
    }

    /// <param name="design">Its Gram matrix over the support has just been factored.</param>
    /// <param name="looseCellsVanish">Whether an unobserved cell that the support does not fix is known to fall to zero.</param>
    private bool FixesTotal(Design design, bool looseCellsVanish)
    {
        var (anyLoose, anyLeft) = (false, false);
        for (var j = 0; j < design.Columns; j++)
        {
            if (!(redundant[j] = gram.IsSetAside(j)))
                continue;
            PredictNullVector(design, j);
            for (var unobserved = 0; unobserved < table.Length; unobserved += table.Histories)
            {
                var isLoose = design.Scale[unobserved] > 0 && Math.Abs(scratch[unobserved]) > 1e-7;
                anyLoose |= isLoose;
                design.Scale[unobserved] = isLoose && looseCellsVanish ? 0 : design.Scale[unobserved];
            }
        }
        for (var unobserved = 0; unobserved < table.Length; unobserved += table.Histories)
            anyLeft |= design.Scale[unobserved] > 0;
        return looseCellsVanish ? anyLeft : !anyLoose;
    }

    [MethodImpl(Simd.Hot)]
    private bool RemoveVanishingCells(Design design, int freedom)
    {
        var (zeros, all) = RowsInNullSpace(design, freedom);
        var sum = Simd.Reserve(ref target, freedom);
        Simd.Reserve(ref separator, freedom);
        for (var first = true; ; first = false)
        {
            // No such direction exists if and only if some strictly positive combination of the rows is zero (Stiemke's lemma).
            var generators = rows.AsSpan(0, zeros * freedom);
            sum.Clear();
            for (var row = 0; row < zeros; row++)
            {
                for (var d = 0; d < freedom; d++)
                    sum[d] -= generators[row * freedom + d];
            }
            if (cone.Contains(generators, sum, separator))
                return !first;
            for (var row = zeros; first && row < all && !Diverges; row++)
                Diverges = !cone.Contains(generators, rows.AsSpan(row * freedom, freedom), direction);

            var remaining = KeepLevelRows(zeros, freedom);
            if (remaining == zeros)
                return true;
            zeros = remaining;
        }
    }

    /// <summary>Writes the rows of the zero cells, and after them those of the unobserved cells, in a basis of the null space.</summary>
    [MethodImpl(Simd.Hot)]
    private (int Zeros, int All) RowsInNullSpace(Design design, int freedom)
    {
        Simd.Reserve(ref cellOfRow, table.Length);
        var zeros = 0;
        for (var cell = 0; cell < table.Length; cell++)
        {
            if (Support[cell] > 0 && table.Counts[cell] == 0)
                cellOfRow[zeros++] = cell;
        }
        var all = zeros;
        for (var unobserved = 0; unobserved < table.Length; unobserved += table.Histories)
        {
            if (design.Scale[unobserved] > 0)
                cellOfRow[all++] = unobserved;
        }

        Simd.Reserve(ref rows, all * freedom);
        for (int j = 0, d = 0; d < freedom; j++)
        {
            if (!gram.IsSetAside(j))
                continue;
            PredictNullVector(design, j);
            for (var row = 0; row < all; row++)
                rows[row * freedom + d] = Math.Abs(scratch[cellOfRow[row]]) < 1e-8 ? 0 : scratch[cellOfRow[row]];
            d++;
        }
        return (zeros, all);
    }

    /// <summary>Takes out of the support the cells that fall along the separating direction.</summary>
    [MethodImpl(Simd.Hot)]
    private int KeepLevelRows(int zeros, int freedom)
    {
        var kept = 0;
        for (var row = 0; row < zeros; row++)
        {
            var slope = 0.0;
            for (var d = 0; d < freedom; d++)
                slope += rows[row * freedom + d] * separator[d];
            if (slope < -1e-7)
            {
                Support[cellOfRow[row]] = 0;
                continue;
            }
            Array.Copy(rows, row * freedom, rows, kept * freedom, freedom);
            cellOfRow[kept++] = cellOfRow[row];
        }
        return kept;
    }
}
