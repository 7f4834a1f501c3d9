using MseFramework.Reporting.Figures;

namespace MseFramework.Reporting.Pages;

/// <summary>
/// One analysis in full. Each part appears when the result has what it needs, whichever plugin gave it.
/// </summary>
internal sealed class AnalysisSection(Page page, AnalysisResult result, int number, MseResult run)
{
    private const int MostParameters = 60, MostBoxes = 200, Shown = 5;

    private const string Notation = " Names joined by a colon depend on each other, as do all their subsets; " +
        "an arrow is dependence one way, and = ties effects together. Any other dependence is taken to be absent.";

    private readonly Mask mask = new(run.Mask);

    public void Write()
    {
        page.Heading(3, result.Name);
        page.Paragraph($"{result.Method?.Info?.Summary} {ModelInWords()}".Trim());
        if (result.Method?.Note is { } note)
            page.Paragraph(note);
        if (result.Population is not null)
            page.Paragraph(TotalInWords());
        if (Rate.Of(result) is { Value: not null, Exposure: var exposure })
            page.Paragraph($"Exposure: {Prose.Number(exposure)}.{RateProse.Sentence(result, run)}");
        if (result.Pooling is { } pooling)
            page.Paragraph($"{PoolingProse.Of(pooling)} The model, parameters and tests here are those of the first.");
        page.Bullets(Prose.Cautions(result).Select(notice => notice.ToString()), isWarning: true);
        Diagnostics();
        StageTables();
        new CompletenessSection(page, result, run).Write();
        Strata();
        Diagram();
        Parameters();
        new FitSection(page, result, number, mask).Write();
        Selection();
        Distribution();
        ModelsOfResamples();
    }

    private string ModelInWords()
    {
        if (Prose.Model(result) is not { } model)
            return "";
        var chosen = result is { Selection: { Averaged: false } selection, Status: Status.Ok }
            ? $", chosen by {selection.Criterion} from {Wording.Count(selection.Considered, "model")}"
            : "";
        var needsNotation = result.Terms.Count > 0 && result.Selection?.Averaged != true;
        return $"Model: {model}{chosen}." + (needsNotation ? Notation : "");
    }

    private string TotalInWords()
    {
        var text = $"Total: {Prose.Total(result)}";
        if (result.Interval is { } limits)
            text += $", {Prose.Percent(limits.Level)} interval {Prose.Limits(result)} ({limits.Method})";
        text += $"; observed {mask.Show(result.Observed)}.";
        if (result.Bootstrap?.MonteCarloError is var (lower, upper))
            text += $" Another seed would move the limits by about {Wording.Whole(lower)} and {Wording.Whole(upper)}.";
        return $"{text} {Prose.StandardError(result)}".TrimEnd();
    }

    private void Diagnostics()
    {
        var figures = result.Diagnostics.Select(figure => $"{figure.Name} {Prose.Rounded(figure.Value)}").ToList();
        if (figures.Count > 0)
            page.Paragraph($"Diagnostics: {string.Join("; ", figures)}.");
    }

    private void StageTables()
    {
        var inStrata =
            from stratum in result.Strata
            from table in stratum.Result.Tables
            select table with { Caption = $"{stratum.Result.Name}: {table.Caption}" };
        foreach (var table in result.Tables.Concat(inStrata))
        {
            var headers = table.Columns.Select((name, column) =>
                table.Rows.Any(row => Prose.NumberIn(row.ElementAtOrDefault(column)) is not null) ? $" {name}" : name);
            var rows = table.Rows.Select(row => row.Take(table.Columns.Count).Select(Cell));
            page.Table(table.Caption, [.. headers], rows);
        }

        static string? Cell(object? cell) =>
            Prose.NumberIn(cell) is { } number ? Prose.Number(number) : cell?.ToString();
    }

    private void Strata()
    {
        if (!new Standings(run).ForStrata.Contains(result))
            new StrataSection(page, result, number, run).DrawTotals();
        var hasRates = Rate.Of(result) is not null;
        var rows = result.Strata.Select(stratum => (string?[])
        [
            stratum.Result.Name,
            mask.Show(double.IsNaN(stratum.Result.Observed) ? 0 : stratum.Result.Observed),
            Prose.Total(stratum.Result),
            Prose.Limits(stratum.Result),
            CompletenessSection.ShareOf(Completeness.Of(stratum.Result)),
            .. hasRates ? RateCells(stratum) : [Prose.Model(stratum.Result)],
        ]);
        string[] last = hasRates ? [" Exposure", " Rate", " Interval"] : ["Model"];
        var caption = hasRates ? $"The strata, with rates {RateProse.Unit(run)}." : "The strata.";
        page.Table(caption, ["Stratum", " Observed", " Total", " Interval", " Completeness", .. last], rows);

        static string?[] RateCells(StratumResult stratum) =>
            [Prose.Number(stratum.Exposure), RateProse.Value(stratum.Result), RateProse.Limits(stratum.Result)];
    }

    private void Diagram()
    {
        if (result.Estimate?.Diagram is not { Boxes.Count: > 0 and <= MostBoxes } diagram)
            return;
        var thickest = Prose.Number(diagram.Arrows.Max(arrow => (double?)arrow.Value));
        var caption = $"{diagram.Caption} Moves run from left to right, and the thickest stands for {thickest}.";
        Figure("diagram", caption, DiagramPlot.Of(diagram));
    }

    private void Parameters()
    {
        var count = result.Parameters.Count;
        var caption = count > MostParameters ? $"The first {MostParameters} of {count} parameters." : "Parameters.";
        var rows = result.Parameters.Take(MostParameters).Select(parameter => new[]
        {
            parameter.Name,
            parameter.Estimate is null ? "not determined" : Prose.Number(parameter.Estimate),
            Prose.Number(parameter.StandardError),
            parameter.Scale ?? "not stated",
        });
        page.Table(caption, ["Parameter", " Estimate", " Standard error", "Scale"], rows);
    }

    private void Selection()
    {
        if (result.Selection is not { } selection)
            return;
        // A search by p-values ranks no models, so its plot uses the estimator's first criterion.
        var isRanked = selection.Best.Count > 0;
        var criterion = isRanked ? selection.Criterion : FirstCriterion();
        if (selection.Cloud.Count > 1 && result.Population is { } total)
            ModelCloud(selection, criterion, total);
        var best = selection.Best.Take(Shown).Select(model => new[]
        {
            model.Model + (model.Chosen ? " (chosen)" : ""),
            Wording.Whole(model.Population),
            model.Criterion.ToString("N2", null),
        });
        var rule = selection.Improvement is > 0 and var least
            ? $" A forward step had to lower {criterion.ToUpperInvariant()} by more than {least}, " +
                "so the first need not be the one chosen."
            : "";
        page.Table($"The best models tried.{rule}", ["Model", " Total", $" {criterion.ToUpperInvariant()}"], best);
        if (!isRanked)
        {
            var pairs = selection.Steps.Select(step => new[] { step.Term, Prose.Number(step.Value) });
            page.Table("The pairs that the test added.", ["Pair", " p-value"], pairs);
        }
    }

    private string FirstCriterion() => result.Fit?.Criteria is [var first, ..] ? first.Key : "criterion";

    private void ModelCloud(SelectionSummary selection, string criterion, double total)
    {
        (double Criterion, double Population)? chosen = selection.Averaged
            ? null
            : selection.Cloud.MinBy(model => (Math.Abs(model.Population - total), model.Criterion));
        var all = $"the {selection.Considered:N0} models considered";
        var plotted = selection.Cloud.Count < selection.Considered
            ? $"{selection.Cloud.Count:N0} of {all}; the rest have no estimate or fit worse"
            : all;
        var caption = $"The total against {criterion.ToUpperInvariant()} for {plotted}. " +
            (chosen is null ? "" : "The square is the chosen one. ") +
            "Models near the left edge fit about equally well, so their spread is uncertainty too.";
        Figure("models", caption, AnalysisPlots.Models(selection.Cloud, chosen, criterion));
    }

    private void Distribution()
    {
        // A bootstrap's totals are in order already, and may be too many to copy.
        var draws = result.Bootstrap is { Totals: var totals }
            ? totals as double[] ?? [.. totals]
            : result.Estimate?.Draws.Where(draw => !double.IsNaN(draw)).Order().ToArray() ?? [];
        if (result.Population is null || draws.Count(double.IsFinite) < 2)
            return;
        var (canvas, beyond) = AnalysisPlots.Distribution(draws, result);
        var subject = result.Bootstrap is { } bootstrap
            ? $"The total in {bootstrap.Replicates:N0} resamples."
            : "The posterior distribution of the total.";
        var offScale = beyond >= 0.001 ? $" Off the scale to the right: {100 * beyond:0.0}%." : "";
        var caption = $"{subject} The solid line is the estimate, and the dashed ones its limits.{offScale}";
        Figure("distribution", caption, canvas);
    }

    private void ModelsOfResamples()
    {
        if (result.Bootstrap is not { } bootstrap)
            return;
        var rows = bootstrap.ModelsChosen.Take(Shown)
            .Select(model => new[] { model.Model, $"{100.0 * model.Count / bootstrap.Replicates:0.0}%" });
        var caption = $"The models that the resamples chose most often, of {bootstrap.DistinctModels:N0} in all.";
        page.Table(caption, ["Model", " Share"], rows);
    }

    private void Figure(string kind, string caption, Canvas canvas) =>
        page.Figure($"analysis-{number}-{kind}", caption, canvas);
}
