using MathNet.Numerics.Distributions;
using MseFramework.Specs;

namespace MseFramework.Pipelines;

/// <summary>The intervals that follow from a standard error.</summary>
internal static class NormalIntervals
{
    /// <summary>The z with <paramref name="level"/> of a standard normal between −z and z.</summary>
    public static double Z(double level) => -Normal.InvCDF(0, 1, (1 - level) / 2);

    /// <param name="method">The kind wanted. Log-normal stands in if that is null or undefined, and Wald if nobody is unseen.</param>
    /// <param name="observed">The people seen.</param>
    /// <param name="population">The estimate.</param>
    /// <param name="error">The standard error about the actual size: se² = Var(estimate of E f0) + f0.</param>
    /// <param name="reported">The standard error under the spec's <c>variance</c>.</param>
    /// <param name="level">The coverage.</param>
    public static Interval Of(IntervalMethod? method, double observed, double population, double error, double reported, double level)
    {
        var (unseen, z) = (population - observed, Z(level));
        if (method == IntervalMethod.Wald || unseen <= 0)
            return new(Math.Max(observed, population - z * reported), population + z * reported, level, "wald");
        var (name, spread) = method == IntervalMethod.LogWald && error * error > unseen
            ? ("log-wald", Math.Sqrt(error * error - unseen) / unseen)
            : ("log-normal", Math.Sqrt(Math.Log(1 + Math.Pow(reported / unseen, 2))));
        return new(observed + unseen * Math.Exp(-z * spread), observed + unseen * Math.Exp(z * spread), level, name);
    }
}
