using System.Diagnostics;
using System.Reflection;

namespace MseFramework.Plugins;

/// <summary>An estimator that a folder offers. Its code is loaded on first use.</summary>
internal sealed class InstalledEstimator(string id, string folder, Func<Estimator> create)
{
    private readonly Lazy<Loaded> loaded = new(() => Load(create));

    public string Id { get; } = id;

    public string Folder { get; } = folder;

    /// <summary>The estimator, or null if it could not be created.</summary>
    public Estimator? Instance => loaded.Value.Instance;

    public EstimatorInfo? Info => loaded.Value.Info;

    /// <summary>Why there is no <see cref="Instance"/>.</summary>
    public string? Fault => loaded.Value.Fault;

    public string Version => Instance?.GetType().Assembly.GetName().Version?.ToString(3) ?? "unknown";

    /// <summary>An estimator that the program made itself.</summary>
    /// <exception cref="ArgumentException">Its class has no valid id.</exception>
    public static InstalledEstimator Of(Estimator estimator) =>
        estimator.GetType().GetCustomAttribute<EstimatorAttribute>()?.Id is { } id && PluginCatalog.IsValid(id)
            ? new(id, "this program", () => estimator)
            : throw new ArgumentException($"Mark the class {estimator.GetType().Name} with [Estimator(\"id\")]. {PluginCatalog.IdRule}");

    /// <summary>An exception from a plugin in one line, without the wrappers that reflection and MEF put around it.</summary>
    public static string Describe(Exception error) => error switch
    {
        System.ComponentModel.Composition.CompositionException { RootCauses: [var cause, ..] } => Describe(cause),
        ReflectionTypeLoadException { LoaderExceptions: [{ } cause, ..] } => Describe(cause),
        { InnerException: { } cause } => Describe(cause),
        _ => $"{error.GetType().Name}: {error.Message.ReplaceLineEndings(" ").Trim()}{PlaceInPlugin(error)}",
    };

    /// <summary>The line of a plugin's source that threw, if its symbols are at hand. Its folder stays out of the results.</summary>
    private static string PlaceInPlugin(Exception error)
    {
        var frame = new StackTrace(error, fNeedFileInfo: true).GetFrames().FirstOrDefault(frame => frame.GetFileName() is not null
            && frame.GetMethod()?.Module.Name.Split('.')[0] is not (nameof(MseFramework) or "mse"));
        return frame is null ? "" : $" (at {frame.GetFileName()!.Split('/', '\\')[^1]}:{frame.GetFileLineNumber()})";
    }

    private static Loaded Load(Func<Estimator> create)
    {
        try
        {
            var estimator = create();
            return new(estimator, estimator.Info ?? throw new InvalidOperationException("Its Info is null."), null);
        }
        catch (Exception error)
        {
            return new(null, null, Describe(error));
        }
    }

    private sealed record Loaded(Estimator? Instance, EstimatorInfo? Info, string? Fault);
}
