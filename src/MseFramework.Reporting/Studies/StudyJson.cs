using System.Text.Json;
using MseFramework.Simulation;

namespace MseFramework.Reporting.Studies;

/// <summary>The result document of a study.</summary>
internal static class StudyJson
{
    public static byte[] Of(Study study, IReadOnlyList<ScenarioSummary> summaries) => JsonWriting.Document(json =>
    {
        json.WriteNumber("format", ResultJson.Format);
        json.WriteString("title", study.Settings.Title);
        json.WriteNumber("seed", study.Settings.Seed);
        json.WriteNumber("runs", study.Settings.Runs);
        json.WriteNumber("level", study.Settings.Level);
        json.Strings("versions", study.Versions);
        json.Objects("scenarios", summaries, summary =>
        {
            json.WriteString("name", summary.Scenario.Name);
            json.WriteNumber("population", summary.Scenario.Population);
            json.Strings("grid", summary.Scenario.Choices);
            json.Objects("analyses", summary.Analyses, result => WritePerformance(json, result));
        });
    });

    private static void WritePerformance(Utf8JsonWriter json, Performance result)
    {
        json.WriteString("name", result.Name);
        json.WriteString("estimator", result.Estimator);
        var figures = FiguresOf(result);
        foreach (var (key, figure) in figures)
            json.Number(key, figure.Value);
        json.Object("monteCarloError", figures, _ => figures.ForEach(entry => json.Number(entry.Key, entry.Figure.Error)));
        json.WriteNumber("withInterval", result.WithInterval);
        json.Object("statuses", result.Statuses, statuses =>
        {
            foreach (var (status, count) in statuses)
                json.WriteNumber(ResultJson.NameOf(status), count);
        });
        json.WriteString("message", result.Message);
    }

    private static List<(string Key, Measured Figure)> FiguresOf(Performance result) =>
    [
        ("mean", result.Mean), ("median", result.Median), ("standardDeviation", result.StandardDeviation),
        ("bias", result.Bias), ("rmse", result.Rmse), ("rmseOfLog", result.RmseOfLog),
        ("coverage", result.Coverage), ("medianWidth", result.MedianWidth), ("withoutEstimate", result.WithoutEstimate),
    ];
}
