using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace MseFramework.Specs;

internal enum IntervalMethod { Profile, LogNormal, LogWald, Wald }

internal enum VarianceKind { Multinomial, Poisson }

internal enum SearchKind { Forward, Backward, BackwardForward, Exhaustive }

internal enum EmptyOverlaps { Allow, Skip }

internal enum BootstrapInterval { Bca, Percentile }

internal enum ResampleKind { Nonparametric, Parametric }

internal sealed record FitSettings
{
    [Description("Interactions such as A:B, tied ones such as A:B=B:C, or the word all-pairs.")]
    public IReadOnlyList<string>? Terms { get; init; }

    [Description("Whether main effects and lower-order terms are implied. If not, the model is the intercept and exactly the terms.")]
    public bool Hierarchical { get; init; } = true;

    [Description("One of the estimator's named models.")]
    public string? Model { get; init; }

    [Description("The kind of interval. By default, the estimator's own.")]
    public IntervalMethod? Interval { get; init; }

    [Description("The standard error is about the actual population size (multinomial), or about its Poisson mean.")]
    public VarianceKind Variance { get; init; }
}

internal sealed record SelectSettings
{
    public const string PValue = "p-value";

    [Description("How to move through the models.")]
    public SearchKind Search { get; init; }

    [Description("What ranks the models: aic, aicc, bic, caic, qic or p-value. By default aic, or qic without a likelihood.")]
    public string? Criterion { get; init; }

    [Description("A forward step must lower the criterion by more than this.")]
    [Range(0.0, double.MaxValue)]
    public double Improvement { get; init; }

    [Description("With criterion p-value, a pair enters when its p-value is at most this.")]
    [Range(0.0, 1.0)]
    public double Threshold { get; init; } = 0.02;

    [Description("Terms that every model holds.")]
    public IReadOnlyList<string>? Force { get; init; }

    [Description("The highest order of interaction to try. By default, one less than the number of lists.")]
    [Range(1, ListSet.Capacity)]
    public int? MaxOrder { get; init; }

    [Description("Whether to try terms whose lists have nobody in common.")]
    public EmptyOverlaps EmptyOverlaps { get; init; }

    [Description("The models to compare, in place of a search: each a list of terms, or a model's name.")]
    public IReadOnlyList<IReadOnlyList<string>>? Candidates { get; init; }

    [Description("Whether to average the models tried, with weights exp(-Δ/2).")]
    public bool Average { get; init; }
}

internal sealed record BootstrapSettings
{
    [Description("How many resamples to draw.")]
    [Range(1, 10_000_000)]
    public int Replicates { get; init; } = 1000;

    [Description("The kind of interval.")]
    public BootstrapInterval Interval { get; init; }

    [Description("Draw from the observed people or from the fitted model. By default, as the estimator prefers.")]
    public ResampleKind? Resample { get; init; }

    [Description("Whether to choose the model again on each resample.")]
    public bool Reselect { get; init; } = true;
}

/// <summary>A stage's settings with their place in the spec.</summary>
internal sealed record Stage<T>(T Settings, Node Node)
{
    public bool Sets(string key) => Node[key] != Node;
}

/// <summary>An analysis's stages. One that is absent from the spec is null, except that there is always a fit.</summary>
internal sealed record Stages(Stage<FitSettings> Fit, Stage<SelectSettings>? Select, Stage<BootstrapSettings>? Bootstrap)
{
    private static readonly string[] Names = ["fit", "select", "bootstrap"];

    public static Stages Read(Node node, Problems problems)
    {
        var (binder, seen) = (new SettingsBinder(problems), new HashSet<string>());
        var stages = new Stages(new(new(), new Scalar("", false, node.Line, node.Column)), null, null);
        foreach (var (name, settings) in ((node as Sequence)?.Items ?? [node]).SelectMany(item => EntriesOf(item, problems)))
        {
            if (!Names.Contains(name.Text))
            {
                problems.Add(name, $"No stage is named {Wording.Quote(name.Text)}. {Wording.Suggest(name.Text, Names)} " +
                    "A stage's settings are indented beneath it.");
                continue;
            }
            if (!seen.Add(name.Text))
                problems.Add(name, $"The stage '{name.Text}' is given twice. Keep one, or write two analyses.");
            else if (stages.Bootstrap is not null)
                problems.Add(name, $"'{name.Text}' stands after 'bootstrap', which reruns the stages before it. Put 'bootstrap' last.");
            var owner = $"the stage '{name.Text}'";
            stages = name.Text switch
            {
                "fit" => stages with { Fit = new(binder.Bind<FitSettings>(settings, owner), settings) },
                "select" => stages with { Select = new(binder.Bind<SelectSettings>(settings, owner), settings) },
                _ => stages with { Bootstrap = new(binder.Bind<BootstrapSettings>(settings, owner), settings) },
            };
        }
        return stages;
    }

    private static IEnumerable<Entry> EntriesOf(Node item, Problems problems)
    {
        if (item is Sequence)
            problems.Add(item, "A stage is a word, such as fit, or a word with settings, such as fit: {interval: wald}.");
        return item is Scalar word ? [new(word, new Scalar("", false, word.Line, word.Column))] : (item as Mapping)?.Entries ?? [];
    }
}
