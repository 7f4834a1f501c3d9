using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace MseFramework.Cli.Commands;

/// <summary>What every command shares: the flags, the host, and the way that errors become exit codes.</summary>
internal abstract class MseCommand : Command
{
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON document in place of the table." };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Print no notes and no progress bar." };
    private readonly Option<string[]> plugins = new("--plugins") { Description = "A further plugin folder, or a folder of them. May be repeated.", HelpName = "DIR" };
    private readonly Option<string> output = new("--out") { Description = "The folder for the results [default: mse-results/NAME, or none with --json].", HelpName = "DIR" };
    private readonly Option<string> seed = new("--seed") { Description = "Replaces the spec's seed.", HelpName = "N" };
    private readonly Option<string> threads = new("--threads") { Description = "How many threads to use [default: all cores]. The results do not depend on it.", HelpName = "N" };

    /// <param name="name">The word after <c>mse</c>.</param>
    /// <param name="description">For <c>--help</c>.</param>
    /// <param name="estimates">Whether it has results to write. If not, the flags for that are accepted but not shown.</param>
    protected MseCommand(string name, string description, bool estimates) : base(name, description)
    {
        output.Hidden = seed.Hidden = threads.Hidden = !estimates;
        foreach (var option in (Option[])[output, json, seed, threads, plugins, quiet])
            Add(option);
    }

    public Command Handled(CancellationToken interrupt)
    {
        SetAction(parsed =>
        {
            try
            {
                var folders = parsed.GetValue(plugins) ?? [];
                if (folders.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
                    throw new InputException(new Problem($"--plugins names '{missing}', which is not a folder. Name the folder that holds the plugin's .dll file."));
                var builder = Host.CreateEmptyApplicationBuilder(null);
                builder.Services.AddMseFramework(folders, Terminal.Warn);
                using var host = builder.Build();
                return Execute(new(parsed, host.Services, new Terminal(parsed.GetValue(quiet)), interrupt)
                {
                    Json = parsed.GetValue(json),
                    Out = parsed.GetValue(output),
                    Seed = WholeNumber(parsed, seed, long.MinValue, long.MaxValue),
                    ThreadsGiven = (int?)WholeNumber(parsed, threads, 1, 1024),
                    PluginFolders = folders,
                });
            }
            catch (InputException refusal)
            {
                return Terminal.ReportRefusal(refusal);
            }
            catch (Exception) when (interrupt.IsCancellationRequested)
            {
                return Terminal.ReportInterrupt();
            }
            catch (Exception error) when (Environment.GetEnvironmentVariable("MSE_DEBUG") is null)
            {
                Terminal.Errors.WriteLine($"error: mse failed. {Terminal.Harmless(Plugins.InstalledEstimator.Describe(error))} Set MSE_DEBUG=1 to see where.");
                return ExitCode.Failed;
            }
        });
        return this;
    }

    protected abstract int Execute(Invocation call);

    /// <summary>A file's name without its extensions, for naming what is made from it.</summary>
    protected static string NameOf(string file) => file == "-" ? "data"
        : Path.GetFileNameWithoutExtension(file.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? file[..^3] : file) is { Length: > 0 } name ? name : "data";

    /// <summary>Where the results go; null if they only go to standard output.</summary>
    protected static Reporting.OutputFolder? FolderFor(Invocation call, string input) =>
        call.Json && call.Out is null ? null : new(call.Out ?? Path.Combine("mse-results", NameOf(input)));

    protected static long? WholeNumber(ParseResult parsed, Option<string> option, long least, long most) =>
        parsed.GetValue(option) is not { } text ? null
        : long.TryParse(text, out var number) && number >= least && number <= most ? number
        : throw new InputException(new Problem(
            $"{option.Name} takes a whole number{(least == long.MinValue ? "" : $" from {least:N0} to {most:N0}")}, not {Wording.Quote(text)}."));
}

/// <summary>One use of a command, with the shared flags read.</summary>
internal sealed record Invocation(ParseResult Parsed, IServiceProvider Services, Terminal Terminal, CancellationToken Interrupt)
{
    public bool Json { get; init; }

    public string? Out { get; init; }

    public long? Seed { get; init; }

    public int? ThreadsGiven { get; init; }

    public int Threads => ThreadsGiven ?? Environment.ProcessorCount;

    public IReadOnlyList<string> PluginFolders { get; init; } = [];

    public T Get<T>() where T : notnull => Services.GetRequiredService<T>();
}
