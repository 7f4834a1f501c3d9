using MseFramework.Numerics;
using MseFramework.Pipelines;
using MseFramework.Results;
using MseFramework.Selection;
using MseFramework.Specs;

namespace MseFramework.Resampling;

/// <summary>Reruns the stages before it on each resample. Replicate r draws only from stream r, so threads cannot change the answer.</summary>
internal sealed class BootstrapStage(Pipeline pipeline, FitRequest chosen, Estimate estimate, RunContext context)
{
    private const int ModelsShown = 20;

    private readonly BootstrapSettings settings = pipeline.Bootstrap!;
    private readonly ImmutableArray<double> observed = pipeline.Fitter.Data.Counts;
    private readonly double people = pipeline.Fitter.Data.Total;
    private readonly Resampler? ownResampling =
        pipeline.Bootstrap!.Resample == ResampleKind.Nonparametric ? null : (pipeline.Fitter as IResampling)?.CreateResampler(chosen);

    private SearchPlan? Search => settings.Reselect ? pipeline.Search : null;

    public Replicates Run()
    {
        var filled = new List<int>();
        for (var cell = 0; cell < observed.Length && settings.Interval == BootstrapInterval.Bca; cell++)
        {
            if (observed[cell] > 0)
                filled.Add(cell);
        }
        var (totals, leftOut, sizes) = (new double[settings.Replicates], new double[filled.Count], new double[filled.Count]);
        var seeds = context.Seed.Child("bootstrap");

        var workers = context.ForEach("resamples", totals.Length + leftOut.Length, () => new Worker(pipeline, Search, chosen.Model, context), (worker, job) =>
        {
            var seed = seeds.Child(job);
            if (job < totals.Length)
            {
                Draw(seed.Child("draw"), worker.Counts);
                totals[job] = worker.Run(seed);
                worker.CountChoice();
                return;
            }
            var i = job - totals.Length;
            observed.CopyTo(worker.Counts);
            sizes[i] = worker.Counts[filled[i]]--;
            leftOut[i] = worker.Run(context.Seed);
        });

        var resample = ownResampling is null ? Setting.KeyFor((settings.Resample ?? ResampleKind.Nonparametric).ToString()) : "estimator";
        var choices = workers.SelectMany(worker => worker.Choices).GroupBy(choice => choice.Key, choice => choice.Value)
            .Select(group => new { group.Key, group.First().Model, Count = group.Sum(choice => choice.Count) }).ToList();
        var commonest = choices.OrderByDescending(choice => choice.Count).ThenBy(choice => choice.Key, StringComparer.Ordinal).Take(ModelsShown)
            .Select(choice => new ChosenModel(pipeline.Describe(choice.Model)!, Hierarchy.Interactions(choice.Model, pipeline.Fitter.Data), choice.Count));
        return new(totals, resample, Influence.Of(leftOut, sizes), Search is null ? null : [.. commonest]) { DistinctModels = choices.Count };
    }

    private void Draw(Seed seed, double[] counts)
    {
        if (ownResampling is not null)
        {
            ownResampling(seed, counts);
        }
        else if (settings.Resample == ResampleKind.Parametric)
        {
            var unseen = estimate.Population;
            foreach (var mean in estimate.Fitted)
                unseen -= mean;
            new SeededRandom(seed).Multinomial(Math.Round(estimate.Population), estimate.Fitted.AsSpan(), counts, Math.Max(0, unseen));
        }
        else
        {
            new SeededRandom(seed).Multinomial(people, observed.AsSpan(), counts);
        }
    }

    private sealed class Choice(Model model)
    {
        public Model Model { get; } = model;

        public int Count { get; set; }
    }

    private sealed class Worker
    {
        private readonly Evaluator evaluator;
        private readonly Selector? selector;
        private readonly Model model;

        public Worker(Pipeline pipeline, SearchPlan? search, Model model, RunContext context)
        {
            (evaluator, this.model) = (new(pipeline.Fitter, context.Cancellation), model);
            selector = search is null ? null : new(search, evaluator, context.Cancellation);
            Counts = new double[pipeline.Fitter.Data.Cells.Length];
        }

        public double[] Counts { get; }

        public Dictionary<string, Choice> Choices { get; } = [];

        public double Run(Seed seed)
        {
            evaluator.Load(Counts, seed);
            var score = selector?.Run() ?? evaluator.Score(model);
            return score.HasEstimate || double.IsInfinity(score.Population) ? score.Population : double.NaN;
        }

        public void CountChoice()
        {
            if (selector?.Chosen is not { } winner)
                return;
            var key = selector.KeyOf(winner);
            if (!Choices.TryGetValue(key, out var choice))
                Choices[key] = choice = new(winner.ToModel());
            choice.Count++;
        }
    }
}
