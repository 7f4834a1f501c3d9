namespace MseFramework.Stages;

/// <summary>
/// Runs a <c>select</c> stage on one count vector after another. One instance is one thread's workspace.
/// </summary>
internal sealed class Selector
{
    private readonly SearchPlan plan;
    private readonly Evaluator evaluator;
    private readonly TermSpace space;
    private readonly ExhaustiveSearch exhaustive;

    public Selector(SearchPlan plan, Evaluator evaluator, CancellationToken cancellation)
    {
        this.plan = plan;
        this.evaluator = evaluator;
        space = new(plan);
        Tally = new(plan, space, evaluator);
        Stepwise = new(plan, space, evaluator, Tally);
        exhaustive = new(plan, space, evaluator, Tally, cancellation);
    }

    public Tally Tally { get; }

    public StepwiseSearch Stepwise { get; }

    /// <summary>Whether an exhaustive search may pass over models that cannot be among the best.</summary>
    public bool MayPrune { get; init; } = true;

    /// <summary>Says that nobody will ask what else the search met.</summary>
    public Selector ForWinnerAlone()
    {
        Stepwise.Screens = !plan.Settings.Average;
        return this;
    }

    /// <summary>The model that the last run chose; null if none had an estimate.</summary>
    public Ranked? Chosen { get; private set; }

    /// <summary>
    /// How many models an exhaustive search of the observed data has; some number past the limit if there are too many.
    /// </summary>
    public static long CountModels(SearchPlan plan)
    {
        var space = new TermSpace(plan);
        space.Load(plan.Fitter.Data.Counts.AsSpan());
        var family = new ModelFamily(space);
        return family.Build([]) ? family.Count() : long.MaxValue;
    }

    /// <summary>Selects on the counts that the evaluator holds.</summary>
    public Score Run()
    {
        space.Load(evaluator.Counts);
        Tally.Reset();
        if (plan.Candidates is { } candidates)
            Chosen = Compare(candidates);
        else if (plan.Settings.Search == SearchKind.Exhaustive)
            Chosen = SearchAll();
        else
            Chosen = SearchStepwise();

        if (Chosen is null)
            return Tally.Failure;
        return plan.Settings.Average ? Chosen.Score with { Population = Tally.Average } : Chosen.Score;
    }

    /// <summary>A text that is the same for the same model, whatever the order of its terms.</summary>
    public string KeyOf(Ranked model) =>
        model.Name ?? string.Join('\n', model.Terms.Select(space.SortKey).Order(StringComparer.Ordinal));

    private Ranked? Compare(IReadOnlyList<Model> candidates)
    {
        foreach (var model in candidates)
        {
            var score = evaluator.Score(model);
            Tally.Record(model.Terms.AsSpan(), model.Name, score, Tally.ValueOf(score));
        }
        return Best();
    }

    private Ranked? SearchAll()
    {
        var prunes = MayPrune && !plan.Settings.Average && evaluator.Scorer is IBoundingScorer;
        if (prunes)
            SetFirstCutoff();
        exhaustive.Run(prunes ? Stepwise : null);
        return Best();
    }

    /// <summary>Runs a forward search unobserved, since the exhaustive search will report its models again.</summary>
    private void SetFirstCutoff()
    {
        var observer = Tally.Observer;
        var onTie = Tally.OnTie;
        var onStep = Stepwise.OnStep;
        Tally.Observer = null;
        Tally.OnTie = null;
        Stepwise.OnStep = null;

        Stepwise.StartSmallest();
        Stepwise.Forward(0);

        Tally.Observer = observer;
        Tally.OnTie = onTie;
        Stepwise.OnStep = onStep;
    }

    private Ranked? SearchStepwise()
    {
        var search = plan.Settings.Search;
        if (search == SearchKind.Forward)
        {
            Stepwise.StartSmallest();
        }
        else
        {
            Stepwise.StartAllPairs();
            Stepwise.Backward();
        }
        if (plan.Criterion is null)
            Stepwise.ForwardByPValue(plan.Settings.Threshold);
        else if (search != SearchKind.Backward)
            Stepwise.Forward(plan.Settings.Improvement);
        return double.IsFinite(Stepwise.Current.Value) ? Stepwise.Current : null;
    }

    private Ranked? Best()
    {
        var winner = Tally.Ranking.Winner();
        if (winner is not null)
            Tally.NoteTies(Tally.Ranking, winner);
        return winner;
    }
}
