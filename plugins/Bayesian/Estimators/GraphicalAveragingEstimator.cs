using System.Text.Json.Nodes;

namespace MseFramework.Plugins.Bayesian;

internal sealed record GraphicalAveragingOptions
{
    [Description("The prior's upper bound on the number unseen. " +
        "By default 100 times the number seen, and at least 10,000.")]
    [Range(10.0, 1e15)]
    public double? MaxUnobserved { get; init; }
}

[Estimator("graphical-averaging")]
internal sealed class GraphicalAveragingEstimator : Estimator<GraphicalAveragingOptions>
{
    public override EstimatorInfo Info { get; } = new(
        "An exact Bayesian average over all decomposable graphs of dependence, for three to six lists.",
        "Madigan and York (1997)")
    {
        MergesAbove = 6,
        References =
        [
            new(["Madigan, D.", "York, J. C."], 1997,
                "Bayesian methods for estimation of the size of a closed population")
            {
                Source = "Biometrika",
                Volume = "84",
                Pages = "19–31",
                Doi = "10.1093/biomet/84.1.19",
            },
        ],
    };

    protected override Binding Bind(Dataset data, GraphicalAveragingOptions options)
    {
        if (data.Lists.Length is >= 3 and <= 6)
        {
            var mostUnseen = options.MaxUnobserved ?? Math.Max(10_000, 100 * data.Total);
            // The default is given as its rule, because its value would tell the number seen.
            var bound = options.MaxUnobserved is null
                ? "the greater of 10,000 and 100 times the number seen"
                : FormattableString.Invariant($"{Math.Floor(mostUnseen):N0}");
            return new GraphFitter(data, Math.Floor(mostUnseen), bound);
        }
        var cure = data.Lists.Length > 6 ? " Join small lists with 'merge' under 'data'." : "";
        return new NotApplicable($"It takes three to six lists, and the data have {data.Lists.Length}.{cure}");
    }

    private sealed class GraphFitter(Dataset data, double mostUnseen, string boundInWords) : Fitter(data)
    {
        private const int Draws = 4000;
        private const int GraphsShown = 10;

        private readonly Lazy<List<DecomposableGraph>> graphs = new(() => DecomposableGraph.All(data.Lists.Length));

        public override Outcome Fit(FitRequest request)
        {
            var data = Data.WithCounts(request.Counts.Span);
            if (Overlap.IsAbsent(data))
                return Overlap.Absent;
            var posterior = new GraphPosterior(data, graphs.Value, mostUnseen, request.Cancellation);
            var lower = posterior.Quantile((1 - request.Level) / 2);
            var upper = posterior.Quantile((1 + request.Level) / 2);
            var likeliest = graphs.Value
                .Zip(posterior.GraphChances, (graph, chance) => (Graph: graph, Chance: chance))
                .OrderByDescending(entry => entry.Chance)
                .Take(GraphsShown)
                .Select(entry => Describe(entry.Graph, entry.Chance));
            return new Estimate(posterior.Quantile(0.5))
            {
                StandardError = posterior.StandardDeviation(),
                Interval = new(lower, upper, request.Level, "credible") { IncludesSelection = true },
                Model = Model.Named($"average of {graphs.Value.Count:N0} graphs"),
                Draws = [.. Enumerable.Range(0, Draws).Select(i => posterior.Quantile((i + 0.5) / Draws))],
                Assumptions =
                [
                    "The total assumes that the dependence of the lists follows a decomposable graph, " +
                    "for the people on no list too.",
                    "The priors were equal on the graphs, Dirichlet on the cells with a total weight of 1 spread " +
                    $"evenly, and proportional to 1/N on the total, with the number unseen at most {boundInWords}.",
                ],
                Notices = [.. NoticesAbout(posterior, data.Total)],
                Details = new()
                {
                    ["graphs"] = (double)graphs.Value.Count,
                    ["maxUnobserved"] = mostUnseen,
                    ["likeliestGraphs"] = new JsonArray([.. likeliest]),
                },
            };
        }

        private JsonObject Describe(DecomposableGraph graph, double chance)
        {
            var cliques = graph.Cliques.Select(clique => Data.NameOf(new ListSet((ulong)clique), ":"));
            return new() { ["cliques"] = string.Join(" + ", cliques), ["probability"] = chance };
        }

        private IEnumerable<Notice> NoticesAbout(GraphPosterior posterior, double seen)
        {
            if (posterior.Quantile(0.999) > seen + 0.8 * mostUnseen)
            {
                yield return new("prior-bound-reached",
                    $"The posterior reaches the prior's upper bound of {mostUnseen:N0} unseen, " +
                    $"so that bound shapes the answer",
                    $"Raise the option 'max-unobserved'.")
                { Weakness = Weakness.Prior };
            }
            var completeGraph = graphs.Value.FindIndex(graph => graph.Cliques.Length == 1);
            if (posterior.GraphChances[completeGraph] > 0.5)
            {
                yield return new("complete-graph",
                    $"The likeliest graph joins all the lists",
                    $"It says nothing of the unseen, so the prior alone gives the total.")
                { Weakness = Weakness.Prior };
            }
        }
    }
}
