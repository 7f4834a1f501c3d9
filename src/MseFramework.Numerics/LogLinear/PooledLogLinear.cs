using System.Runtime.CompilerServices;

namespace MseFramework.Numerics;

/// <summary>
/// A log-linear model m = exposure · exp(X β) of the complete table, fitted to counts that each add up several of its cells: μ = T m,
/// where a count's cells are those that agree with it away from its unknown lists. It maximises Σ (y ln μ − μ).
/// One instance is one thread's workspace. Complete cells are indexed s·2^k + h.
/// </summary>
public sealed class PooledLogLinear : IPopulationObjective
{
    private readonly Dataset data;
    private readonly CountTable table;
    private readonly GeneralDesign design;
    private readonly PopulationFit fit = new() { PrefersScoring = true };
    private readonly int[][] members;
    private readonly bool[] isUnseen;
    private readonly double[] counts, fitted, means, scratch, possible;
    private double[] beta = [], slope = [];
    private bool watchesTotal;

    /// <summary>A workspace for counts over these cells.</summary>
    public PooledLogLinear(Dataset data)
    {
        (this.data, table) = (data, new(data, 0));
        (design, means, scratch) = (new(table), table.NewVector(), table.NewVector());
        (counts, fitted) = (new double[data.Cells.Length], new double[data.Cells.Length]);
        possible = new double[table.Length - data.Strata.Length];
        (members, isUnseen) = (new int[data.Cells.Length][], new bool[table.Length]);
        isUnseen.AsSpan().Fill(true);
        for (var j = 0; j < members.Length; j++)
        {
            var (cell, unknown) = (data.Cells[j], (int)data.Cells[j].Unknown.Mask);
            members[j] = new int[1 << cell.Unknown.Count];
            for (int i = 0, subset = 0; i < members[j].Length; i++, subset = (subset - unknown) & unknown)
                isUnseen[members[j][i] = cell.Stratum * table.Histories + ((int)cell.On.Mask | subset)] = false;
        }
    }

    /// <summary>The counts, with any added constant.</summary>
    public ReadOnlySpan<double> Counts => counts;

    /// <summary>Their means μ at the point last evaluated.</summary>
    public ReadOnlySpan<double> Fitted => fitted;

    /// <summary>The means m of the complete table at the point last evaluated.</summary>
    public ReadOnlySpan<double> Means => means.AsSpan(0, table.Length);

    /// <summary>β for the model last fitted; the intercept is first.</summary>
    public Span<double> Coefficients => beta.AsSpan(0, design.Columns);

    /// <summary>The parameter count p of the model last fitted.</summary>
    public int Parameters => design.Parameters;

    /// <summary>G² at the point last evaluated.</summary>
    public double Deviance { get; private set; }

    /// <summary>The sum of the complete cells that feed no count.</summary>
    public double Unseen { get; private set; }

    /// <summary>The sum of all the complete cells.</summary>
    public double Total { get; private set; }

    /// <summary>Whether the model last fitted fixes <see cref="Unseen"/>, and not only <see cref="Total"/>.</summary>
    public bool FixesUnseen => !watchesTotal;

    double IPopulationObjective.Unseen => watchesTotal ? Total : Unseen;

    /// <summary>The complete cells that add up to count j.</summary>
    public ReadOnlySpan<int> MembersOf(int j) => members[j];

    /// <summary>Whether this complete cell feeds no count.</summary>
    public bool IsUnseen(int cell) => isUnseen[cell];

    /// <summary>Takes new counts, and adds a constant to each.</summary>
    public void Load(ReadOnlySpan<double> observed, double added = 0)
    {
        // A term is at −∞ only if nobody could be in its cells, whatever the unknown lists hold.
        possible.AsSpan().Clear();
        for (var j = 0; j < counts.Length; j++)
            possible[members[j][^1] - data.Cells[j].Stratum - 1] += counts[j] = observed[j] + added;
        table.Load(possible);
    }

    /// <summary>Checks that a model can identify the total, then fits it by Fisher scoring from the fit of its main effects.</summary>
    public FitEnd Fit(ReadOnlySpan<Term> terms)
    {
        if (table.Total == 0)
            return FitEnd.Vanished;
        watchesTotal = false;
        var (mains, known) = (0, 0);
        while (mains < terms.Length && terms[mains].Order == 1)
            mains++;
        if (mains < terms.Length)
        {
            Build(terms[..mains], 0);
            known = fit.Run(this, Coefficients, table.Total) == FitEnd.Maximum ? design.Columns : 0;
        }
        Build(terms, known);
        watchesTotal = true;
        if (!fit.CanIdentifyTotal(this, design.Columns))
            return FitEnd.NotIdentifiable;
        // Where people feed several counts, the total can be identified though the number on no list is not.
        watchesTotal = false;
        watchesTotal = Enumerable.Range(0, design.Columns).Any(fit.Information.IsSetAside) && !fit.CanIdentifyTotal(this, design.Columns);
        return fit.Run(this, Coefficients, table.Total);
    }

    /// <summary>Sets <see cref="Coefficients"/> to equal means that add up to the counts.</summary>
    public void StartFlat()
    {
        var exposure = 0.0;
        for (var cell = 0; cell < table.Length; cell++)
            exposure += isUnseen[cell] ? 0 : design.Scale[cell];
        Coefficients.Clear();
        beta[0] = Math.Log(table.Total / exposure);
    }

    /// <summary>The factored expected information Dᵀ diag(1/μ) D at the point last evaluated.</summary>
    public SymmetricSystem Information()
    {
        fit.Inspect(this, observed: false);
        return fit.Information;
    }

    /// <summary>Xᵀ v, for a value v of each complete cell.</summary>
    public double[] Project(Func<int, double> value)
    {
        for (var cell = 0; cell < table.Length; cell++)
            scratch[cell] = value(cell);
        var totals = new double[design.Columns];
        design.Project(scratch, totals);
        return totals;
    }

    /// <summary>Adds Xᵀ diag(w) X, for a weight w of each complete cell.</summary>
    public void AddGram(Func<int, double> weight, SymmetricSystem system)
    {
        for (var cell = 0; cell < table.Length; cell++)
            scratch[cell] = weight(cell);
        design.Gram(scratch, system);
    }

    /// <summary>Row j of D = T diag(m) X, the derivatives of μ_j. It is valid until the next call.</summary>
    public ReadOnlySpan<double> SlopeOf(int j)
    {
        var row = Simd.Reserve(ref slope, design.Columns);
        row.Clear();
        foreach (var cell in members[j])
            design.AddRow(cell, means[cell], row);
        return row;
    }

    /// <summary>The parameters of the model last fitted, given each coefficient's variance, or null where that is undetermined.</summary>
    public IReadOnlyList<Parameter> Describe(Model model, Func<int, double?> variance)
    {
        return [ParameterAt("(intercept)", 0), .. design.Describe(model.Terms).Select(entry => ParameterAt(entry.Name, entry.Column))];

        Parameter ParameterAt(string name, int column) =>
            column < 0 ? new(name, double.NegativeInfinity)
            : variance(column) is { } known ? new(name, beta[column], Math.Sqrt(known))
            : new(name, null);
    }

    /// <summary>Pearson's X² at the point last evaluated.</summary>
    public double Pearson() => counts.Zip(fitted, (y, mu) => mu > 0 ? (y - mu) * (y - mu) / mu : 0).Sum();

    /// <summary>Computes the means at this β.</summary>
    /// <returns>Half the deviance.</returns>
    [MethodImpl(Simd.Hot)]
    public double Evaluate(ReadOnlySpan<double> point)
    {
        design.Predict(point, means);
        var (total, unseen, half) = (0.0, 0.0, 0.0);
        for (var cell = 0; cell < table.Length; cell++)
        {
            total += means[cell] = design.Scale[cell] > 0 ? design.Scale[cell] * Math.Exp(means[cell]) : 0;
            unseen += isUnseen[cell] ? means[cell] : 0;
        }
        for (var j = 0; j < counts.Length; j++)
        {
            fitted[j] = 0;
            foreach (var cell in members[j])
                fitted[j] += means[cell];
            half += Poisson.HalfDeviance(counts[j], fitted[j]);
        }
        (Total, Unseen, Deviance) = (total, unseen, Math.Max(0, 2 * half));
        return half;
    }

    void IPopulationObjective.Differentiate(Span<double> descent, Span<double> logUnseen, bool observed)
    {
        SpreadResiduals(1);
        design.Project(scratch, descent);
        for (var cell = 0; cell < table.Length; cell++)
            scratch[cell] = watchesTotal ? means[cell] / Total : isUnseen[cell] && Unseen > 0 ? means[cell] / Unseen : 0;
        design.Project(scratch, logUnseen);
    }

    void IPopulationObjective.AddInformation(SymmetricSystem information, bool observed)
    {
        for (var j = 0; j < counts.Length; j++)
        {
            if (fitted[j] > 0)
                information.AddOuterProduct(SlopeOf(j), (observed ? counts[j] / fitted[j] : 1) / fitted[j]);
        }
        if (!observed)
            return;
        SpreadResiduals(-1);
        design.Gram(scratch, information);
    }

    /// <summary>Sets the scratch vector to ± m · Tᵀ(y/μ − 1).</summary>
    private void SpreadResiduals(int sign)
    {
        scratch.AsSpan().Clear();
        for (var j = 0; j < counts.Length; j++)
        {
            var residual = fitted[j] > 0 ? sign * (counts[j] - fitted[j]) / fitted[j] : 0;
            foreach (var cell in members[j])
                scratch[cell] += residual * means[cell];
        }
    }

    private void Build(ReadOnlySpan<Term> terms, int coefficientsKept)
    {
        design.Build(terms);
        if (beta.Length < design.Columns)
            Array.Resize(ref beta, 2 * design.Columns);
        if (coefficientsKept == 0)
            StartFlat();
        else
            Coefficients[coefficientsKept..].Clear();
    }
}
