using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MseFramework.Cli.Streams;

namespace MseFramework.Cli.Hosting;

/// <summary>The Generic Host behind every command: its configuration, its logging, and its lifetime.</summary>
internal static class CommandHost
{
    /// <summary>
    /// From now on, Ctrl+C and SIGTERM cancel <see cref="IHostApplicationLifetime.ApplicationStopping"/>.
    /// </summary>
    /// <param name="flags">The settings that the arguments give.</param>
    public static IHost Start(Dictionary<string, string?> flags)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddEnvironmentVariables(CommandSettings.Prefix).AddInMemoryCollection(flags);
        var settings = new CommandSettings(builder.Configuration);
        var least = settings.IsQuiet ? LogLevel.Warning : LogLevel.Information;
        builder.Logging.AddProvider(new TerminalLogger())
            .AddFilter((category, level) => level >= (category == nameof(MseFramework) ? least : LogLevel.Warning));
        builder.Services.AddSingleton(settings).AddMseFramework(options => Configure(options, settings));

        var host = builder.Build();
        host.Start();
        Interruption.Watch(host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);
        return host;
    }

    private static void Configure(MseOptions options, CommandSettings settings)
    {
        foreach (var folder in settings.PluginFolders.Append(settings.UserPlugins).Where(Directory.Exists))
            options.PluginFolders.Add(folder);
        try
        {
            options.Threads = settings.Threads() ?? options.Threads;
        }
        catch (InputException)
        {
            // The command refuses it, once it is known that help is not all that is wanted.
        }
    }
}
