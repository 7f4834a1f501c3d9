using MseFramework.Execution;
using MseFramework.Plugins;
using MseFramework.Results;

namespace MseFramework.Stages;

/// <summary>
/// Turns an exception into a result, so that a plugin that throws fails only its own analysis or stratum.
/// </summary>
/// <param name="inner">The procedure.</param>
/// <param name="suspects">The plugins in it, as the subject of a sentence.</param>
internal sealed class Guarded(IProcedure inner, string suspects) : IProcedure
{
    public AnalysisResult Run(Dataset data, RunContext context)
    {
        try
        {
            return inner.Run(data, context);
        }
        catch (Exception error) when (error is not SliceEndedException && !context.Cancellation.IsCancellationRequested)
        {
            return Reasons.Result(Status.Failed, data.Total, $"{suspects} failed. {PluginFaults.Describe(error)}");
        }
    }
}
