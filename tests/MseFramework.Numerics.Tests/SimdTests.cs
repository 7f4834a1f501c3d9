using System.Numerics;

namespace MseFramework.Numerics.Tests;

public class SimdTests
{
    [Fact]
    public void The_exponential_agrees_with_the_runtime()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 20_000; trial++)
        {
            var x = (2 * random.NextDouble() - 1) * (trial % 2 == 0 ? 700 : 2);
            Assert.Equal(1, Simd.Exp(new Vector<double>(x))[0] / Math.Exp(x), 1e-15);
        }
    }

    [Theory]
    [InlineData(-701)]
    [InlineData(-1e300)]
    [InlineData(double.NegativeInfinity)]
    public void The_exponential_of_a_very_low_number_is_zero(double x) => Assert.Equal(0, Simd.Exp(new Vector<double>(x))[0]);
}
