using System.Text.Json.Nodes;

namespace MseFramework.Plugins.Bayesian;

internal sealed record BayesThresholdOptions
{
    [Description("A pair is kept if its posterior mean is at least this many standard deviations from 0.")]
    [Range(0.0, double.MaxValue)]
    public double Threshold { get; init; } = 2;

    [Description("The cap on the draws of each chain.")]
    [Range(100, int.MaxValue)]
    public int MaxDraws { get; init; } = 100_000;
}

/// <summary>
/// The two passes of Silverman (2020): sample with every pair, drop those whose |posterior mean| / posterior standard
/// deviation is below the threshold, and sample again.
/// </summary>
[Estimator("bayes-threshold")]
internal sealed class BayesThresholdEstimator : Estimator<BayesThresholdOptions>
{
    private const int MostLists = 12;

    public override EstimatorInfo Info { get; } = new(
        "A Bayesian log-linear model with a prior on every pair, " +
        "fitted again with only the pairs that stand clear of zero.",
        "Silverman (2020)")
    {
        MergesAbove = 8,
        ExampleOptions = "{max-draws: 300}",
        References =
        [
            new(["Silverman, B. W."], 2020,
                "Multiple-systems analysis for the quantification of modern slavery: classical and " +
                "Bayesian approaches")
            {
                Source = "Journal of the Royal Statistical Society, Series A",
                Volume = "183",
                Pages = "691–736",
                Doi = "10.1111/rssa.12505",
            },
        ],
    };

    protected override Binding Bind(Dataset data, BayesThresholdOptions options)
    {
        if (data.Lists.Length is >= 3 and <= MostLists)
            return new ThresholdFitter(data.Dense(), options);
        var cure = data.Lists.Length > MostLists ? " Join small lists with 'merge' under 'data'." : "";
        return new NotApplicable($"It takes 3 to {MostLists} lists, and the data have {data.Lists.Length}.{cure}");
    }

    private sealed class ThresholdFitter(Dataset data, BayesThresholdOptions options) : Fitter(data)
    {
        private const int FewestDraws = 2500;
        private const double NearThreshold = 0.06;
        private const double MostUnderstated = 1.2;

        public override Outcome Fit(FitRequest request)
        {
            var data = Data.WithCounts(request.Counts.Span);
            var lists = data.AllLists.Members().Select(list => ListSet.Of(list)).ToList();
            var mains = Model.Of(lists.Select(list => new Term(list)));
            // The flat priors give a proper posterior only if independent lists have a maximum.
            if (new LogLinearFitter(data).Fit(request with { Model = mains }) is NoEstimate failure)
                return failure;

            var filled = lists.FindAll(list => data.Margin(list) > 0);
            var pairs = (from a in filled from b in filled where a.Mask < b.Mask select a | b).ToList();
            var firstRequest = request with { Seed = request.Seed.Child("all pairs") };
            var (firstSample, firstParameters) = Sample(data, filled, pairs, firstRequest);
            var ratios = firstParameters.TakeLast(pairs.Count)
                .Select(pair => Math.Abs(pair.Estimate!.Value / pair.StandardError!.Value))
                .ToList();

            var kept = pairs.Where((_, i) => ratios[i] >= options.Threshold).ToList();
            var (sample, parameters) = Sample(data, filled, kept, request);

            var names = pairs.ConvertAll(pair => data.NameOf(pair, ":"));
            var rows = names.Select((name, i) => new JsonObject
            {
                ["term"] = name,
                ["standardDeviationsFromZero"] = ratios[i],
            });
            var estimate = sample.ToEstimate(request.Level, new() { ["pairs"] = new JsonArray([.. rows]) });
            var model = Model.Of([.. mains.Terms, .. kept.Select(pair => new Term(pair))]);
            return estimate with
            {
                Model = model,
                Implies = model,
                Parameters = parameters,
                Assumptions =
                [
                    "The total assumes that there is no interaction of three lists or more, nor of any pair dropped.",
                    "The priors were flat on the intercept and the main effects, and standard normal on each pair.",
                    FormattableString.Invariant(
                        $"Pairs within {options.Threshold} posterior standard deviations of 0 were dropped."),
                ],
                Notices =
                [
                    .. estimate.Notices,
                    .. NoticesAboutPairs(firstSample.Convergence, names, ratios),
                    .. NoticesAboutWidth(estimate.Population - data.Total, estimate.StandardError!.Value),
                ],
            };
        }

        /// <summary>The paper's total is n + E f0, whose spread leaves out the Poisson variance of f0 itself.</summary>
        private static IEnumerable<Notice> NoticesAboutWidth(double unseen, double standardError)
        {
            if (Math.Sqrt(1 + unseen / (standardError * standardError)) > MostUnderstated)
            {
                yield return new("expected-unseen-only",
                    "The interval is too narrow here: as in the paper, it leaves out chance in the number unseen",
                    "That matters when most people are seen. Quote another method's interval.");
            }
        }

        private IEnumerable<Notice> NoticesAboutPairs(Convergence convergence, List<string> names, List<double> ratios)
        {
            if (!convergence.HasMixed)
            {
                yield return new("selection-chains-not-mixed",
                    $"The chains that chose the pairs have not mixed; raise the option 'max-draws'")
                { Weakness = Weakness.Unsettled };
            }
            var borderline = names.Where((_, i) => Math.Abs(ratios[i] - options.Threshold) < NearThreshold).ToList();
            if (options.Threshold > 0 && borderline.Count > 0)
            {
                yield return new("pair-near-threshold",
                    $"A pair is so near the threshold that another seed may decide otherwise: " +
                    $"{string.Join(", ", borderline)}");
            }
        }

        /// <returns>The draws of the total, and each coefficient's posterior mean and standard deviation.</returns>
        private (PosteriorSample Sample, List<Parameter> Parameters) Sample(
            Dataset data, List<ListSet> mains, List<ListSet> pairs, FitRequest request)
        {
            ListSet[] terms = [default, .. mains, .. pairs];
            var laplace = new PoissonPosterior(data, terms).Laplace();
            var chains = new HamiltonianChain[Sampling.Chains];
            var sample = Sampling.Run(Start, request, FewestDraws, options.MaxDraws);
            return (sample, [.. terms.Select(ParameterOf)]);

            IChain Start(int chain)
            {
                // A posterior is also a workspace, so each chain has its own.
                chains[chain] = new(new PoissonPosterior(data, terms), laplace, request.Seed.Child(chain));
                return chains[chain];
            }

            Parameter ParameterOf(ListSet term, int j)
            {
                var name = j == 0 ? "(intercept)" : data.NameOf(term, ":");
                var shift = chains.Average(chain => chain.MeanShift(j));
                var squaredShift = chains.Average(chain => chain.MeanSquaredShift(j));
                return new(name, laplace.Mode[j] + shift, Math.Sqrt(squaredShift - shift * shift)) { Scale = "log" };
            }
        }
    }
}
