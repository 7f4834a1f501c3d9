using MseFramework.Data;

namespace MseFramework.Stages;

/// <summary>The total without one person of each cell, from which BCa takes its acceleration.</summary>
internal sealed class JackknifeRuns
{
    // With numeric covariates nearly everyone has a cell, so past this many, evenly spaced cells stand for the rest.
    private const int MostWithCovariates = 1000;

    private readonly Dataset data;
    private readonly List<int> cells;
    private readonly double[] people;
    private readonly double[] totals;

    private JackknifeRuns(Dataset data, List<int> cells, int spacing = 1)
    {
        this.data = data;
        this.cells = cells;
        people = [.. cells.Select(cell => spacing * data.Counts[cell])];
        totals = new double[cells.Count];
    }

    /// <summary>How many runs are still to make.</summary>
    public int Count { get; private init; }

    public static JackknifeRuns None(Dataset data) => new(data, []);

    public static JackknifeRuns Of(Dataset data)
    {
        var filled = FilledCells(data);
        var spacing = 1;
        if (data.HasCovariates() && filled.Count > MostWithCovariates)
        {
            spacing = (filled.Count + MostWithCovariates - 1) / MostWithCovariates;
            filled = [.. filled.OrderBy(cell => data.Cells[cell].On.Mask).Where((_, i) => i % spacing == spacing / 2)];
        }
        return new(data, filled, spacing) { Count = filled.Count };
    }

    /// <summary>Takes the answer of an <see cref="IJackknife"/>, and so needs no run.</summary>
    public static JackknifeRuns Known(Dataset data, double total, ImmutableArray<double> influences)
    {
        if (influences.IsDefault || influences.Length != data.Cells.Length)
            throw new InvalidOperationException("Influences must hold one value for each cell.");
        var known = new JackknifeRuns(data, FilledCells(data));
        for (var i = 0; i < known.cells.Count; i++)
            known.totals[i] = total - influences[known.cells[i]];
        return known;
    }

    /// <summary>Makes one of the runs. Threads may make different ones at once.</summary>
    public double Run(int run, Repeater repeater, Seed seed)
    {
        data.Counts.CopyTo(repeater.Counts);
        repeater.Counts[cells[run]]--;
        return repeater.Run(seed);
    }

    public void Record(int run, double total) => totals[run] = total;

    /// <param name="population">The population that is drawn; null if only the people seen are.</param>
    public Influence InfluenceOn(DrawnPopulation? population) => population is null
        ? Influence.Of(totals, people)
        : Influence.OnPopulation(totals, people, population.Estimate, population.Unseen);

    private static List<int> FilledCells(Dataset data) =>
        [.. Enumerable.Range(0, data.Cells.Length).Where(i => data.Counts[i] > 0 && !data.Cells[i].IsDoubtful)];
}
