using MseFramework.Data;

namespace MseFramework.Planning;

/// <summary>How a comparison keeps one estimator quick on a large table. Only the table's shape decides.</summary>
internal sealed class Shortcuts
{
    private const int MostListsLeftOut = 8;

    private readonly EstimatorInfo info;
    private readonly int? mergeTo;

    // The rule that makes it quick; null if it runs as recommended.
    private readonly string? rule;

    public Shortcuts(PlannedAnalysis planned)
    {
        info = planned.Analysis.Estimator.Info!;
        mergeTo = planned.Analysis.MergeTo;
        LeavesOut = info.Leads || (mergeTo is null && planned.Data.Lists.Length <= MostListsLeftOut);
        if (planned.Data.Lists.Length > info.QuickAbove)
            rule = $"more than {info.QuickAbove} lists";
        else if (info.QuickAboveStrata < planned.Data.Strata.Length && StrataOf(planned) > info.QuickAboveStrata)
            rule = $"more than {info.QuickAboveStrata} strata";
    }

    public string Stages => rule is null ? info.Recommended : info.Quick;

    /// <summary>Whether to run it again without each list. Of many lists, that is done only for the leader.</summary>
    public bool LeavesOut { get; }

    /// <summary>The rules that applied, for the spec and the report; null if none did.</summary>
    public string? Note => string.Join(' ', new[] { OfMerging, OfQuickness }.OfType<string>()) is [_, ..] note
        ? note
        : null;

    private string? OfMerging => mergeTo is null
        ? null
        : $"With more than {mergeTo} lists, mse compare merges the smallest for this method.";

    private string? OfQuickness
    {
        get
        {
            string[] changes =
            [
                .. info.Quick == info.Recommended
                    ? []
                    : new[] { $"runs the stages {info.Quick} in place of the slower {info.Recommended}" },
                .. info.QuickOptions == "" ? [] : new[] { $"sets the options {{{info.QuickOptions}}}, to save time" },
            ];
            return rule is null || changes is [] ? null : $"With {rule}, mse compare {string.Join(", and ", changes)}.";
        }
    }

    public List<string> OptionsWith(List<string> others) =>
        rule is null || info.QuickOptions == "" ? others : [.. others, info.QuickOptions];

    private static int StrataOf(PlannedAnalysis planned) => planned.Data.Pooled(planned.Analysis.By).Strata.Length;
}
