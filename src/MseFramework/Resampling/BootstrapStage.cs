using MseFramework.Numerics;
using MseFramework.Pipelines;
using MseFramework.Results;
using MseFramework.Selection;
using MseFramework.Specs;

namespace MseFramework.Resampling;

/// <summary>Reruns the earlier stages on each resample. Replicate r draws only from stream r, so threads cannot change it.</summary>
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
        var filled = settings.Interval == BootstrapInterval.Bca ? FilledCells() : [];
        var (totals, leftOut, sizes) = (new double[settings.Replicates], new double[filled.Count], new double[filled.Count]);
        var seeds = context.Seed.Child("bootstrap");

        // The jobs after the resamples are the jackknife's: each leaves one person out of one cell.
        var workers = context.ForEach("resamples", totals.Length + leftOut.Length, NewWorker, (worker, job) =>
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

        var kind = settings.Resample ?? ResampleKind.Nonparametric;
        var resample = ownResampling is null ? Setting.KeyFor(kind.ToString()) : "estimator";
        var choices = CommonestFirst(workers);
        var models = Search is null ? null : choices.Take(ModelsShown).Select(Describe).ToList();
        return new(totals, resample, Influence.Of(leftOut, sizes), models) { DistinctModels = choices.Count };
    }

    private List<int> FilledCells() => [.. Enumerable.Range(0, observed.Length).Where(cell => observed[cell] > 0)];

    private Worker NewWorker() => new(pipeline, Search, chosen.Model, context);

    private static List<Choice> CommonestFirst(IEnumerable<Worker> workers) =>
    [
        .. workers.SelectMany(worker => worker.Choices)
            .GroupBy(choice => choice.Key, choice => choice.Value)
            .OrderBy(same => same.Key, StringComparer.Ordinal)
            .Select(same => new Choice(same.First().Model) { Count = same.Sum(choice => choice.Count) })
            .OrderByDescending(choice => choice.Count),
    ];

    private ChosenModel Describe(Choice choice) =>
        new(pipeline.Describe(choice.Model)!, Hierarchy.Interactions(choice.Model, pipeline.Fitter.Data), choice.Count);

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
