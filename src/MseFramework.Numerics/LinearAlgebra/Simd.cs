using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MseFramework.Numerics;

/// <summary>Arrays padded so that vector loops need no scalar tail, on any processor.</summary>
internal static class Simd
{
    /// <summary>
    /// Kernels skip the tiered compiler's slow first pass, because a whole run often ends before it would revisit them.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private const int WidestVector = 8;

    public static int Padded(int length) => (length + WidestVector - 1) / WidestVector * WidestVector;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Vectors(this double[] values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Vectors(this Span<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    /// <summary>exp x for x up to 700, within two units in the last place. It gives 0 below −700.</summary>
    /// <remarks>
    /// .NET's own is not inlined, and so runs unoptimised through the whole of a short run. With x = n ln 2 + r and
    /// |r| ≤ ½ ln 2, this is 2ⁿ times Taylor's series in r to degree 13.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // Adding 1.5 · 2^52 rounds to a whole number, and leaves that in the low bits.
        var rounder = new Vector<double>(6755399441055744);
        var shifted = x * 1.4426950408889634 + rounder;
        var n = shifted - rounder;
        // The first part of ln 2 ends in enough zeros for its product with n to be exact.
        var r = x - n * 0.6931471803691238 - n * 1.9082149292705877e-10;
        var square = r * r;
        var even = Step(Step(Step(new(1.0 / 479_001_600), 1.0 / 3_628_800), 1.0 / 40_320), 1.0 / 720);
        var odd = Step(Step(Step(new(1.0 / 6_227_020_800), 1.0 / 39_916_800), 1.0 / 362_880), 1.0 / 5040);
        even = Step(Step(even, 1.0 / 24), 0.5);
        odd = Step(Step(odd, 1.0 / 120), 1.0 / 6);
        var series = Vector<double>.One + (r + square * (even + r * odd));
        var power = Vector.AsVectorDouble((Vector.AsVectorInt64(shifted) + new Vector<long>(1023)) << 52);
        return Vector.AndNot(series * power, Vector.AsVectorDouble(Vector.LessThan(x, new Vector<double>(-700))));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector<double> Step(Vector<double> sum, double coefficient) =>
            Vector.MultiplyAddEstimate(sum, square, new(coefficient));
    }

    /// <summary>Makes room for this many items; the contents are lost if the array has to grow.</summary>
    public static Span<T> Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
            buffer = new T[Padded(length + Math.Min(length, 1024))];
        return buffer.AsSpan(0, length);
    }
}
