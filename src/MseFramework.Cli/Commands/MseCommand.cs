using System.CommandLine;
using System.CommandLine.Parsing;
using MseFramework.Cli.Hosting;
using MseFramework.Cli.Streams;

namespace MseFramework.Cli.Commands;

/// <summary>What every command shares: the flags, and the way that errors become exit codes.</summary>
internal abstract class MseCommand : Command
{
    /// <summary>The <c>format</c> of the small documents that commands print.</summary>
    protected const int Format = 1;

    private readonly Option<bool> json = Flag<bool>("--json", null, "Print one JSON document in place of the table.");
    private readonly Option<bool> quiet = Flag<bool>("--quiet", null, "Print no notes and no progress bar.");
    private readonly Option<string> seed = Flag<string>("--seed", "N", "Replaces the spec's seed.");

    private readonly Option<string[]> plugins =
        Flag<string[]>("--plugins", "DIR", "A further plugin folder, or a folder of them. May be repeated.");

    private readonly Option<string> output =
        Flag<string>("--out", "DIR", "The folder for the results [default: mse-results/NAME, or none with --json].");

    private readonly Option<string> threads = Flag<string>(
        "--threads", "N", "How many threads to use [default: all cores]. The results do not depend on it.");

    private readonly FormatFlag formats;

    /// <param name="name">The word after <c>mse</c>.</param>
    /// <param name="description">For <c>--help</c>.</param>
    /// <param name="offered">
    /// The further formats of its report. With none it has no results, and the flags for those are accepted but hidden.
    /// </param>
    protected MseCommand(string name, string description, ReportFormats offered = ReportFormats.None)
        : base(name, description)
    {
        formats = new(offered);
        foreach (var option in (Option[])[output, seed, threads])
            option.Hidden = offered == ReportFormats.None;
        foreach (var option in (Option[])[output, formats.Option, json, seed, threads, plugins, quiet])
            Add(option);
        // The parser wants a subcommand from any command that has no action.
        SetAction(_ => { });
    }

    /// <summary>The flags that configure the host. The arguments may still have faults.</summary>
    public Dictionary<string, string?> Configuration(ParseResult parsed)
    {
        var flags = new Dictionary<string, string?>();
        foreach (var (i, folder) in Words(parsed, plugins).Index())
            flags[$"{CommandSettings.PluginFoldersKey}:{i}"] = folder;
        if (Words(parsed, threads).LastOrDefault() is { } count)
            flags[CommandSettings.ThreadsKey] = count;
        if (parsed.GetResult(quiet) is { Implicit: false })
            flags[CommandSettings.QuietKey] = Words(parsed, quiet).LastOrDefault()?.ToLowerInvariant() ?? "true";
        return flags;
    }

    /// <returns>Whether there were any.</returns>
    public virtual bool AddPluginFlags(IServiceProvider services) => false;

    /// <returns>The exit code.</returns>
    public int Invoke(ParseResult parsed, IServiceProvider services)
    {
        var call = new Invocation(parsed, services) { Json = parsed.GetValue(json), Out = parsed.GetValue(output) };
        try
        {
            RefuseFaultyFlags(call);
            Terminal.KeepOutputForResults();
            var seedGiven = WholeNumber(parsed, seed, long.MinValue, long.MaxValue);
            return Execute(call with { Seed = seedGiven, Formats = formats.Read(parsed) });
        }
        catch (InputException refusal)
        {
            return ReportRefusal(refusal, parsed);
        }
        catch (Exception) when (call.Interrupt.IsCancellationRequested)
        {
            return Terminal.ReportInterrupt();
        }
        catch (Exception error) when (!call.Settings.IsDebugging)
        {
            var cause = error.GetBaseException();
            var words = Terminal.Harmless($"{cause.GetType().Name}: {cause.Message.Trim()}");
            Terminal.Errors.WriteLine($"error: mse failed. {words} Set MSE_DEBUG=1 to see where.");
            return ExitCode.Failed;
        }
    }

    protected abstract int Execute(Invocation call);

    /// <returns>The exit code.</returns>
    protected virtual int ReportRefusal(InputException refusal, ParseResult parsed) => Terminal.ReportRefusal(refusal);

    public static Option<T> Flag<T>(string name, string? value, string description) =>
        new(name) { HelpName = value, Description = description };

    protected static InputException Refuse(string message) => new(new Problem(message));

    protected static long? WholeNumber(ParseResult parsed, Option<string> option, long least, long most) =>
        CommandSettings.WholeNumber(parsed.GetValue(option), option.Name, least, most);

    /// <summary>Shows <c>--out</c> in the help of a command that gives it a meaning of its own.</summary>
    protected void DescribeOut(string description)
    {
        output.Hidden = false;
        output.HelpName = "FILE";
        output.Description = description;
    }

    protected static IEnumerable<string> Words(ParseResult parsed, Option option) =>
        parsed.GetResult(option)?.Tokens.Select(token => token.Value) ?? [];

    private static void RefuseFaultyFlags(Invocation call)
    {
        // The parser would take the --json of "--out --json" for a folder's name.
        foreach (var option in call.Parsed.CommandResult.Children.OfType<OptionResult>())
        {
            var flag = option.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal));
            if (flag is not null)
            {
                throw Refuse($"{option.Option.Name} is missing its value, as {Wording.Quote(flag.Value)} is a flag. " +
                    "Put the value between them.");
            }
        }
        if (call.Settings.PluginFolders.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw Refuse($"--plugins names '{missing}', which is not a folder. " +
                "Name the folder that holds the plugin's .dll file.");
        }
        call.Settings.Threads();
    }
}
