namespace MseFramework.Numerics;

/// <summary>What <see cref="Heterogeneity.Fit"/> needs to know of one fit.</summary>
/// <param name="Coefficients">Those of the columns asked for, in that order.</param>
/// <param name="Residuals">Observed less fitted people, by the number of lists that they are on.</param>
/// <param name="People">The sum of the counts.</param>
public sealed record HeterogeneousFit(double[] Coefficients, double[] Residuals, double People);

/// <summary>
/// Log-linear columns in the number of lists j, for people who differ in how easily they are seen (Rivest and
/// Baillargeon 2007).
/// </summary>
/// <remarks>
/// <code>
/// chao       max(j − m + 1, 0), one column for each m from 3 to k
/// poisson2   2^j − 1
/// darroch    j² / 2
/// gamma3.5   ln 3.5 − ln(3.5 + j)
/// </code>
/// </remarks>
/// <param name="form">One of <see cref="Forms"/>.</param>
/// <param name="lists">How many lists there are.</param>
public sealed class Heterogeneity(string form, int lists)
{
    /// <summary>The names of the forms.</summary>
    public static ImmutableArray<string> Forms { get; } = ["chao", "poisson2", "darroch", "gamma3.5"];

    /// <summary>Whether this is Chao's form, which has a column for each j from 3 and gives a lower bound.</summary>
    internal bool IsLowerBound { get; } = form == "chao";

    internal int[] AllColumns => [.. Enumerable.Range(0, IsLowerBound ? Math.Max(0, lists - 2) : 1)];

    /// <summary>A column's value for people on j lists; 0 for those on none.</summary>
    public double Value(int column, int j) => form switch
    {
        "chao" => Math.Max(j - column - 2, 0),
        "poisson2" => Math.Pow(2, j) - 1,
        "darroch" => j * j / 2.0,
        "gamma3.5" => Math.Log(3.5 / (3.5 + j)),
        _ => throw new InvalidOperationException($"No form of heterogeneity is named '{form}'."),
    };

    /// <summary>A column's name among the parameters.</summary>
    public string NameOf(int column) => IsLowerBound ? $"heterogeneity({column + 3})" : "heterogeneity";

    /// <summary>
    /// Fits with the right columns. Chao's coefficients may not be negative, so they are found by an active-set method:
    /// a column enters while its score is positive, and leaves when its coefficient is not.
    /// </summary>
    /// <param name="fit">Fits with these columns, or gives null if it cannot. Its last call is the answer.</param>
    public void Fit(Func<int[], HeterogeneousFit?> fit)
    {
        int[] active = IsLowerBound ? [] : [0];
        var additions = 0;
        while (true)
        {
            var result = fit(active);
            if (result is null || !IsLowerBound)
                return;

            var lowest = active.Length > 0 ? result.Coefficients.Min() : double.PositiveInfinity;
            if (lowest <= 0)
            {
                active = [.. active.Where((_, i) => result.Coefficients[i] != lowest)];
                continue;
            }

            var best = -1;
            var highest = 1e-7 * Math.Sqrt(result.People);
            for (var column = 0; column < lists - 2; column++)
            {
                if (!active.Contains(column) && ScoreOf(column, result) is var score && score > highest)
                    (best, highest) = (column, score);
            }
            if (best < 0)
                return;

            // Rounding could make a column enter and leave for ever.
            additions++;
            if (additions > 4 * lists)
                return;
            active = [.. active.Append(best).Order()];
        }
    }

    /// <summary>The derivative of the log-likelihood in a column's coefficient, Σ x(j) (y_j − μ_j).</summary>
    private double ScoreOf(int column, HeterogeneousFit fit)
    {
        var score = 0.0;
        for (var j = 0; j < fit.Residuals.Length; j++)
            score += fit.Residuals[j] * Value(column, j);
        return score;
    }
}
