using MseFramework.Results;

namespace MseFramework.Resampling;

/// <summary>What rerunning a pipeline on resamples gave.</summary>
/// <param name="Totals">By replicate: the total, +∞ where it diverged, and NaN where there is none for another reason.</param>
/// <param name="Resample">How the resamples were drawn.</param>
/// <param name="Jackknife">The influence of single people, for BCa.</param>
/// <param name="Models">How often each model was chosen, the commonest first; null unless each resample selects again.</param>
internal sealed record Replicates(double[] Totals, string Resample, Influence Jackknife, IReadOnlyList<ChosenModel>? Models)
{
    public int DistinctModels { get; init; }

    /// <summary>The replicates of the sum of two independent strata. A sum diverges if either part does.</summary>
    public Replicates Plus(Replicates other) => new(
        [.. Totals.Zip(other.Totals, (a, b) => double.IsInfinity(a) || double.IsInfinity(b) ? double.PositiveInfinity : a + b)],
        Resample,
        new(Jackknife.Squares + other.Jackknife.Squares, Jackknife.Cubes + other.Jackknife.Cubes, Jackknife.Lost + other.Jackknife.Lost),
        Models is null ? null : []);
}

/// <summary>Sums of the squares and cubes of (mean − total without one person), over the people. Independent strata add.</summary>
/// <param name="Squares">The sum of the squares.</param>
/// <param name="Cubes">The sum of the cubes.</param>
/// <param name="Lost">How many people's removal left no estimate.</param>
internal readonly record struct Influence(double Squares, double Cubes, double Lost)
{
    public double Acceleration => Squares > 0 ? Cubes / (6 * Math.Pow(Squares, 1.5)) : 0;

    /// <summary>One refit serves everyone in a cell (Chan, Silverman and Vincent 2021, section 3.3).</summary>
    public static Influence Of(ReadOnlySpan<double> totals, ReadOnlySpan<double> people)
    {
        var (weight, mean, lost, squares, cubes) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < totals.Length; i++)
        {
            if (double.IsFinite(totals[i]))
            {
                weight += people[i];
                mean += (totals[i] - mean) * (people[i] / weight);
            }
            else
            {
                lost += people[i];
            }
        }
        for (var i = 0; i < totals.Length; i++)
        {
            var gap = double.IsFinite(totals[i]) ? mean - totals[i] : 0;
            (squares, cubes) = (squares + people[i] * gap * gap, cubes + people[i] * gap * gap * gap);
        }
        return new(squares, cubes, lost);
    }
}
