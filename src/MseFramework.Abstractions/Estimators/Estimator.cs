using System.ComponentModel.Composition;

namespace MseFramework;

/// <summary>
/// Exports a class derived from <see cref="Estimator{TOptions}"/> or <see cref="Formula{TOptions}"/> to the host.
/// </summary>
/// <param name="id">What a spec calls it: lower-case letters, digits and hyphens.</param>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class EstimatorAttribute(string id) : ExportAttribute(typeof(Estimator))
{
    /// <summary>What a spec calls the estimator.</summary>
    public string Id { get; } = id;
}

/// <summary>What users are told about an estimator.</summary>
/// <param name="Summary">One sentence on what it does.</param>
/// <param name="Citation">What to cite, by author and year.</param>
public sealed record EstimatorInfo(string Summary, string Citation)
{
    /// <summary>The works that the citation names, in full. Without them, a report lists the citation itself.</summary>
    public IReadOnlyList<Reference> References { get; init; } = [];

    /// <summary>The stages that run when a spec gives none, in YAML, such as <c>[select, bootstrap]</c>.</summary>
    public string Recommended { get; init; } = "[fit]";

    /// <summary>
    /// With more lists than this, <c>mse compare</c> runs <see cref="Quick"/> in place of the recommended stages.
    /// </summary>
    public int QuickAbove { get; init; } = ListSet.Capacity;

    /// <summary>The same for more strata than this, where <c>--by</c> runs each apart.</summary>
    public int QuickAboveStrata { get; init; } = int.MaxValue;

    /// <summary>Cheaper stages for many lists or strata, in YAML.</summary>
    public string Quick { get; init; } = "[fit]";

    /// <summary>Options that go with them, as YAML entries without braces, such as <c>draws: 400</c>.</summary>
    public string QuickOptions { get; init; } = "";

    /// <summary>With more lists than this, <c>mse compare</c> merges the smallest until this many remain.</summary>
    public int MergesAbove { get; init; } = ListSet.Capacity;

    /// <summary>
    /// What it can model besides an ordinary table. The host pools strata for the others, and keeps unknowns from them.
    /// </summary>
    public DataFeatures Handles { get; init; }

    /// <summary>Whether <c>mse init</c> should switch it on in a new spec, for data that it suits.</summary>
    public bool IsFirstChoice { get; init; }

    /// <summary>Whether its total opens a comparison, as the one to publish. The others follow as checks.</summary>
    public bool Leads { get; init; }

    /// <summary>
    /// Whether, under <c>by</c>, it takes all the strata at once, so that they can share strength. It must then
    /// handle <see cref="DataFeatures.Strata"/>, and give <see cref="Estimate.Strata"/>.
    /// </summary>
    public bool JoinsStrata { get; init; }

    /// <summary>
    /// The options that the conformance checks use, in YAML. Their tables have lists named A, B, C and so on.
    /// </summary>
    public string ExampleOptions { get; init; } = "{}";
}

/// <summary>
/// A method of estimation. One instance serves every analysis and thread, so it must remember nothing.
/// </summary>
public abstract class Estimator
{
    private protected Estimator()
    {
    }

    /// <summary>What users are told about it.</summary>
    public abstract EstimatorInfo Info { get; }

    /// <summary>The kinds of truth that it adds to <c>mse simulate</c>.</summary>
    public virtual IReadOnlyList<Generator> Generators => [];

    /// <summary>The record that a spec's <c>options</c> are read into.</summary>
    public abstract Type OptionsType { get; }

    /// <summary>Checks the data and the options, and prepares to fit many count vectors of this layout.</summary>
    /// <param name="data">The data as read.</param>
    /// <param name="options">An instance of <see cref="OptionsType"/>.</param>
    public abstract Binding Bind(Dataset data, object options);
}

/// <summary>An estimator with typed options.</summary>
/// <typeparam name="TOptions">
/// A record whose properties are the options, in kebab case in a spec. They may be numbers, strings, booleans, enums,
/// and lists or string-keyed dictionaries of these.
/// The host honours <c>required</c>, <c>[Description]</c>, <c>[Range]</c>, <c>[AllowedValues]</c>
/// and <see cref="ListNamesAttribute"/>.
/// </typeparam>
public abstract class Estimator<TOptions> : Estimator where TOptions : class
{
    /// <inheritdoc/>
    public sealed override Type OptionsType => typeof(TOptions);

    /// <inheritdoc/>
    public sealed override Binding Bind(Dataset data, object options) => Bind(data, (TOptions)options);

    /// <summary>Checks the data and the options, and prepares to fit many count vectors of this layout.</summary>
    protected abstract Binding Bind(Dataset data, TOptions options);
}

/// <summary>The options of an estimator that has none.</summary>
public sealed record NoOptions;

/// <summary>
/// Marks an option whose strings (or dictionary keys) name lists, so that the host refuses any other name.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class ListNamesAttribute : Attribute
{
    /// <summary>A word that is accepted too.</summary>
    public string? Or { get; init; }
}

/// <summary>
/// Offers an option as a flag of <c>mse compare</c>, which passes it to every estimator with an option of that name.
/// </summary>
/// <param name="description">What <c>--help</c> says of the flag.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class FlagAttribute(string description) : Attribute
{
    /// <summary>What <c>--help</c> says of the flag.</summary>
    public string Description { get; } = description;
}
