using Microsoft.Extensions.DependencyInjection;
using MseFramework.Plugins;
using MseFramework.Simulation;

namespace MseFramework;

/// <summary>Wires the host into a service collection.</summary>
internal static class ServiceRegistration
{
    /// <param name="services">The collection.</param>
    /// <param name="pluginFolders">Searched after the <c>plugins</c> folder beside the program.</param>
    /// <param name="warn">Told of each plugin that is passed over.</param>
    public static IServiceCollection AddMseFramework(this IServiceCollection services, IEnumerable<string> pluginFolders, Action<string> warn) => services
        .AddSingleton(_ => new PluginCatalog([Path.Combine(AppContext.BaseDirectory, "plugins"), .. pluginFolders], warn))
        .AddSingleton(provider => new Planner(provider.GetRequiredService<PluginCatalog>()))
        .AddSingleton(provider => new StudyPlanner(provider.GetRequiredService<PluginCatalog>(), provider.GetRequiredService<Planner>()))
        .AddSingleton(provider => new DataChecker(provider.GetRequiredService<PluginCatalog>()))
        .AddSingleton(provider => new StarterSpec(provider.GetRequiredService<DataChecker>()))
        .AddSingleton(provider => new Comparison(provider.GetRequiredService<DataChecker>(), provider.GetRequiredService<Planner>()));
}
