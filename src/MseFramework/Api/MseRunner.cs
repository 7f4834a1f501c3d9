using MseFramework.Execution;
using MseFramework.Planning;
using MseFramework.Plugins;
using MseFramework.Simulation;
using MseFramework.Specs;

namespace MseFramework;

/// <summary>All that <c>mse</c> does, for a program. One instance serves any number of runs and threads.</summary>
/// <remarks>Whatever is refused throws an <see cref="InputException"/> with every problem found.</remarks>
public sealed class MseRunner
{
    /// <summary>The name of the schema's file, which a drafted spec expects beside it.</summary>
    public const string SchemaFile = SpecSchema.FileName;

    /// <summary>The schema's title, by which a copy of it can be known.</summary>
    public const string SchemaTitle = SpecSchema.Title;

    private readonly PluginCatalog catalog;
    private readonly Planner planner;
    private readonly Messages messages;
    private readonly int threads;

    /// <summary>Finds the plugins. A plugin's code is loaded when it is first used.</summary>
    /// <exception cref="ArgumentException">
    /// An estimator or stage has no id or shares one, or there are no threads.
    /// </exception>
    public MseRunner(MseOptions? options = null) : this(options ?? new(), null)
    {
    }

    internal MseRunner(MseOptions options, Messages? messages)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        this.messages = messages ?? new(options.Warn, _ => { });
        threads = options.Threads;
        catalog = CatalogOf(options, this.messages.Warn);
        planner = new(catalog, threads) { Messages = this.messages };
    }

    /// <summary>Every estimator that loads.</summary>
    public IReadOnlyList<PluginDescription> Estimators =>
        [.. catalog.Estimators.Select(PluginDescription.Of).OfType<PluginDescription>()];

    /// <summary>Every stage that loads, the host's own among them.</summary>
    public IReadOnlyList<PluginDescription> Stages =>
        [.. catalog.Stages.Select(PluginDescription.Of).OfType<PluginDescription>()];

    /// <summary>The options that the estimators offer as flags of a comparison.</summary>
    public IReadOnlyList<OptionDescription> ComparisonFlags =>
        [.. catalog.Estimators.SelectMany(FlagsOf).DistinctBy(option => option.Name)];

    /// <summary>Runs the spec in this file. Its paths are relative to the file.</summary>
    public MseResult RunFile(string path, CancellationToken cancellation = default) =>
        Prepare(Spec.FromFile(path), cancellation).Run(null, cancellation);

    /// <summary>Runs a spec given as text.</summary>
    /// <param name="spec">YAML or JSON. Its paths are relative to the current folder.</param>
    /// <param name="data">The counts, for a spec with no <c>data</c>.</param>
    /// <param name="cancellation">Stops the run.</param>
    public MseResult Run(string spec, Dataset? data = null, CancellationToken cancellation = default)
    {
        var source = Spec.FromText(spec) with { Data = data is null ? DataSource.Empty : DataSource.FromDataset(data) };
        return Prepare(source, cancellation).Run(null, cancellation);
    }

    /// <summary>
    /// Checks a spec and reads its data. The plan can then be run, with progress, or only checked further.
    /// </summary>
    public Plan Prepare(Spec spec, CancellationToken cancellation = default) =>
        Invariant.Run(() => planner.Prepare(spec, cancellation));

    /// <summary>Plans every estimator that applies, each with its recommended stages.</summary>
    public Plan PrepareComparison(ComparisonRequest request, CancellationToken cancellation = default) =>
        Invariant.Run(() => new Comparison(planner, request).Prepare(cancellation));

    /// <summary>Checks a simulation study.</summary>
    public Study PrepareStudy(Spec study, CancellationToken cancellation = default) => Invariant.Run(() =>
        new Study(new StudyPlanner(catalog, planner).Prepare(study, cancellation), threads, messages));

    /// <summary>Says what each estimator can make of data that have no spec, and fits nothing.</summary>
    public DataCheck Check(DataSource data, CancellationToken cancellation = default) => Invariant.Run(() =>
    {
        using var reader = new UnaidedReader(data, cancellation);
        return planner.Survey(reader.Read([])).Check(cancellation);
    });

    /// <summary>Drafts a commented spec that runs as it stands.</summary>
    /// <param name="data">The data.</param>
    /// <param name="folder">Where the spec will be saved, from which its paths start.</param>
    /// <param name="cancellation">Stops a long read.</param>
    public string Draft(DataSource data, string folder = ".", CancellationToken cancellation = default) =>
        Invariant.Run(() => new StarterSpec(planner).Write(data, folder, cancellation));

    /// <summary>The estimator or the stage with this id; null if it could not be loaded.</summary>
    public PluginDescription? Describe(string id)
    {
        if (catalog.Find(id) is { } estimator)
            return PluginDescription.Of(estimator);
        if (catalog.FindStage(id) is { } stage)
            return PluginDescription.Of(stage);
        throw new InputException(new Problem(catalog.NoSuch(id)));
    }

    /// <summary>The JSON Schema of specs and studies, with the installed plugins' settings.</summary>
    public string Schema()
    {
        var schema = new SpecSchema(typeof(StudySettings), typeof(ScenarioSettings));
        foreach (var estimator in catalog.Estimators.Where(estimator => estimator.Instance is not null))
        {
            Try(estimator.Id, () =>
            {
                schema.AddEstimator(estimator.Id, estimator.Info!.Summary, estimator.Instance!.OptionsType);
                foreach (var generator in estimator.Instance.Generators)
                    schema.AddGenerator(generator.Key, generator.OptionsType);
            });
        }
        foreach (var stage in catalog.Stages.Where(stage => stage.Instance is not null))
            Try(stage.Id, () => schema.AddStage(stage.Id, stage.Instance!.Summary, stage.Instance.SettingsType));
        return schema.Document();

        void Try(string id, Action add)
        {
            try
            {
                add();
            }
            catch (Exception error)
            {
                messages.Warn($"The schema lacks the settings of '{id}'. {PluginFaults.Describe(error)}");
            }
        }
    }

    /// <summary>
    /// Copies a plugin into a folder of plugins, in place of any earlier version. None of its code runs.
    /// </summary>
    /// <param name="source">A NuGet package, or the folder of the plugin's .dll file.</param>
    /// <param name="pluginsFolder">The folder of plugins.</param>
    /// <returns>The plugin's own folder, and its estimators and stages.</returns>
    public (string Folder, IReadOnlyList<string> Ids) AddPlugin(string source, string pluginsFolder) =>
        FolderAndIds(new UserPlugins(catalog, pluginsFolder).Add(source));

    /// <summary>
    /// Deletes from a folder of plugins the one with this name, or with an estimator or stage of this id.
    /// </summary>
    /// <returns>The plugin's own folder, and its estimators and stages.</returns>
    public (string Folder, IReadOnlyList<string> Ids) RemovePlugin(string name, string pluginsFolder) =>
        FolderAndIds(new UserPlugins(catalog, pluginsFolder).Remove(name));

    private static (string, IReadOnlyList<string>) FolderAndIds(PluginFolder plugin) => (plugin.Path, plugin.Ids);

    // Options that cannot be described fail their own analysis, and must not stop a comparison.
    private static IEnumerable<OptionDescription> FlagsOf(InstalledEstimator estimator)
    {
        try
        {
            return PluginDescription.Of(estimator)?.Options.Where(option => option.Flag is not null).ToList() ?? [];
        }
        catch (Exception)
        {
            return [];
        }
    }

    private static PluginCatalog CatalogOf(MseOptions options, Action<string> warn)
    {
        var estimators = options.Estimators.Select(InstalledEstimator.Of).ToList();
        var stages = options.Stages.Select(InstalledStage.Of).ToList();
        var stageIds = stages.Concat(InstalledStage.Own).Select(stage => stage.Id);
        var ids = estimators.Select(estimator => estimator.Id).Concat(stageIds);
        if (ids.CountBy(id => id).FirstOrDefault(uses => uses.Value > 1).Key is { } shared)
        {
            throw new ArgumentException(
                $"Two estimators or stages have the id '{shared}'. Rename one.", nameof(options));
        }
        var shipped = Directory.Exists(PluginCatalog.Shipped) ? [PluginCatalog.Shipped] : Array.Empty<string>();
        return new([.. shipped, .. options.PluginFolders], warn, estimators, stages);
    }
}
