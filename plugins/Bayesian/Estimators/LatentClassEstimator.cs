namespace MseFramework.Plugins.Bayesian;

internal sealed record LatentClassOptions
{
    [Description("The most classes that the mixture may use; the prior leaves those that it does not need empty.")]
    [Range(1, 64)]
    public int Classes { get; init; } = 10;

    [Description("The cap on the draws of each chain. " +
        "By default 100,000 for a small table, and fewer as a sweep gets dearer.")]
    [Range(100, int.MaxValue)]
    public int? MaxDraws { get; init; }
}

[Estimator("latent-class")]
internal sealed class LatentClassEstimator : Estimator<LatentClassOptions>
{
    public override EstimatorInfo Info { get; } = new(
        "A Bayesian mixture of groups of people, within each of which the lists are independent.",
        "Manrique-Vallier (2016)")
    {
        QuickAboveStrata = 30,
        QuickOptions = "max-draws: 1000",
        ExampleOptions = "{max-draws: 300}",
        References =
        [
            new(["Manrique-Vallier, D."], 2016, "Bayesian population size estimation using Dirichlet process mixtures")
            {
                Source = "Biometrics",
                Volume = "72",
                Pages = "1246–1254",
                Doi = "10.1111/biom.12502",
            },
        ],
    };

    protected override Binding Bind(Dataset data, LatentClassOptions options) =>
        data.Lists.Length < 2 ? new NotApplicable("It needs at least two lists.") : new MixtureFitter(data, options);

    private sealed class MixtureFitter(Dataset data, LatentClassOptions options) : Fitter(data)
    {
        public override Outcome Fit(FitRequest request)
        {
            var data = Data.WithCounts(request.Counts.Span);
            if (Overlap.IsAbsent(data))
                return Overlap.Absent;
            var (fewest, most) = DrawsFor(data);
            var sample = Sampling.Run(Start, request, fewest, options.MaxDraws ?? most);
            var estimate = sample.ToEstimate(request.Level);
            return estimate with
            {
                Model = Model.Named($"up to {options.Classes} classes"),
                Interval = estimate.Interval! with { IncludesSelection = options.Classes > 1 },
                Assumptions =
                [
                    "The total assumes that the lists are independent within each class of people, " +
                    "and that no class escapes them all.",
                    $"The priors were stick-breaking on the shares of up to {options.Classes} classes, with a " +
                    "Gamma(0.25, 0.25) concentration, uniform on each chance of capture, " +
                    "and proportional to 1/N on the total.",
                ],
                Notices = [.. estimate.Notices, .. NoticesAbout(estimate.Interval)],
            };

            IChain Start(int chain) => new LatentClassChain(data, options.Classes, chain, request.Seed.Child(chain));
        }

        private IEnumerable<Notice> NoticesAbout(Interval interval)
        {
            if (Data.Lists.Length < 4 && options.Classes > 1)
            {
                yield return new("classes-not-identified",
                    $"With fewer than four lists the data cannot tell classes apart, so the prior shapes the answer")
                { Weakness = Weakness.Prior };
            }
            // Draws scatter a little on both sides of the ceiling.
            if (interval.Upper > 0.99 * LatentClassChain.MostUnseen)
            {
                yield return new("sampler-ceiling",
                    $"The draws reach the sampler's ceiling of 10^15 unseen, so the figures are cut short",
                    $"Do not quote them. The lists overlap too little for their size; check how they were matched.")
                { Weakness = Weakness.Prior };
            }
        }

        /// <summary>The dearer a sweep, the fewer are allowed.</summary>
        /// <remarks>More lists leave fewer ridges to wander along, so their chains are first judged sooner.</remarks>
        private (long Fewest, long Most) DrawsFor(Dataset data)
        {
            var histories = data.Counts.Count(count => count > 0);
            var sweepCost = 250L + histories * options.Classes;
            var affordable = Math.Min(100_000, 40_000_000 / sweepCost);
            if (!ConstrainedHamiltonianMove.Suits(data))
                return (data.Lists.Length <= 4 ? 5000 : 1250, Math.Max(2000, affordable));

            // Each list about doubles the relative cost of a constrained move.
            var relativeCost = 1 << (data.Lists.Length - 2);
            return (2000, Math.Max(2000, affordable / relativeCost));
        }
    }
}
