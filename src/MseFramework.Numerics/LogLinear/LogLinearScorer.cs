namespace MseFramework.Numerics;

/// <summary>One thread's workspace for log-linear fits. Once warm, a fit allocates nothing.</summary>
public class LogLinearScorer : IBoundingScorer, IScreeningScorer
{
    private readonly LatticeDesign? lattice;
    private readonly Heterogeneity? heterogeneity;
    private GeneralDesign? general;
    private GainBounds? bounds;
    private int[] heterogeneityColumns = [];
    private double[]? fittedMargins;
    private bool marginsAreCurrent;

    /// <summary>A workspace for this fitter's cells.</summary>
    public LogLinearScorer(LogLinearFitter fitter) : this(fitter, useLattice: true)
    {
    }

    internal LogLinearScorer(LogLinearFitter fitter, bool useLattice)
    {
        Table = new(fitter.Data, fitter.Added);
        Existence = new(Table, fitter.NeedsMaximum);
        Fit = new(Table, Existence);
        heterogeneity = fitter.Heterogeneity;
        if (useLattice && heterogeneity is null && fitter.Data.Strata.Length == 1)
            lattice = new(Table);
    }

    internal CountTable Table { get; }

    internal Existence Existence { get; }

    internal PoissonFit Fit { get; }

    /// <summary>The design of the model last asked about.</summary>
    internal Design Design { get; private set; } = null!;

    /// <inheritdoc/>
    public void Load(ReadOnlySpan<double> counts) => Table.Load(counts);

    /// <inheritdoc/>
    public Score Score(ReadOnlySpan<Term> terms) =>
        heterogeneity is null ? ScoreDesign(terms) : ScoreHeterogeneous(terms.ToArray());

    /// <inheritdoc/>
    public Goodness BestFitWithin(ReadOnlySpan<Term> terms)
    {
        heterogeneityColumns = heterogeneity?.AllColumns ?? [];
        Check(terms);
        var converged = Table.Total > 0 && Fit.Run(Design);
        // No deviance is below 0, so that is a safe bound when the fit fails.
        return GoodnessAt(converged ? Fit.Deviance : 0);
    }

    /// <inheritdoc/>
    public int FewestParameters(ReadOnlySpan<Term> terms)
    {
        heterogeneityColumns = [];
        return FitsLattice(terms) ? terms.Length + 1 : Build(terms).Parameters;
    }

    void IScreeningScorer.MostGains(ReadOnlySpan<Term> model, ReadOnlySpan<Term> added, Span<double> gains)
    {
        gains.Fill(double.PositiveInfinity);
        if (FitsLattice(model) && FitsLattice(added) && ScoreDesign(model).HasEstimate && !Existence.IsLimit)
            (bounds ??= new(lattice!, Fit)).Find(added, gains);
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
        var observed = 0.0;
        var expected = 0.0;
        for (var cell = (int)lists.Mask; cell < Table.Length; cell += Table.Histories)
        {
            observed += Table.Margins[cell];
            expected += fittedMargins[cell];
        }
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
        if (!Fit.Run(Design))
            return new(Status.NotConverged);
        return new(Status.Ok, Table.Observed + Fit.Unseen, GoodnessAt(Fit.Deviance));
    }

    /// <summary>
    /// Fits with the columns that the heterogeneity needs. Chao's depend on the number unseen, if that is given.
    /// </summary>
    internal Score ScoreHeterogeneous(Term[] terms, double? knownUnseen = null)
    {
        var score = default(Score);
        heterogeneity!.Fit(columns =>
        {
            heterogeneityColumns = columns;
            score = ScoreDesign(terms);
            if (knownUnseen is { } known)
            {
                // Knowing the number unseen can give a maximum to a model that had none.
                var hasStart = score.HasEstimate || Fit.Run(Design);
                var converged = hasStart && Fit.RunGiven(known);
                score = new(converged ? Status.Ok : Status.NotConverged);
            }
            if (!score.HasEstimate)
                return null;
            return new(LastCoefficients(columns.Length), ResidualsByNumberOfLists(), Table.Total);
        });
        return score;
    }

    /// <summary>At a limit a coefficient may be infinite, and one that may go either way can be left at 0.</summary>
    private double[] LastCoefficients(int count)
    {
        var fitted = Fit.Coefficients[^count..].ToArray();
        if (!Existence.IsLimit)
            return fitted;
        var recession = Existence.Recession(Design);
        return [.. fitted.Select((value, i) => recession.LimitOf(Design.Columns - count + i, value) ?? 0)];
    }

    private double[] ResidualsByNumberOfLists()
    {
        var residuals = new double[Table.Data.Lists.Length + 1];
        for (var cell = 0; cell < Table.Length; cell++)
        {
            var lists = int.PopCount(cell % Table.Histories);
            residuals[lists] += Table.Counts[cell] - Fit.Means[cell];
        }
        return residuals;
    }

    private Design Build(ReadOnlySpan<Term> terms)
    {
        if (FitsLattice(terms))
        {
            Design = lattice!;
        }
        else
        {
            general ??= new(Table, heterogeneity);
            Design = general;
        }
        general?.HeterogeneityColumns = heterogeneityColumns;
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

    private Goodness GoodnessAt(double deviance) =>
        new(Table.SaturatedLogLikelihood - deviance / 2, deviance, Design.Parameters);
}
