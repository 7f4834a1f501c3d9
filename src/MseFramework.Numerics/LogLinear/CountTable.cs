namespace MseFramework.Numerics;

/// <summary>One count vector laid out for the kernels: history h of stratum s is at s·2^k + h, the unobserved h = 0 included.</summary>
internal sealed class CountTable
{
    private readonly double added;

    /// <param name="data">Gives the lists and the strata.</param>
    /// <param name="added">A constant for every observable cell.</param>
    public CountTable(Dataset data, double added)
    {
        (Data, this.added, Histories) = (data, added, 1 << data.Lists.Length);
        Length = data.Strata.Length * Histories;
        (Exposure, Counts, LogRates, StartWeights, Margins) = (NewVector(), NewVector(), NewVector(), NewVector(), NewVector());
        for (var s = 0; s < data.Strata.Length; s++)
            Exposure.AsSpan(s * Histories, Histories).Fill(data.Strata[s].Exposure ?? 1);
    }

    public Dataset Data { get; }

    public int Histories { get; }

    public int Length { get; }

    public double[] Exposure { get; }

    public double[] Counts { get; }

    /// <summary>ln(count / exposure), with a small stand-in for a count of zero.</summary>
    public double[] LogRates { get; }

    /// <summary>How much each of <see cref="LogRates"/> counts in the least-squares fit that starts the iteration.</summary>
    public double[] StartWeights { get; }

    /// <summary>Within each stratum, how many are on at least the lists of each history.</summary>
    public double[] Margins { get; }

    /// <summary>The people seen, without the added constant.</summary>
    public double Observed { get; private set; }

    /// <summary>The sum of <see cref="Counts"/>.</summary>
    public double Total => Observed + added * Data.Cells.Length;

    public double SaturatedLogLikelihood { get; private set; }

    public double[] NewVector() => new double[Simd.Padded(Length)];

    public void Load(ReadOnlySpan<double> counts)
    {
        const double StandIn = 0.1;
        var (observed, zeroWeight) = (0.0, StandIn * Math.Min(1, 32.0 / Histories));
        for (int start = 0, source = 0; start < Length; start += Histories)
        {
            var logStandIn = Math.Log(StandIn / Exposure[start]);
            for (var cell = start + 1; cell < start + Histories; cell++, source++)
            {
                observed += counts[source];
                var y = Counts[cell] = counts[source] + added;
                (LogRates[cell], StartWeights[cell]) = y > 0 ? (Math.Log(y / Exposure[cell]), y) : (logStandIn, zeroWeight);
            }
            Counts.AsSpan(start, Histories).CopyTo(Margins.AsSpan(start));
            Lattice.SumOverSupersets(Margins.AsSpan(start, Histories));
        }
        (Observed, SaturatedLogLikelihood) = (observed, Poisson.SaturatedLogLikelihood(Counts));
    }
}
