namespace MseFramework.Numerics;

/// <summary>One thread's workspace for log-linear fits. Once warm, a fit allocates nothing.</summary>
public class LogLinearScorer : IBoundingScorer
{
    private readonly LatticeDesign? lattice;
    private readonly Heterogeneity? heterogeneity;
    private GeneralDesign? general;
    private int[] extras = [];
    private double[]? fittedMargins;
    private bool marginsAreCurrent;

    /// <summary>A workspace for this fitter's cells.</summary>
    public LogLinearScorer(LogLinearFitter fitter) : this(fitter, useLattice: true)
    {
    }

    internal LogLinearScorer(LogLinearFitter fitter, bool useLattice)
    {
        Table = new(fitter.Data, fitter.Added);
        Existence = new(Table);
        Fit = new(Table, Existence);
        heterogeneity = fitter.Heterogeneity;
        lattice = useLattice && heterogeneity is null && fitter.Data.Strata.Length == 1 ? new(Table) : null;
    }

    internal CountTable Table { get; }

    internal Existence Existence { get; }

    internal PoissonFit Fit { get; }

    /// <summary>The design of the model last asked about.</summary>
    internal Design Design { get; private set; } = null!;

    /// <inheritdoc/>
    public void Load(ReadOnlySpan<double> counts) => Table.Load(counts);

    /// <inheritdoc/>
    public Score Score(ReadOnlySpan<Term> terms) => heterogeneity is null ? ScoreDesign(terms) : ScoreHeterogeneous(terms.ToArray());

    /// <inheritdoc/>
    public Goodness BestFitWithin(ReadOnlySpan<Term> terms)
    {
        extras = heterogeneity?.AllColumns ?? [];
        Check(terms);
        return GoodnessAt(Table.Total > 0 && Fit.Run(Design) ? Fit.Deviance : 0);
    }

    /// <inheritdoc/>
    public int FewestParameters(ReadOnlySpan<Term> terms)
    {
        extras = [];
        return FitsLattice(terms) ? terms.Length + 1 : Build(terms).Parameters;
    }

    /// <summary>How many are on all these lists: observed, and expected under the model last scored.</summary>
    protected (double Observed, double Expected) Margin(ListSet lists)
    {
        fittedMargins ??= Table.NewVector();
        if (!marginsAreCurrent)
        {
            Fit.Means.CopyTo(fittedMargins, 0);
            for (var start = 0; start < Table.Length; start += Table.Histories)
                Lattice.SumOverSupersets(fittedMargins.AsSpan(start, Table.Histories));
            marginsAreCurrent = true;
        }
        var (observed, expected) = (0.0, 0.0);
        for (var cell = (int)lists.Mask; cell < Table.Length; cell += Table.Histories)
            (observed, expected) = (observed + Table.Margins[cell], expected + fittedMargins[cell]);
        return (observed, expected);
    }

    /// <summary>Whether the model has an estimate, decided without fitting it.</summary>
    internal Status Check(ReadOnlySpan<Term> terms)
    {
        marginsAreCurrent = false;
        var status = Existence.Check(Build(terms));
        return Table.Total > 0 ? status : Status.NoEstimate;
    }

    private Score ScoreDesign(ReadOnlySpan<Term> terms)
    {
        var status = Check(terms);
        if (status != Status.Ok)
            return Existence.Diverges ? MseFramework.Score.Diverged : new(status);
        return Fit.Run(Design) ? new(Status.Ok, Table.Observed + Fit.Unseen, GoodnessAt(Fit.Deviance)) : new(Status.NotConverged);
    }

    /// <summary>Fits with the columns that the heterogeneity needs. Chao's depend on the number unseen, if that is given.</summary>
    internal Score ScoreHeterogeneous(Term[] terms, double? knownUnseen = null)
    {
        var score = default(Score);
        heterogeneity!.Fit(columns =>
        {
            extras = columns;
            score = ScoreDesign(terms);
            // Knowing the number unseen can give a maximum to a model that had none.
            if (knownUnseen is { } known)
                score = new((score.HasEstimate || Fit.Run(Design)) && Fit.RunGiven(known) ? Status.Ok : Status.NotConverged);
            if (!score.HasEstimate)
                return null;
            var residuals = new double[Table.Data.Lists.Length + 1];
            for (var cell = 0; cell < Table.Length; cell++)
                residuals[int.PopCount(cell % Table.Histories)] += Table.Counts[cell] - Fit.Means[cell];
            return new(Fit.Coefficients[^columns.Length..].ToArray(), residuals, Table.Total);
        });
        return score;
    }

    private Design Build(ReadOnlySpan<Term> terms)
    {
        Design = FitsLattice(terms) ? lattice! : general ??= new(Table, heterogeneity);
        general?.Extras = extras;
        Design.Build(terms);
        return Design;
    }

    private bool FitsLattice(ReadOnlySpan<Term> terms)
    {
        foreach (var term in terms)
        {
            if (!term.IsPlain)
                return false;
        }
        return lattice is not null;
    }

    private Goodness GoodnessAt(double deviance) => new(Table.SaturatedLogLikelihood - deviance / 2, deviance, Design.Parameters);
}
