using System.Runtime.CompilerServices;

namespace MseFramework.Plugins.Bayesian;

/// <summary>
/// The two margins of the joint posterior in <see cref="GraphLikelihoods"/>: p(f0 | y) = Σ_G p(G, f0 | y) for the
/// number unseen, and p(G | y) = Σ_f0 p(G, f0 | y) for the graph (Madigan and York 1997).
/// </summary>
internal sealed class GraphPosterior
{
    // The grid has every whole number up to twice this, and then steps of one part in this.
    private const double Resolution = 20_000;

    // On the log scale: terms this far below the reference are dropped, and one this far above takes its place.
    private const double Negligible = 45;
    private const double RescaleAbove = 100;

    private readonly double seen;
    private readonly double[] unseen;
    private readonly double[] cumulative;

    public GraphPosterior(
        Dataset data, List<DecomposableGraph> graphs, double mostUnseen, CancellationToken cancellation)
    {
        seen = data.Total;
        unseen = GridUpTo(mostUnseen);
        GraphChances = new double[graphs.Count];
        var likelihoods = new GraphLikelihoods(data, unseen);
        var pointWeights = new double[unseen.Length];

        // Weights are kept relative to a log posterior near the highest, so that they neither overflow nor vanish.
        var bounds = new double[Vectors.Padded(likelihoods.Blocks)];
        var reference = graphs.Max(graph => likelihoods.Bound(graph, bounds));
        for (var g = 0; g < graphs.Count; g++)
        {
            cancellation.ThrowIfCancellationRequested();
            likelihoods.Bound(graphs[g], bounds);
            for (var block = 0; block < likelihoods.Blocks; block++)
            {
                if (bounds[block] > reference - Negligible)
                    AddBlock(g, block);
            }
        }

        var total = GraphChances.Sum();
        for (var g = 0; g < graphs.Count; g++)
            GraphChances[g] /= total;
        cumulative = new double[unseen.Length];
        for (var i = 0; i < cumulative.Length; i++)
            cumulative[i] = pointWeights[i] / total + CumulativeBefore(i);

        [MethodImpl(Vectors.FullyOptimised)]
        void AddBlock(int g, int block)
        {
            var graph = graphs[g];
            var last = likelihoods.LastPointOf(block);
            for (var i = GraphLikelihoods.FirstPointOf(block); i <= last; i++)
            {
                var logPosterior = likelihoods.LogPosterior(graph, i);
                if (logPosterior > reference + RescaleAbove)
                {
                    var factor = Math.Exp(reference - logPosterior);
                    Scale(pointWeights, factor);
                    Scale(GraphChances, factor);
                    reference = logPosterior;
                }
                if (logPosterior > reference - Negligible)
                {
                    // A point stands for every whole number up to the next.
                    var weight = StepAt(unseen[i]) * Math.Exp(logPosterior - reference);
                    pointWeights[i] += weight;
                    GraphChances[g] += weight;
                }
            }
        }
    }

    /// <summary>p(G | y), in the order of the graphs given.</summary>
    public double[] GraphChances { get; }

    /// <summary>The least total on the grid with at least this much of the posterior at or below it.</summary>
    public double Quantile(double share)
    {
        var found = Array.BinarySearch(cumulative, share);
        var point = found >= 0 ? found : ~found;
        return seen + unseen[Math.Min(unseen.Length - 1, point)];
    }

    public double StandardDeviation()
    {
        var chances = cumulative.Select((sum, i) => sum - CumulativeBefore(i)).ToList();
        var mean = chances.Zip(unseen, (chance, f0) => chance * f0).Sum();
        var variance = chances.Zip(unseen, (chance, f0) => chance * (f0 - mean) * (f0 - mean)).Sum();
        return Math.Sqrt(Math.Max(0, variance));
    }

    private static double[] GridUpTo(double mostUnseen)
    {
        var grid = new List<double>();
        for (var f0 = 0.0; f0 <= mostUnseen; f0 += StepAt(f0))
            grid.Add(f0);
        return [.. grid];
    }

    private static double StepAt(double f0) => Math.Max(1, Math.Floor(f0 / Resolution));

    private static void Scale(Span<double> weights, double factor)
    {
        foreach (ref var weight in weights)
            weight *= factor;
    }

    private double CumulativeBefore(int point) => point > 0 ? cumulative[point - 1] : 0;
}
