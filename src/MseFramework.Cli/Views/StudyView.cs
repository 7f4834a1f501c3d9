using MseFramework.Reporting.Studies;
using MseFramework.Simulation;
using Spectre.Console;

namespace MseFramework.Cli.Views;

internal static class StudyView
{
    public static void Show(IAnsiConsole console, Study study, IReadOnlyList<ScenarioSummary> summaries)
    {
        if (study.Settings.Title is { } title)
            console.Line(title);
        console.Line(StudyReport.Lead(study));
        var table = Layout.TableOf(["Scenario", "Analysis", .. StudyReport.Headers]);
        foreach (var (scenario, results) in summaries)
        {
            foreach (var (i, result) in results.Index())
                table.AddTexts([i == 0 ? scenario.Name : "", result.Name, .. StudyReport.Row(scenario, result)]);
        }
        console.Write(table);
        console.Bullets(StudyReport.Messages(summaries), "!");
    }
}
