namespace MseFramework.Numerics;

/// <summary>Turns a scorer's last fit into the full result, or into the reason why there is none.</summary>
internal static class LogLinearOutcome
{
    public static Estimate Describe(LogLinearScorer scorer, Score score, Model model)
    {
        var (table, fit) = (scorer.Table, scorer.Fit);
        var (information, strata) = (fit.Information(), table.Data.Strata.Length);
        var addedPerStratum = (table.Total - table.Observed) / strata;

        var fitted = ImmutableArray.CreateBuilder<double>(table.Data.Cells.Length);
        for (var cell = 0; cell < table.Length; cell++)
        {
            if (cell % table.Histories != 0)
                fitted.Add(fit.Means[cell] * table.Observed / table.Total);
        }
        var parameters = new List<Parameter> { ParameterAt("(intercept)", 0) };
        foreach (var (name, column) in scorer.Design.Describe(model.Terms))
            parameters.Add(ParameterAt(name, column));
        var shares = new List<StratumEstimate>();
        for (var s = 0; s < strata && !table.Data.Factors.IsEmpty; s++)
        {
            var observed = Math.Round(table.Margins[s * table.Histories] - addedPerStratum, 6);
            shares.Add(new(observed, observed + fit.UnseenIn(s), StandardError(s, 1, fit.UnseenIn(s))));
        }

        return new Estimate(score.Population)
        {
            StandardError = StandardError(0, strata, fit.Unseen),
            Goodness = score.Goodness,
            Parameters = parameters,
            Fitted = fitted.MoveToImmutable(),
            Strata = shares,
            Warnings = scorer.Existence.IsLimit ? [LimitWarning(scorer)] : [],
        };

        double StandardError(int first, int count, double unseen) =>
            Math.Sqrt(information.InverseForm(fit.GradientOfUnseen(first, count)) + unseen);

        Parameter ParameterAt(string name, int column) =>
            column < 0 ? new(name, double.NegativeInfinity)
            : information.IsSetAside(column) ? new(name, null)
            : new(name, fit.Coefficients[column], Math.Sqrt(information.InverseDiagonal(column)));
    }

    public static NoEstimate Explain(LogLinearScorer scorer, Score score, Model model)
    {
        var (table, diverges) = (scorer.Table, scorer.Existence.Diverges);
        var cure = model.Terms.Any(term => term.Order > 1)
            ? FitEnds.UsualCure
            : "Check how the records were matched, or add a list that overlaps these only in part.";
        var reason = score.Status switch
        {
            _ when table.Total == 0 => "Nobody was observed.",
            _ when diverges && !HasOverlap(table) =>
                "Nobody is on more than one list, so the data set no upper limit on the total. " +
                "Check how the records were matched, or add a list that overlaps these.",
            Status.NoEstimate =>
                $"The likelihood has no maximum: the fit keeps improving as the expected count of {VanishingCells(scorer)} falls to zero" +
                (diverges ? $", and the total can grow without bound. {cure}" : $". {cure}"),
            Status.NotIdentifiable =>
                $"Different totals fit equally well: the filled cells are too few to fix the model's parameters. {cure}",
            _ => "The fit did not converge, because the counts span too many orders of magnitude. " +
                "Merge small lists, or drop an interaction.",
        };
        return new(reason, score.Status) { Diverged = diverges };
    }

    private static string LimitWarning(LogLinearScorer scorer) =>
        $"The fit puts {VanishingCells(scorer)} at exactly zero. A stratum where that leaves nobody unseen is probably undercounted: " +
        "drop an interaction with the strata, or use coarser ones.";

    private static bool HasOverlap(CountTable table) =>
        Enumerable.Range(0, table.Length).Any(cell => table.Counts[cell] > 0 && HistoryOf(table, cell).Count > 1);

    private static ListSet HistoryOf(CountTable table, int cell) => new((ulong)(cell % table.Histories));

    private static string VanishingCells(LogLinearScorer scorer)
    {
        const int Shown = 4;
        var (table, data) = (scorer.Table, scorer.Table.Data);
        var cells = Enumerable.Range(0, table.Length)
            .Where(cell => !HistoryOf(table, cell).IsEmpty && scorer.Design.Scale[cell] > 0 && scorer.Existence.Support[cell] == 0)
            .OrderBy(cell => HistoryOf(table, cell).Count).ToList();
        var names = cells.Take(Shown).Select(cell =>
            data.NameOf(HistoryOf(table, cell)) + (data.Factors.IsEmpty ? "" : $" ({data.NameOf(data.Strata[cell / table.Histories])})"));
        var rest = cells.Count > Shown ? $" and {cells.Count - Shown} more" : "";
        return $"the empty {(cells.Count == 1 ? "cell" : "cells")} {string.Join(", ", names)}{rest}";
    }
}
