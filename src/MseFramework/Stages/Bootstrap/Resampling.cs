using MseFramework.Data;
using MseFramework.Numerics;
using MseFramework.Specs;

namespace MseFramework.Stages;

/// <summary>A way to draw resamples.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Cells">The observed data, over the cells that a resample fills.</param>
/// <param name="Draw">Fills them.</param>
internal sealed record Resampling(string Name, Dataset Cells, Resampler Draw)
{
    /// <summary>The population that is drawn, if the unseen are one more cell of it.</summary>
    public DrawnPopulation? Population { get; private init; }

    /// <summary>Gives the same resample with no count hidden; null if <see cref="Draw"/> hides none.</summary>
    public Resampler? DrawUnhidden { get; private init; }

    /// <param name="data">The data.</param>
    /// <param name="fit">The model that was fitted to them, if one was.</param>
    /// <param name="result">What the procedure gave, which has a total.</param>
    /// <param name="wanted">The spec's choice.</param>
    /// <returns>Null if the fitted model is wanted, or ranges need it, and there is none to draw from.</returns>
    public static Resampling? Of(Dataset data, FittedModel? fit, AnalysisResult result, ResampleKind? wanted)
    {
        var fitter = fit?.Bound.Fitter;
        var cells = fitter?.Data ?? data;
        if (wanted is null or ResampleKind.Parametric && fitter is IResampling own)
            return new("estimator", cells, own.CreateResampler(fit!.Request));
        var name = Setting.KeyFor((wanted ?? ResampleKind.Population).ToString());
        if (cells.HasRanges())
            return fitter is null ? null : WithRanges(name, cells, result, wanted);
        if (wanted == ResampleKind.Nonparametric)
            return new(name, cells, FromObserved(cells));
        if (wanted != ResampleKind.Parametric)
            return FromPopulation(name, cells, cells.Counts, result.Population!.Value);
        if (fitter is null || result.Estimate is not { Fitted.IsEmpty: false } estimate)
            return null;
        return FromPopulation(name, cells, estimate.Fitted, estimate.Population);
    }

    /// <summary>Draws from the table as the fit completes it, and hides each resample as the data were.</summary>
    private static Resampling? WithRanges(string name, Dataset cells, AnalysisResult result, ResampleKind? wanted)
    {
        if (result.Estimate is not { Fitted: { IsEmpty: false } fitted })
            return null;
        var ranged = new RangedCounts(cells, fitted);
        var means = wanted == ResampleKind.Parametric ? fitted : ranged.Completed;
        var whole = wanted == ResampleKind.Nonparametric
            ? new(name, cells, FromObserved(cells.WithCounts(means.AsSpan())))
            : FromPopulation(name, cells, means, result.Population!.Value);
        return whole with { Draw = ranged.Hiding(whole.Draw), DrawUnhidden = whole.Draw };
    }

    /// <summary>
    /// The nonparametric bootstrap: a multinomial draw of the n people observed, with probabilities in proportion to
    /// the observed counts (Chan, Silverman and Vincent 2021, section 3.3).
    /// </summary>
    private static Resampler FromObserved(Dataset cells)
    {
        var people = Math.Round(cells.Total);
        return (seed, counts) => new SeededRandom(seed).Multinomial(people, cells.Counts.AsSpan(), counts);
    }

    /// <summary>
    /// A multinomial draw of the whole estimated population, so that the number seen varies too. The probabilities are
    /// in proportion to the observed or the fitted counts, and the number unseen.
    /// </summary>
    private static Resampling FromPopulation(string name, Dataset cells, ImmutableArray<double> means, double total)
    {
        var population = new DrawnPopulation(total, means.Sum());
        return new(name, cells, Draw) { Population = population };

        void Draw(Seed seed, Span<double> counts) =>
            new SeededRandom(seed).Multinomial(population.People, means.AsSpan(), counts, population.Unseen);
    }
}
