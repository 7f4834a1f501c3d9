using System.ComponentModel.Composition.Hosting;

namespace MseFramework.Plugins;

/// <summary>The installed estimators. A folder that cannot be used costs a warning and nothing more.</summary>
internal sealed class PluginCatalog
{
    public const string IdRule = "An id is lower-case letters, digits and hyphens, and starts with a letter.";

    private readonly List<InstalledEstimator> estimators = [];
    private readonly Action<string> warn;

    /// <param name="roots">Plugin folders, or folders of them. The first to claim an id keeps it.</param>
    /// <param name="warn">Receives a sentence for each folder or estimator that is passed over.</param>
    /// <param name="inMemory">Estimators that need no loading. They claim their ids first.</param>
    public PluginCatalog(IEnumerable<string> roots, Action<string> warn, IEnumerable<InstalledEstimator>? inMemory = null)
    {
        this.warn = warn;
        estimators.AddRange(inMemory ?? []);
        foreach (var path in roots.SelectMany(FoldersIn).Distinct())
            Add(PluginFolder.Inspect(path));
        estimators.Sort((left, right) => string.CompareOrdinal(left.Id, right.Id));
    }

    /// <summary>A catalog of estimators that are already in memory.</summary>
    public PluginCatalog(IEnumerable<InstalledEstimator> installed) : this([], _ => { }, installed)
    {
    }

    /// <summary>The folder of the plugins that come with the program.</summary>
    public static string Shipped => Path.Combine(AppContext.BaseDirectory, "plugins");

    public IReadOnlyList<InstalledEstimator> Estimators => estimators;

    public static bool IsValid(string id) =>
        id is [>= 'a' and <= 'z', ..] && id.All(c => c is >= 'a' and <= 'z' or >= '0' and <= '9' or '-');

    public InstalledEstimator? Find(string id) => estimators.Find(estimator => estimator.Id == id);

    public string NoSuch(string id) =>
        $"No estimator is named {Wording.Quote(id)}. {Wording.Suggest(id, estimators.Select(estimator => estimator.Id))}";

    private IEnumerable<string> FoldersIn(string root)
    {
        try
        {
            root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(root));
            return Directory.GetFiles(root, "*.dll").Length > 0 ? [root]
                : Directory.GetDirectories(root).Where(path => !Path.GetFileName(path).StartsWith('.')).Order(StringComparer.Ordinal);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            warn($"The plugin folder {root} was skipped. {error.Message}");
            return [];
        }
    }

    private void Add(PluginFolder folder)
    {
        if (folder.Fault is { } fault)
            warn($"The plugin folder {folder.Path} was skipped. {fault}");
        var container = new Lazy<CompositionContainer>(() => Compose(folder));
        foreach (var id in folder.Ids)
        {
            if (!IsValid(id))
                warn($"The estimator '{id}' in {folder.Path} was skipped. {IdRule}");
            else if (Find(id)?.Folder == folder.Path)
                warn($"Two estimators in {folder.Path} have the id '{id}'. Rename one, or delete any .dll left from an earlier build.");
            else if (Find(id) is { } owner)
                warn($"The estimator '{id}' in {folder.Path} was skipped, because {owner.Folder} has taken that id. Rename or remove one.");
            else
                estimators.Add(new(id, folder.Path, () => Create(id, folder, container)));
        }
    }

    private Estimator Create(string id, PluginFolder folder, Lazy<CompositionContainer> container)
    {
        try
        {
            return container.Value.GetExports<Estimator, IDictionary<string, object>>().FirstOrDefault(export =>
                    export.Metadata.TryGetValue(nameof(EstimatorAttribute.Id), out var name) && id.Equals(name))?.Value
                ?? throw new InvalidOperationException("MEF could not compose it. It must be a concrete class that needs no arguments.");
        }
        catch (Exception error)
        {
            warn($"The estimator '{id}' in {folder.Path} could not be loaded. {InstalledEstimator.Describe(error)}");
            throw;
        }
    }

    private static CompositionContainer Compose(PluginFolder folder)
    {
        var context = new PluginLoadContext(folder);
        var parts = new AggregateCatalog(folder.Assemblies.Select(file => new AssemblyCatalog(context.LoadFromAssemblyPath(file))));
        return new CompositionContainer(parts, CompositionOptions.IsThreadSafe | CompositionOptions.DisableSilentRejection);
    }
}
