using System.Numerics;

namespace MseFramework.Plugins.Classical;

/// <summary>The summaries of a table that the classical methods use, from one pass over its cells.</summary>
internal sealed class Captures
{
    public Captures(Dataset data, ReadOnlySpan<double> counts)
    {
        Lists = data.Lists;
        Sizes = new double[Lists.Length];
        Firsts = new double[Lists.Length];
        Frequencies = new double[Lists.Length + 1];
        var cells = data.Cells;
        for (var i = 0; i < counts.Length; i++)
        {
            var y = counts[i];
            if (y == 0)
                continue;
            var history = cells[i].On.Mask;
            Seen += y;
            SumOfYLogY += y == 1 ? 0 : y * Math.Log(y);
            Frequencies[BitOperations.PopCount(history)] += y;
            Firsts[BitOperations.TrailingZeroCount(history)] += y;
            for (; history != 0; history &= history - 1)
                Sizes[BitOperations.TrailingZeroCount(history)] += y;
        }
    }

    public Captures(Dataset data) : this(data, data.Counts.AsSpan())
    {
    }

    public ImmutableArray<string> Lists { get; }

    public double Seen { get; }

    /// <summary>How many each list holds.</summary>
    public double[] Sizes { get; }

    /// <summary>How many of those no earlier list holds.</summary>
    public double[] Firsts { get; }

    /// <summary>f[j] is the number of people on exactly j lists.</summary>
    public double[] Frequencies { get; }

    public double SumOfYLogY { get; }
}
