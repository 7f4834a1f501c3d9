using Microsoft.Extensions.Configuration;

namespace MseFramework.Cli.Hosting;

/// <summary>What the environment's MSE_ variables say, with the flags on top of them.</summary>
internal sealed class CommandSettings(IConfiguration configuration)
{
    public const string Prefix = "MSE_", ThreadsKey = "Threads", QuietKey = "Quiet", PluginFoldersKey = "PluginFolders";

    private const int MostThreads = 1024;

    /// <summary>Where <c>mse plugins add</c> puts a plugin.</summary>
    public string UserPlugins =>
        configuration["Plugins"] is { Length: > 0 } given ? given : Path.Combine(Home, ".mse", "plugins");

    /// <summary>Where masked runs save their parts.</summary>
    public string PrivateParts =>
        configuration["Parts"] is { Length: > 0 } given ? given : Path.Combine(Home, ".mse", "parts");

    /// <summary>The folders that <c>--plugins</c> names.</summary>
    public IReadOnlyList<string> PluginFolders =>
        [.. configuration.GetSection(PluginFoldersKey).GetChildren().Select(folder => folder.Value!)];

    public bool IsQuiet => configuration[QuietKey] is { Length: > 0 } and not ("0" or "false");

    /// <summary>Whether a fault of our own should end in a stack trace.</summary>
    public bool IsDebugging => configuration["Debug"] is not null;

    private static string Home =>
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    /// <returns>Null if no number is given.</returns>
    /// <exception cref="InputException">It is no number of threads.</exception>
    public int? Threads() =>
        (int?)WholeNumber(configuration[ThreadsKey], $"--threads, or {Prefix}THREADS,", 1, MostThreads);

    /// <exception cref="InputException">The text is given, and is no number in the range.</exception>
    public static long? WholeNumber(string? text, string name, long least, long most)
    {
        if (text is null)
            return null;
        var range = least == long.MinValue ? "" : $" from {least:N0} to {most:N0}";
        return long.TryParse(text, out var number) && number >= least && number <= most
            ? number
            : throw new InputException(new Problem($"{name} takes a whole number{range}, not {Wording.Quote(text)}."));
    }
}
