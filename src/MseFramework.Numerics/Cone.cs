using System.Numerics;
using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>The linear program behind every existence check: is a target a non-negative combination of some generators?</summary>
/// <remarks>
/// Phase one of the simplex method on a dense tableau. The generators are expected to have entries near 1 in size. Most steps have length
/// zero, so an extra column nudges the target by an infinitesimal. That breaks every tie, cannot cycle, and favours large pivots.
/// </remarks>
internal sealed class Cone
{
    public const double Tolerance = 1e-9;

    private double[] tableau = [];
    private int stride;

    /// <param name="generators">One after another, each as long as the target.</param>
    /// <param name="target">The vector to reach.</param>
    /// <param name="separator">
    /// If it cannot be reached, receives u with u·target > 0 and u·g ≤ 0 for every generator (Farkas's lemma).
    /// </param>
    [MethodImpl(Simd.Hot)]
    public bool Contains(ReadOnlySpan<double> generators, ReadOnlySpan<double> target, Span<double> separator)
    {
        var (rows, columns) = (target.Length, generators.Length / target.Length);
        var last = columns + rows;
        stride = Simd.Padded(last + 2);
        Simd.Reserve(ref tableau, (rows + 1) * stride).Clear();
        var gains = Row(rows);
        for (var i = 0; i < rows; i++)
        {
            var row = Row(i);
            var sign = target[i] < 0 ? -1 : 1;
            for (var j = 0; j < columns; j++)
                gains[j] += row[j] = sign * generators[j * rows + i];
            gains[last] += row[last] = sign * target[i];
            // No whole-number combination of sines is zero, so nudges never tie.
            (row[last + 1], row[columns + i]) = (2 + Math.Sin(i), 1);
        }

        var reached = Tolerance * (1 + gains[last]);
        while (gains[last] > reached)
        {
            var entering = Entering(gains[..columns]);
            var leaving = entering < 0 ? -1 : Leaving(rows, entering, last);
            if (leaving < 0)
            {
                for (var i = 0; i < rows; i++)
                    separator[i] = (target[i] < 0 ? -1 : 1) * (gains[columns + i] + 1);
                return false;
            }
            Pivot(rows, leaving, entering);
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int i) => tableau.AsSpan(i * stride, stride);

    private static int Entering(ReadOnlySpan<double> gains)
    {
        var (best, steepest) = (-1, Tolerance);
        for (var j = 0; j < gains.Length; j++)
        {
            if (gains[j] > steepest)
                (best, steepest) = (j, gains[j]);
        }
        return best;
    }

    private int Leaving(int rows, int entering, int last)
    {
        var (best, shortest, shortestNudge) = (-1, double.PositiveInfinity, 0.0);
        for (var i = 0; i < rows; i++)
        {
            var row = Row(i);
            if (row[entering] <= Tolerance / rows)
                continue;
            var (step, nudge) = (row[last] / row[entering], row[last + 1] / row[entering]);
            if (step < shortest - Tolerance || (step <= shortest + Tolerance && nudge < shortestNudge))
                (best, shortest, shortestNudge) = (i, step, nudge);
        }
        return best;
    }

    [MethodImpl(Simd.Hot)]
    private void Pivot(int rows, int leaving, int entering)
    {
        var source = Row(leaving).Vectors();
        var inverse = 1 / Row(leaving)[entering];
        foreach (ref var entry in source)
            entry *= inverse;
        for (var i = 0; i <= rows; i++)
        {
            var multiple = Row(i)[entering];
            if (i == leaving || multiple == 0)
                continue;
            var target = Row(i).Vectors();
            for (var v = 0; v < target.Length; v++)
            {
                // Flushing residue to zero keeps it from ever being chosen as a pivot.
                var entry = target[v] - multiple * source[v];
                var isResidue = Vector.LessThan(Vector.Abs(entry), new Vector<double>(1e-12));
                target[v] = Vector.ConditionalSelect(isResidue, Vector<double>.Zero, entry);
            }
        }
    }
}
