using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MseFramework.Data;
using MseFramework.Execution;
using MseFramework.Specs;

namespace MseFramework.Stages;

internal enum BootstrapInterval { Bca, Percentile }

internal enum ResampleKind { Population, Nonparametric, Parametric }

internal sealed record BootstrapSettings : PlacedSettings
{
    public const int MostReplicates = 10_000_000;

    [Description("How many resamples to draw.")]
    [Range(1, MostReplicates)]
    public int Replicates { get; init; } = 1000;

    [Description("The kind of interval. Counts known only within a range make percentile the default.")]
    public BootstrapInterval Interval { get; init; }

    [Description("What to draw: the estimated population, the observed people alone, or the fitted model. " +
        "By default the population, unless the estimator has its own way.")]
    public ResampleKind? Resample { get; init; }

    [Description("Whether to choose the model again on each resample.")]
    public bool Reselect { get; init; } = true;
}

[Stage("bootstrap")]
internal sealed class BootstrapStage : Stage<BootstrapSettings>
{
    public override string Summary => "Reruns every stage before it on each resample.";

    protected override IProcedure Wrap(IProcedure inner, BootstrapSettings settings) =>
        new BootstrapProcedure(inner, settings);
}

/// <summary>Gives the procedure inside it an interval, from its totals on resamples of the data.</summary>
internal sealed class BootstrapProcedure(IProcedure inner, BootstrapSettings settings) : ICheckedProcedure
{
    private const double PortionOfEstimate = 0.01;

    public IEnumerable<Problem> Check(Dataset data)
    {
        var problems = new Problems(null);
        var place = settings.Place["reselect"];
        if (!settings.Reselect && inner is SelectProcedure { Settings.Average: true })
        {
            problems.Add(place,
                "An average has no one model to hold fixed. Remove 'reselect: false' or 'average: true'.");
        }
        else if (!settings.Reselect && inner is not IModelProcedure)
        {
            problems.Add(place,
                "A model can be held fixed only right after 'fit' or 'select'. Remove 'reselect: false'.");
        }
        return problems.All;
    }

    public AnalysisResult Run(Dataset data, RunContext context)
    {
        if (context.IsTotalOnly || context.SkipsInterval)
            return inner.Run(data, context);
        var result = inner.Run(data, context.Portion(PortionOfEstimate) with { SkipsInterval = true });
        if (result.Status != Status.Ok)
            return result;

        // A stage between may have fitted other data than these, and that fit says nothing of how to resample these.
        var fit = result.Part<FittedModel>() is { } part && part.Bound.Given == data ? part : null;
        if (Resampling.Of(data, fit, result, settings.Resample) is not { } resampling)
        {
            return inner.Run(data, context).Warn(new Notice("no-fitted-counts",
                "No bootstrap was run, because the estimator has no fitted counts to draw from", "Remove 'resample'."));
        }
        if (settings.Resample is ResampleKind.Population or ResampleKind.Nonparametric
            && fit?.Bound.Fitter is IResampling)
        {
            result = result.Warn(new Notice("overlap-ignored",
                $"A {resampling.Name} bootstrap treats the counts as separate people, " +
                $"though one person can feed several",
                "Remove 'resample' to keep that overlap."));
        }
        var selects = result.Part<SelectionSummary>() is not null;
        Func<Repeater> newRepeater = inner is IModelProcedure
            ? () => new ModelRepeater(fit!, settings.Reselect, context.Cancellation)
            : () => new ProcedureRepeater(inner, resampling.Cells, context, selects);
        var interval = IntervalFor(resampling.Cells);
        var jackknife = interval == BootstrapInterval.Bca
            ? JackknifeOf(resampling.Cells, fit, result.Population!.Value)
            : JackknifeRuns.None(resampling.Cells);
        var chosen = settings with { Interval = interval };
        var replicates = new ReplicateDrawer(data, resampling, jackknife, chosen, context).Draw(newRepeater);
        result = BootstrapIntervals.AddTo(result, replicates, context.Level);
        return replicates is { Unhidden: > 0, IsPart: false }
            ? AtLeastAsWide(result, inner.Run(data, context).Interval, replicates)
            : result;
    }

    /// <summary>Whole counts know more than hidden ones, so resamples that needed them may be too sure.</summary>
    private static AnalysisResult AtLeastAsWide(AnalysisResult result, Interval? own, Replicates replicates)
    {
        if (result.Interval is not { } drawn || own is not { } fitted)
            return result;
        var interval = drawn with
        {
            Lower = Math.Min(drawn.Lower, fitted.Lower),
            Upper = Math.Max(drawn.Upper, fitted.Upper),
        };
        return (result with { Interval = interval }).Warn(new Notice("resamples-unhidden",
            $"In {replicates.Unhidden:N0} of {Wording.Count(replicates.Totals.Length, "resample")} the mask hid " +
            $"what the estimate rests on",
            "They were fitted on their whole counts, and the interval reaches at least as far as the fit's own."));
    }

    // BCa's jackknife cannot take a person from a count that is hidden, and its intervals then cover too seldom.
    private BootstrapInterval IntervalFor(Dataset cells) =>
        cells.HasRanges() && !settings.Sets("interval") ? BootstrapInterval.Percentile : settings.Interval;

    // The fitter knows nothing of what a stage between does to its total.
    private JackknifeRuns JackknifeOf(Dataset cells, FittedModel? fit, double total) =>
        inner is IModelProcedure && fit!.Bound.Fitter is IJackknife own
            ? JackknifeRuns.Known(cells, total, own.Influences(fit.Request))
            : JackknifeRuns.Of(cells);
}
