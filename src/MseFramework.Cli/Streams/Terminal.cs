using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Spectre.Console;

namespace MseFramework.Cli.Streams;

/// <summary>Results go to standard output; notes, warnings and errors to standard error.</summary>
internal static class Terminal
{
    private const int WidthWhenRedirected = 140;

    public static TextWriter Errors { get; } =
        TextWriter.Synchronized(new StreamWriter(StandardStream.Error, new UTF8Encoding(false)) { AutoFlush = true });

    /// <summary>What a plugin prints must not end up inside the result document.</summary>
    public static void KeepOutputForResults() => Console.SetOut(Errors);

    /// <summary>Users' text with the characters that a terminal would obey made visible.</summary>
    public static string Harmless(string text) => text.Any(IsUnsafe) ? string.Concat(text.Select(Visible)) : text;

    /// <summary>Writes a line to standard error, above any bar.</summary>
    public static void Tell(string line) => StatusLines.Above(() => Errors.WriteLine(line));

    public static int ReportRefusal(InputException refusal)
    {
        foreach (var problem in refusal.Problems)
            Errors.WriteLine($"error: {Harmless(problem.ToString())}");
        return ExitCode.Refused;
    }

    public static int ReportInterrupt()
    {
        Tell("Interrupted.");
        return ExitCode.Interrupted;
    }

    /// <summary>The exit code, once it is known whether everything that was printed arrived.</summary>
    public static int ReportLostOutput(int exitCode)
    {
        if (StandardStream.Output.Failure is not { } cause)
            return exitCode;
        Errors.WriteLine($"error: Standard output cannot be written. {cause}. Send it to a file on a disk with room.");
        return exitCode == ExitCode.Ran ? ExitCode.Failed : exitCode;
    }

    public static int ReportUsage(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var known = command.Options.Concat<Symbol>(command.Subcommands).Select(symbol => symbol.Name);
        var messages = parsed.UnmatchedTokens is [var unknown, ..]
            ? [$"{Wording.Quote(unknown)} is not understood here. {Wording.Suggest(unknown, known)}"]
            : parsed.Errors.Select(Explain);
        ReportRefusal(new([.. messages.Select(message => new Problem(message))]));
        var words = command.Parents.OfType<Command>().Append(command).Where(part => part is not RootCommand);
        Errors.WriteLine($"See 'mse {string.Concat(words.Select(word => word.Name + " "))}--help'.");
        return ExitCode.Refused;
    }

    public static void Print(string text)
    {
        StandardStream.Output.Write(Encoding.UTF8.GetBytes(text));
        StandardStream.Output.Flush();
    }

    public static void Print(Action<IAnsiConsole> view)
    {
        using var writer = new StringWriter();
        view(ConsoleOn(writer, !Console.IsOutputRedirected));
        Print(string.Join('\n', writer.ToString().Split('\n').Select(line => line.TrimEnd())));
    }

    public static IAnsiConsole ConsoleOn(TextWriter writer, bool isTerminal)
    {
        var hasColour = isTerminal && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var hasAnsi = isTerminal && Environment.GetEnvironmentVariable("TERM") != "dumb";
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = hasAnsi ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = hasColour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Interactive = isTerminal ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = Width(isTerminal);
        return console;
    }

    private static int Width(bool isTerminal)
    {
        if (int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out var columns) && columns > 0)
            return columns;
        return isTerminal && Console.WindowWidth > 0 ? Console.WindowWidth : WidthWhenRedirected;
    }

    private static string Explain(ParseError error) =>
        error.SymbolResult is ArgumentResult { Tokens: [], Argument: var missing }
            ? $"{missing.Name} is missing. {missing.Description}"
            : error.Message;

    private static string Visible(char c)
    {
        if (c is '\n' or '\r' or '\t')
            return " ";
        return IsUnsafe(c) ? $"\\u{(int)c:x4}" : c.ToString();
    }

    private static bool IsUnsafe(char c) => char.IsControl(c) || ChangesTextDirection(c);

    private static bool ChangesTextDirection(char c) =>
        c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
