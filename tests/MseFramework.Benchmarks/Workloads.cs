using MseFramework.Pipelines;
using MseFramework.Plugins;
using MseFramework.TestSupport;

namespace MseFramework.Benchmarks;

internal static class Workloads
{
    private static readonly Planner Planner = new(new PluginCatalog([PluginCatalog.Shipped], Console.Error.WriteLine));

    public static Plan Prepare(string data, string analysis) => Planner.Prepare(new(Mse.SpecOf(data, analysis)));

    /// <summary>One fit from a cold start, existence check included, on the path that searches and bootstraps take.</summary>
    public static Func<Score> OneFit(string data, string analysis)
    {
        Pipeline pipeline = Prepare(data, analysis).Analyses[0].Pipeline!;
        var scorer = ((IFastScoring)pipeline.Fitter).CreateScorer();
        return () =>
        {
            scorer.Load(pipeline.Fitter.Data.Counts.AsSpan());
            return scorer.Score(pipeline.Model.Terms.AsSpan());
        };
    }
}
