using System.Numerics;
using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>
/// A reusable positive semi-definite system A, factored in place as L D Lᵀ. A column that depends on earlier ones is
/// set aside instead of failing, so the same factorisation gives ranks and null spaces.
/// </summary>
/// <remarks>
/// The outer-product form, without pivoting (Golub and Van Loan 2013). For each j in turn, the pivot is d_j = a_jj, and
/// a_ik ← a_ik − a_ji a_jk / d_j for k ≥ i > j. The upper triangle is left holding D Lᵀ. For a column that is set
/// aside, 1/d_j is taken as 0.
/// </remarks>
public sealed class SymmetricSystem
{
    private double[] entries = [];
    private double[] inversePivots = [];
    private int stride;

    /// <summary>The number of rows and columns.</summary>
    public int Size { get; private set; }

    /// <summary>Starts a new matrix of zeros.</summary>
    public void Reset(int size)
    {
        Size = size;
        stride = Simd.Padded(size);
        Simd.Reserve(ref entries, size * stride).Clear();
        Simd.Reserve(ref inversePivots, size);
    }

    /// <summary>
    /// Row i, padded with zeros to a multiple of eight. Only the diagonal and what lies right of it are read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int i) => entries.AsSpan(i * stride, stride);

    /// <summary>Adds w·v vᵀ.</summary>
    [MethodImpl(Simd.Hot)]
    public void AddOuterProduct(ReadOnlySpan<double> v, double w)
    {
        for (var i = 0; i < Size; i++)
        {
            var row = Row(i);
            for (var j = i; j < Size && v[i] != 0; j++)
                row[j] += w * v[i] * v[j];
        }
    }

    /// <summary>Sets column j aside, so that every solution is 0 there. Call it after filling the matrix.</summary>
    internal void Freeze(int j) => Row(j)[j] = double.NegativeInfinity;

    /// <summary>
    /// Factors the matrix, setting aside each column whose pivot is at most <paramref name="tolerance"/> times its
    /// diagonal.
    /// </summary>
    /// <returns>How many columns were set aside, not counting the frozen ones.</returns>
    [MethodImpl(Simd.Hot)]
    public int Factor(double tolerance)
    {
        var size = Size;
        var deficiency = 0;

        // Until column j is reached, inversePivots[j] keeps its original diagonal.
        for (var j = 0; j < size; j++)
            inversePivots[j] = entries[j * stride + j];
        for (var j = 0; j < size; j++)
        {
            var pivot = entries[j * stride + j];
            var diagonal = inversePivots[j];
            var isIndependent = pivot > tolerance * diagonal && pivot > 0;
            if (!isIndependent)
            {
                var isFrozen = double.IsNegativeInfinity(diagonal);
                deficiency += isFrozen ? 0 : 1;
                inversePivots[j] = 0;
                continue;
            }

            var inversePivot = 1 / pivot;
            inversePivots[j] = inversePivot;
            Eliminate(j, inversePivot);
        }
        return deficiency;
    }

    /// <summary>Whether <see cref="Factor"/> set column j aside.</summary>
    public bool IsSetAside(int j) => inversePivots[j] == 0;

    /// <summary>Replaces b with a solution x of A x = b, after <see cref="Factor"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public void Solve(Span<double> b)
    {
        // Solve L y = b, and then D Lᵀ x = y.
        b = b[..Size];
        for (var j = 0; j < b.Length; j++)
        {
            var multiple = b[j] * inversePivots[j];
            if (multiple == 0)
                continue;
            var row = Row(j)[..b.Length];
            for (var i = j + 1; i < b.Length; i++)
                b[i] -= row[i] * multiple;
        }
        SubstituteBack(b, b.Length);
    }

    /// <summary>
    /// gᵀ A⁻¹ g, after <see cref="Factor"/>: the variance of a function with gradient g, when A is the information.
    /// </summary>
    public double InverseForm(ReadOnlySpan<double> g)
    {
        var solution = g[..Size].ToArray();
        Solve(solution);
        return g[..Size].Dot(solution);
    }

    /// <summary>Entry (j, j) of A⁻¹, after <see cref="Factor"/>.</summary>
    public double InverseDiagonal(int j)
    {
        var unit = new double[Size];
        unit[j] = 1;
        return InverseForm(unit);
    }

    /// <summary>
    /// Writes the x with A x = 0 that is 1 at column j, which was set aside, and 0 at the other such columns.
    /// </summary>
    internal void NullVector(int j, Span<double> x)
    {
        x[..Size].Clear();
        x[j] = 1;
        SubstituteBack(x[..Size], j);
    }

    /// <summary>Takes row j from each later row. <see cref="Reset"/> made room for all that this reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Eliminate(int j, double inversePivot)
    {
        var (width, lanes) = ((nuint)stride, (nuint)Vector<double>.Count);
        var end = ((nuint)Size + lanes - 1) / lanes * lanes;
        ref var pivotRow = ref entries[j * stride];
        ref var row = ref pivotRow;
        for (var i = (nuint)j + 1; i < (nuint)Size; i++)
        {
            row = ref Unsafe.Add(ref row, width);
            var multiplier = new Vector<double>(-Unsafe.Add(ref pivotRow, i) * inversePivot);
            for (var at = i / lanes * lanes; at < end; at += lanes)
            {
                var above = Vector.LoadUnsafe(ref pivotRow, at);
                Vector.MultiplyAddEstimate(multiplier, above, Vector.LoadUnsafe(ref row, at)).StoreUnsafe(ref row, at);
            }
        }
    }

    /// <summary>Solves D Lᵀ x = y in place, for the entries before <paramref name="end"/>.</summary>
    [MethodImpl(Simd.Hot)]
    private void SubstituteBack(Span<double> x, int end)
    {
        for (var j = end - 1; j >= 0; j--)
        {
            var row = Row(j)[..x.Length];
            var sum = x[j];
            // From the far end, so that the newest unknown is needed last.
            for (var i = x.Length - 1; i > j; i--)
                sum -= row[i] * x[i];
            x[j] = inversePivots[j] == 0 ? 0 : sum * inversePivots[j];
        }
    }
}
