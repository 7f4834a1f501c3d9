using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MseFramework.Data;

namespace MseFramework.Specs;

/// <summary>The top level of a spec.</summary>
internal sealed record SpecSettings
{
    [Description("Heads the results.")]
    public string? Title { get; init; }

    [Description("Where the counts are, such as {file: lists.csv}.")]
    public DataSettings? Data { get; init; }

    [Description("Fixes every random draw.")]
    public long Seed { get; init; } = 1;

    [Description("The coverage of every interval.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double Level { get; init; } = 0.95;

    [Description("States every rate for this much of the exposure, such as 100000.")]
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)]
    public double Per { get; init; } = 1;

    [Description("Hides every count below this in all the outputs.")]
    [Range(0, int.MaxValue)]
    public long Mask { get; init; }

    [Description("The analyses to run side by side, such as [{estimator: NAME}].")]
    public required IReadOnlyList<Node> Analyses { get; init; }
}

internal sealed record AnalysisSettings
{
    [Description("The method; 'mse plugins' lists them.")]
    public required string Estimator { get; init; }

    [Description("Names the analysis in the results.")]
    public string? Name { get; init; }

    [Description("The estimator's own settings; 'mse plugins ID' lists them.")]
    public Node? Options { get; init; }

    [Description("Such as fit, select and bootstrap; 'mse plugins' lists them. " +
        "By default, those that the estimator recommends.")]
    public Node? Stages { get; init; }

    [Description("Columns whose strata are each analysed apart, and then totalled.")]
    public IReadOnlyList<string> By { get; init; } = [];

    [Description("For this analysis alone, merges the two smallest lists until this many remain.")]
    [Range(2, ListSet.Capacity)]
    public int? MergeTo { get; init; }

    [Description("A sentence or two about the analysis, for the report.")]
    public string? Note { get; init; }
}
