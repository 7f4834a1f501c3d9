using MseFramework.Reporting.Figures;
using MseFramework.Results;

namespace MseFramework.Reporting.Pages;

/// <summary>One analysis in full. Each part appears when the result has what it needs, whichever plugin gave it.</summary>
internal sealed class AnalysisSection(Page page, AnalysisResult result, int number, Mask mask)
{
    private const int MostParameters = 60, MostStrataDrawn = 60, Shown = 5;

    public void Write()
    {
        page.Heading(3, result.Name);
        page.Paragraph($"{result.Info?.Summary} {ModelInWords()}".Trim());
        if (result.Population is not null)
        {
            page.Paragraph($"Total: {Prose.Total(result)}" + (result.Interval is { } limits ? $", {Prose.Percent(limits.Level)} interval {Prose.Limits(result)} ({limits.Method})" : "") +
                (result.StandardError is { } error ? $"; standard error {Wording.Whole(error)}" : "") + $"; observed {mask.Show(result.Observed)}." +
                (result.Bootstrap?.MonteCarloError is var (lower, upper) ? $" Another seed would move the limits by about {Wording.Whole(lower)} and {Wording.Whole(upper)}." : ""));
        }
        page.Bullets(result.Message is null ? result.Warnings : [result.Message, .. result.Warnings], isWarning: true);
        Strata();
        if (result.Estimate?.Diagram is { Boxes.Count: > 0 and <= 200 } diagram)
            Figure("diagram", $"{diagram.Caption} Moves run from left to right, and the thickest stands for {Prose.Number(diagram.Arrows.Max(arrow => (double?)arrow.Value))}.", AnalysisPlots.Of(diagram));
        page.Table(result.Parameters.Count > MostParameters ? $"The first {MostParameters} of {result.Parameters.Count} parameters." : "Parameters.", ["Parameter", " Estimate", " Standard error"],
            result.Parameters.Take(MostParameters).Select(parameter => new[] { parameter.Name, parameter.Estimate is null ? "not determined" : Prose.Number(parameter.Estimate), Prose.Number(parameter.StandardError) }));
        FittedCounts();
        Selection();
        Distribution();
    }

    private string ModelInWords()
    {
        if (Prose.Model(result) is not { } model)
            return "";
        var chosen = result.Selection is { Averaged: false } selection && result.Status == Status.Ok ? $", chosen by {selection.Criterion} from {Wording.Count(selection.Considered, "model")}" : "";
        return $"Model: {model}{chosen}." + (result.Terms.Count == 0 || result.Selection?.Averaged == true ? ""
            : " Names joined by a colon depend on each other, as do all their subsets; an arrow is dependence one way, and = ties effects together. Any other dependence is taken to be absent.");
    }

    private void Strata()
    {
        var strata = result.Strata.Select(stratum => stratum.Result).ToList();
        if (strata.Count <= MostStrataDrawn && strata.Any(stratum => stratum.Population is not null))
            Figure("strata", $"Each stratum's total; the upright tick marks the number observed in it. {ForestPlot.Key}", ForestPlot.Of(strata, null));
        var hasRates = result.Strata.Any(stratum => stratum.Exposure is not null);
        page.Table("The strata.", ["Stratum", " Observed", " Total", " Interval", hasRates ? " Rate" : "Model"], result.Strata.Select(stratum => new[]
        {
            stratum.Result.Name, mask.Show(double.IsNaN(stratum.Result.Observed) ? 0 : stratum.Result.Observed), Prose.Total(stratum.Result), Prose.Limits(stratum.Result),
            hasRates ? Prose.Number(stratum.Result.Population / stratum.Exposure) : Prose.Model(stratum.Result),
        }));
    }

    private void FittedCounts()
    {
        if (result is not { Cells: { } data, Estimate.Fitted: { IsEmpty: false } fitted })
            return;
        var cells = Enumerable.Range(0, fitted.Length).Where(i => fitted[i] > 0 && double.IsFinite(fitted[i]) && !mask.Hides(data.Counts[i])).ToList();
        if (cells.Count == 0)
            return;
        Figure("fitted", "Observed against fitted counts; a perfect fit lies on the line." + (result.Goodness is { } fit ? $" The deviance is {fit.Deviance:N1}." : "") +
            (mask.Below > 0 ? $" Counts below {mask.Below} are left out." : ""), AnalysisPlots.ObservedAgainstFitted(cells.ConvertAll(i => (data.Counts[i], fitted[i]))));
        page.Table("The counts that fit worst.", ["Lists", " Observed", " Fitted"], cells.OrderByDescending(i => Numerics.Poisson.HalfDeviance(data.Counts[i], fitted[i])).Take(Shown).Select(i => new[]
        {
            data.NameOf(data.Cells[i].On, " & ") + (data.Cells[i].MissingTags == 0 ? "" : ", incomplete") + (data.Factors.IsEmpty ? "" : $" ({data.NameOf(data.Strata[data.Cells[i].Stratum])})"),
            Wording.Whole(data.Counts[i]), fitted[i].ToString("N1", null),
        }));
    }

    private void Selection()
    {
        if (result.Selection is not { } selection)
            return;
        var criterion = selection.Best.Count > 0 ? selection.Criterion : result.Criteria is [var first, ..] ? first.Name : "criterion";
        if (selection.Cloud.Count > 1 && result.Population is not null)
        {
            var chosen = selection.Averaged ? null : selection.Cloud.MinBy(model => (Math.Abs(model.Population - result.Population.Value), model.Criterion));
            Figure("models", $"The total against {criterion.ToUpperInvariant()} for {(selection.Cloud.Count < selection.Considered ? $"{selection.Cloud.Count:N0} of " : "")}the {selection.Considered:N0} models considered" +
                (selection.Cloud.Count < selection.Considered ? "; the rest have no estimate or fit worse" : "") +
                $". {(chosen is null ? "" : "The square is the chosen one. ")}Models near the left edge fit about equally well, so their spread is uncertainty too.",
                AnalysisPlots.Models(selection.Cloud, chosen, criterion));
        }
        page.Table("The best models tried.", ["Model", " Total", $" {criterion.ToUpperInvariant()}"],
            selection.Best.Take(Shown).Select(model => new[] { model.Model + (model.Chosen ? " (chosen)" : ""), Wording.Whole(model.Population), model.Criterion.ToString("N2", null) }));
        page.Table("The pairs that the test added.", ["Pair", " p-value"], selection.Steps.Where(_ => selection.Best.Count == 0).Select(step => new[] { step.Term, Prose.Number(step.Value) }));
    }

    private void Distribution()
    {
        double[] draws = [.. (result.Replicates?.Totals ?? result.Estimate?.Draws.ToArray() ?? []).Where(draw => !double.IsNaN(draw)).Order()];
        if (result.Population is not null && draws.Count(double.IsFinite) > 1)
        {
            var (canvas, beyond) = AnalysisPlots.Distribution(draws, result);
            Figure("distribution", (result.Bootstrap is { } resamples ? $"The total in {resamples.Replicates:N0} resamples." : "The posterior distribution of the total.") +
                " The solid line is the estimate, and the dashed ones its limits." + (beyond >= 0.001 ? $" Off the scale to the right: {100 * beyond:0.0}%." : ""), canvas);
        }
        if (result.Bootstrap is { } bootstrap)
        {
            page.Table($"The models that the resamples chose most often, of {bootstrap.DistinctModels:N0} in all.", ["Model", " Share"],
                bootstrap.ModelsChosen.Take(Shown).Select(model => new[] { model.Model, $"{100.0 * model.Count / bootstrap.Replicates:0.0}%" }));
        }
    }

    private void Figure(string kind, string caption, Canvas canvas) => page.Figure($"analysis-{number}-{kind}", caption, canvas);
}
