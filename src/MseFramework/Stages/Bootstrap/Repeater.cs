using System.Text.Json.Serialization;

namespace MseFramework.Stages;

/// <summary>One thread's way to repeat an analysis on other counts.</summary>
internal abstract class Repeater(int cells)
{
    /// <summary>The counts of the next run.</summary>
    public double[] Counts { get; } = new double[cells];

    /// <summary>Whether each run chooses its model again.</summary>
    public abstract bool Selects { get; }

    /// <summary>How often each model was chosen, by a key that orders them.</summary>
    protected Dictionary<string, Choice> Choices { get; private set; } = [];

    /// <returns>The total; +∞ if it diverged, and NaN if there is none for another reason.</returns>
    public abstract double Run(Seed seed);

    /// <summary>Counts the model of the last run among the choices.</summary>
    public abstract void CountChoice();

    /// <summary>The choices since the last call; null if there were none.</summary>
    public Dictionary<string, Choice>? TakeChoices()
    {
        if (Choices is not { Count: > 0 } taken)
            return null;
        Choices = [];
        return taken;
    }

    /// <param name="describe">Puts the model into words, which only the commonest need.</param>
    internal sealed class Choice(Func<(string Model, IReadOnlyList<string> Terms)> describe)
    {
        [JsonConstructor]
        public Choice((string Model, IReadOnlyList<string> Terms) words) : this(() => words)
        {
        }

        public int Count { get; set; }

        public (string Model, IReadOnlyList<string> Terms) Words => describe();

        public ChosenModel Describe(int count)
        {
            var (model, terms) = Words;
            return new() { Model = model, Terms = terms, Count = count };
        }
    }
}

/// <summary>Repeats a fit or a search through the fitter's scorer, with no result built.</summary>
internal sealed class ModelRepeater : Repeater
{
    private readonly FittedModel fit;
    private readonly Evaluator evaluator;
    private readonly Selector? selector;

    public ModelRepeater(FittedModel fit, bool reselects, CancellationToken cancellation)
        : base(fit.Request.Counts.Length)
    {
        this.fit = fit;
        evaluator = new(fit.Bound.Fitter!, cancellation);
        if (reselects && fit.Bound is BoundSearch bound)
            selector = new Selector(bound.Search, evaluator, cancellation).ForWinnerAlone();
    }

    public override bool Selects => selector is not null;

    public override double Run(Seed seed)
    {
        evaluator.Load(Counts, seed);
        var score = selector?.Run() ?? evaluator.Score(fit.Request.Model);
        return score.HasEstimate || double.IsInfinity(score.Population) ? score.Population : double.NaN;
    }

    public override void CountChoice()
    {
        if (selector?.Chosen is not { } winner)
            return;
        var key = selector.KeyOf(winner);
        if (!Choices.ContainsKey(key))
            Choices[key] = ChoiceOf(winner.ToModel());
        Choices[key].Count++;
    }

    private Choice ChoiceOf(Model model) =>
        new(() => (fit.Bound.Describe(model)!, Hierarchy.Interactions(model, fit.Bound.Fitter!.Data)));
}

/// <summary>Repeats any procedure, on a dataset built for each resample.</summary>
internal sealed class ProcedureRepeater(IProcedure procedure, Dataset cells, RunContext context, bool selects)
    : Repeater(cells.Cells.Length)
{
    private readonly RunContext alone =
        context with { Threads = 1, Progress = null, Keeper = null, IsTotalOnly = true };

    private AnalysisResult? latest;

    public override bool Selects => selects;

    public override double Run(Seed seed)
    {
        latest = procedure.Run(cells.WithCounts(Counts), alone with { Seed = seed });
        if (latest.Status == Status.Failed)
            throw new InvalidOperationException(latest.Reason?.ToString());
        if (latest.Population is { } total)
            return total;
        return latest.Reason?.Code == Results.Reasons.Diverged ? double.PositiveInfinity : double.NaN;
    }

    public override void CountChoice()
    {
        if (latest is not { Status: Status.Ok, Model: { } model, Terms: var terms })
            return;
        Choices.TryAdd(model, new(() => (model, terms)));
        Choices[model].Count++;
    }
}
