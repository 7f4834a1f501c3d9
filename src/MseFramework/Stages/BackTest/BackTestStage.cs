using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MseFramework.Execution;

namespace MseFramework.Stages;

internal sealed record BackTestSettings
{
    public const int FewestOthers = 2;

    [Description("How many lists to hide, at most. It takes the largest that the data allow.")]
    [Range(1, ListSet.Capacity)]
    public int MaxLists { get; init; } = 6;

    [Description("How many other lists must have people of the hidden one. On two, no method can see dependence.")]
    [Range(FewestOthers, ListSet.Capacity - 1)]
    public int MinOthers { get; init; } = 3;
}

[Stage(Id)]
internal sealed class BackTestStage : Stage<BackTestSettings>
{
    public const string Id = "back-test";

    public override string Summary =>
        "Hides each list in turn, estimates its known size from the rest, and says whether the interval held it.";

    public override bool WrapsStrata => true;

    protected override IProcedure Wrap(IProcedure inner, BackTestSettings settings) =>
        new BackTestProcedure(inner, settings);
}

/// <summary>Tries the procedure inside it on totals that are known: the sizes of the data's own lists.</summary>
internal sealed class BackTestProcedure(IProcedure inner, BackTestSettings settings) : IProcedure
{
    private static readonly Notice ListsDiffer = new("lists-differ",
        "The analysis does not use one set of lists throughout");

    public AnalysisResult Run(Dataset data, RunContext context)
    {
        if (context.IsTotalOnly || context.IsUnreported)
            return inner.Run(data, context);
        var result = inner.Run(data, context.Portion(1.0 / (1 + data.Lists.Length)));
        if (result.Population is null)
            return result;
        var hiding = new Hiding(data, settings);
        var obstacles = hiding.Obstacles();
        var used = obstacles.Contains(null) ? ListsUsed.By(inner, result, data, context) : null;

        // Unreported, so that other checks inside it rest, but with the whole interval.
        var unreported = context with { IsUnreported = true, SkipsInterval = false };
        var lists = unreported.MapParts("hidden lists", data.Lists.Length, (list, alone) =>
        {
            var hidden = new HiddenList { Name = data.Lists[list], Size = hiding.SizeOf(list) };
            if (obstacles[list] is not null || used is null)
                return Verdicts.PassedOver(hidden, obstacles[list] ?? ListsDiffer);

            // It is given only the lists that it used, so that it cannot take another in this one's place.
            var estimate = inner.Run(hiding.Within(list, used.Value), alone);
            var verdict = Verdicts.Of(hidden, estimate, used == data.AllLists ? null : data.NameOf(used.Value, ", "));

            // Those lists may have seen too few, though all the lists together saw enough.
            return verdict.Observed < Hiding.FewestSeen ? Verdicts.PassedOver(hidden, hiding.TooFewShared) : verdict;
        });
        var summary = new BackTestSummary { Lists = lists };
        return result.With(summary).Warn(summary.Missed > 0 ? [Verdicts.OnMisses(summary)] : []);
    }
}
