using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using static MseFramework.Plugins.Bayesian.Vectors;
using Lanes = System.Numerics.Vector<double>;

namespace MseFramework.Plugins.Bayesian;

/// <summary>
/// The log posterior of any decomposable graph G and number unseen f0 on a grid, up to a constant (Madigan and York
/// 1997). With N = n + f0, equal prior weight on the graphs and p(N) ∝ 1/N, it is
/// ln(N!/f0!) − ln N + Σ_cliques ln Ψ_C(f0) − Σ_separators ln Ψ_S(f0).
/// </summary>
/// <remarks>Ψ depends on the graph only through the set of lists, so each set's is worked out once.</remarks>
internal sealed class GraphLikelihoods
{
    private const int BlockLength = 256;

    // The row of the empty set, which holds the terms that all graphs share.
    private const int Shared = 0;

    private readonly double[] unseen;

    // ln Ψ, by set of lists and grid point.
    private readonly double[][] rows;

    // By set of lists and block: the row at the block's ends, and how far it strays from the chord between them.
    private readonly double[][] firsts;
    private readonly double[][] lasts;
    private readonly double[][] chordErrors;

    /// <param name="data">The table.</param>
    /// <param name="unseen">The grid of f0.</param>
    public GraphLikelihoods(Dataset data, double[] unseen)
    {
        this.unseen = unseen;
        Blocks = (unseen.Length + BlockLength - 1) / BlockLength;
        var seen = data.Total;
        var logFactorials = Array.ConvertAll(unseen, f0 => SpecialFunctions.GammaLn(seen + f0 + 1));
        rows = new double[1 << data.Lists.Length][];
        rows[Shared] =
            [.. unseen.Select((f0, i) => logFactorials[i] - SpecialFunctions.GammaLn(f0 + 1) - Math.Log(seen + f0))];
        for (var set = 1; set < rows.Length; set++)
            rows[set] = LogMarginalLikelihood(data, set, logFactorials);
        firsts = Array.ConvertAll(rows, row => ByBlock(block => row[FirstPointOf(block)]));
        lasts = Array.ConvertAll(rows, row => ByBlock(block => row[LastPointOf(block)]));
        chordErrors = Array.ConvertAll(rows, row => ByBlock(block => ChordErrorOf(row, block)));
    }

    /// <summary>The grid is cut into this many blocks, so that those of no weight can be skipped whole.</summary>
    public int Blocks { get; }

    public static int FirstPointOf(int block) => block * BlockLength;

    public int LastPointOf(int block) => Math.Min(unseen.Length, (block + 1) * BlockLength) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogPosterior(DecomposableGraph graph, int point)
    {
        var sum = rows[Shared][point];
        foreach (var clique in graph.Cliques)
            sum += rows[clique][point];
        foreach (var separator in graph.Separators)
            sum -= rows[separator][point];
        return sum;
    }

    /// <summary>No point of a block has a higher log posterior than its higher end plus every row's error.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="bounds">Receives that bound for each block. Its length is a whole number of vectors.</param>
    /// <returns>The highest log posterior at the start of any block.</returns>
    [MethodImpl(FullyOptimised)]
    public double Bound(DecomposableGraph graph, double[] bounds)
    {
        var highest = new Lanes(double.NegativeInfinity);
        for (var at = 0; at < bounds.Length; at += Lanes.Count)
        {
            var first = new Lanes(firsts[Shared], at);
            var last = new Lanes(lasts[Shared], at);
            var error = new Lanes(chordErrors[Shared], at);
            foreach (var clique in graph.Cliques)
            {
                first += new Lanes(firsts[clique], at);
                last += new Lanes(lasts[clique], at);
                error += new Lanes(chordErrors[clique], at);
            }
            foreach (var separator in graph.Separators)
            {
                first -= new Lanes(firsts[separator], at);
                last -= new Lanes(lasts[separator], at);
                error += new Lanes(chordErrors[separator], at);
            }
            (Vector.MaxNative(first, last) + error).CopyTo(bounds, at);
            highest = Vector.MaxNative(highest, first);
        }
        var overall = highest[0];
        for (var lane = 1; lane < Lanes.Count; lane++)
            overall = Math.Max(overall, highest[lane]);
        return overall;
    }

    /// <summary>
    /// ln Ψ_A = Σ_cells [ln Γ(a + y) − ln Γ(a)] − ln Γ(1 + N): the Dirichlet-multinomial likelihood of the table summed
    /// down to the lists A, with prior weight a = 2^−|A| a cell. The unseen join the all-zero cell.
    /// </summary>
    [MethodImpl(FullyOptimised)]
    private double[] LogMarginalLikelihood(Dataset data, int set, double[] logFactorials)
    {
        var priorWeight = Math.Pow(2, -int.PopCount(set));
        var margin = new double[set + 1];
        for (var i = 0; i < data.Cells.Length; i++)
            margin[(int)data.Cells[i].On.Mask & set] += data.Counts[i];

        var logGammaOfPrior = SpecialFunctions.GammaLn(priorWeight);
        var otherCells = margin.Skip(1).Sum(y => SpecialFunctions.GammaLn(priorWeight + y) - logGammaOfPrior);
        var constant = otherCells - logGammaOfPrior;
        var row = new double[unseen.Length];
        for (var i = 0; i < row.Length; i++)
        {
            // The three terms in x are ln Γ(x), by Stirling's series.
            var x = priorWeight + margin[0] + unseen[i];
            row[i] = constant + Poisson.Remainder(x) + (x - 1) * Math.Log(x) - x - logFactorials[i];
        }
        return row;
    }

    // The last block fills up the last vector.
    private double[] ByBlock(Func<int, double> value) =>
        [.. Enumerable.Range(0, Padded(Blocks)).Select(block => value(Math.Min(block, Blocks - 1)))];

    [MethodImpl(FullyOptimised)]
    private double ChordErrorOf(double[] row, int block)
    {
        var first = FirstPointOf(block);
        var last = LastPointOf(block);
        var slope = (row[last] - row[first]) / (last - first);
        var largest = 0.0;
        for (var i = first + 1; i < last; i++)
            largest = double.MaxNative(largest, Math.Abs(row[i] - row[first] - slope * (i - first)));
        return largest;
    }
}
