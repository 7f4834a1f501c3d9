using MseFramework.Execution;
using MseFramework.Results;

namespace MseFramework.Stages;

/// <summary>Runs a procedure on each version of the data, with any blanks imputed, and pools the results.</summary>
/// <param name="inner">The procedure, which gets complete data.</param>
/// <param name="needsImputing">Whether some data have blanks that the procedure cannot take.</param>
internal sealed class PooledRuns(IProcedure inner, Func<Dataset, bool> needsImputing) : IProcedure
{
    /// <summary>With this many runs, each is a small enough part of the work to be kept only as a whole.</summary>
    public const int FewestKeptWhole = 20;

    private const int FewestImputedRuns = 20;
    private const int FewestForTotalOnly = 5;

    private static readonly Notice FirstAlone = new("first-version-only",
        "A stage altered the data, so only the first of their versions was used",
        "The interval leaves out what lies between the versions.");

    /// <summary>Whether the analysis's own data have several versions.</summary>
    public bool HasVersions { get; init; }

    public AnalysisResult Run(Dataset data, RunContext context)
    {
        var versions = data.Versions();
        return Run(versions, context).Warn(HasVersions && versions.Count == 1 ? [FirstAlone] : []);
    }

    /// <summary>How many times each of so many versions is run.</summary>
    public static int RunsOfEach(int versions, bool imputes, bool isTotalOnly) =>
        imputes ? ((isTotalOnly ? FewestForTotalOnly : FewestImputedRuns) + versions - 1) / versions : 1;

    private AnalysisResult Run(IReadOnlyList<Dataset> versions, RunContext context)
    {
        var imputes = versions.Any(needsImputing);
        if (versions.Count == 1 && !imputes)
            return inner.Run(versions[0], context);

        var each = RunsOfEach(versions.Count, imputes, context.IsTotalOnly);
        var imputers = versions.Select(version => new Lazy<Imputer?>(() => ImputerOf(version, context))).ToArray();
        var shared = context with { PooledRuns = versions.Count * each };
        var runs = shared.MapParts(imputes ? "imputations" : "versions", shared.PooledRuns, KeptOrRun);

        var layout = new PoolingSummary { Versions = versions.Count, Imputations = imputes ? each : 0 };
        return new Pool(layout, context).Of(runs);

        // The report shows the first run's model, and needs only the figures of the others.
        AnalysisResult KeptOrRun(int run, RunContext alone)
        {
            if (run == 0)
                return RunOne(run, alone);
            if (shared.PooledRuns >= FewestKeptWhole && Keeper.Of(alone) is { } keeper)
                alone = alone with { Keeper = keeper with { KeepsInner = false } };
            return Keeper.Keep(alone, ("pooled", run), [versions[run / each]], Figures, RunFigures.IsSound).ToResult();

            RunFigures Figures(RunContext within) => RunFigures.Of(RunOne(run, within));
        }

        AnalysisResult RunOne(int run, RunContext alone)
        {
            var version = run / each;
            var seed = context.Seed.Child("pooled").Child(run);
            // A version that is imputed once need not keep its model.
            var imputer = each == 1 ? ImputerOf(versions[version], context) : imputers[version].Value;
            if (imputer is { Fault: { } fault })
                return Reasons.Result(Status.NoEstimate, versions[version].Total, fault);
            var complete = imputer?.Draw(seed.Child("blanks")) ?? versions[version];
            return inner.Run(complete, alone with { Seed = seed, IsUnreported = alone.IsUnreported || run > 0 });
        }
    }

    private Imputer? ImputerOf(Dataset version, RunContext context) =>
        needsImputing(version) ? Imputer.FittedTo(version, context.Cancellation) : null;
}
