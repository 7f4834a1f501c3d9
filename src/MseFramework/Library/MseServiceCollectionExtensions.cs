using Microsoft.Extensions.DependencyInjection;
using MseFramework.Plugins;
using MseFramework.Simulation;

namespace MseFramework;

/// <summary>Wires the host into a service collection.</summary>
public static class MseServiceCollectionExtensions
{
    /// <summary>Registers one <see cref="MseRunner"/> for the whole program.</summary>
    public static IServiceCollection AddMseFramework(this IServiceCollection services, Action<MseOptions>? configure = null)
    {
        var options = new MseOptions();
        configure?.Invoke(options);
        // Factories spare the command the reflection that registering by type costs at start-up.
        return services
            .AddSingleton(_ => new MseRunner(options))
            .AddSingleton(_ => MseRunner.CatalogOf(options))
            .AddSingleton(provider => new UserPlugins(provider.Get<PluginCatalog>()))
            .AddSingleton(provider => new Planner(provider.Get<PluginCatalog>()))
            .AddSingleton(provider => new StudyPlanner(provider.Get<PluginCatalog>(), provider.Get<Planner>()))
            .AddSingleton(provider => new DataChecker(provider.Get<PluginCatalog>()))
            .AddSingleton(provider => new StarterSpec(provider.Get<DataChecker>()))
            .AddSingleton(provider => new Comparison(provider.Get<DataChecker>(), provider.Get<Planner>()));
    }

    private static T Get<T>(this IServiceProvider provider) where T : notnull => provider.GetRequiredService<T>();
}
