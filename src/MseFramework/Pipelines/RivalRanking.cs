using System.Text.Json.Nodes;
using MseFramework.Results;

namespace MseFramework.Pipelines;

internal sealed record RivalPipeline(string Name, Pipeline Pipeline);

/// <summary>Ranks a fitter's rival assumptions. The ranking is only a hint, and never changes the estimate.</summary>
internal static class RivalRanking
{
    public static AnalysisResult AddTo(AnalysisResult result, IReadOnlyList<RivalPipeline> rivals, RunContext context)
    {
        if (rivals.Count < 2)
            return result;
        var runs = new AnalysisResult[rivals.Count];
        context.ForEach("assumptions", rivals.Count, () => rivals, (_, i) =>
            runs[i] = rivals[i].Pipeline.Run(context with { Threads = 1, Progress = null }) with { Name = rivals[i].Name });
        var ranked = runs.OrderBy(ValueOf).ToList();
        var criterion = rivals[0].Pipeline.Fitter.Criteria[0].Name;

        var details = (JsonObject?)result.Details?.DeepClone() ?? [];
        details["ranking"] = new JsonArray([.. ranked.Select(run => new JsonObject
        {
            ["assumption"] = run.Name,
            ["model"] = run.Model,
            ["population"] = run.Population,
            [criterion] = run.Status == Status.Ok ? ValueOf(run) : null,
        })]);
        var scores = ranked.Where(run => run.Status == Status.Ok).Select(run => $"{run.Name} ({ValueOf(run):0.0})").ToList();
        return (result with { Details = details }).Warn(scores.Count == 0 ? [] : [
            $"A hint only. By {criterion}, best first: {string.Join(", ", scores)}. The estimate here assumes {rivals[0].Name}; " +
            "change that only if what you know of the lists agrees."]);
    }

    private static double ValueOf(AnalysisResult run) => run.Criteria is [var first, ..] ? first.Value : double.PositiveInfinity;
}
