using MseFramework.Reporting;
using MseFramework.Results;
using Spectre.Console;

namespace MseFramework.Cli.Views;

internal static class ResultsView
{
    public static void Show(IAnsiConsole console, RunResult run)
    {
        if (run.Title is { } title)
            console.Line(title);
        console.Line($"{Wording.Whole(run.Data.Dataset.Total)} observed on {Wording.Count(run.Data.Dataset.Lists.Length, "list")}.");

        var table = Layout.TableOf("Analysis", " Total", $" {run.Level * 100:0.###}% interval", "Method", "Model");
        foreach (var result in run.Results.SelectMany(whole => whole.Strata.Select(stratum => stratum.Result with { Name = "· " + stratum.Result.Name }).Prepend(whole)))
        {
            table.AddTexts(
                result.Name,
                result.Population is { } total ? Wording.Whole(total) : ResultJson.NameOf(result.Status),
                result.Interval is { } limits ? $"{Wording.Whole(limits.Lower)} to {Wording.Whole(limits.Upper)}" : "",
                result.Interval?.Method + (result.Interval?.IncludesSelection == true ? "*" : ""),
                result.Selection?.Averaged == true ? $"average of {Wording.Count(result.Selection.Fitted - result.Selection.WithoutEstimate, "model")}" : result.Model);
        }
        console.Write(table);
        if (run.Results.Any(result => result.Interval?.IncludesSelection == true))
            console.Line("* The interval includes model selection.");
        if (run.Results.Any(result => result is { Selection.Averaged: false, Interval.IncludesSelection: false }))
            console.Line("Without a *, an interval takes the selected model as given, and is too narrow. A bootstrap stage mends that.");

        foreach (var result in run.Results.Where(result => result.Message is not null || result.Warnings.Count > 0))
        {
            console.WriteLine();
            console.Line($"{result.Name}:");
            console.Bullets(result.Message is null ? result.Warnings : [result.Message, .. result.Warnings]);
        }
    }
}
