using System.CommandLine;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using System.Text;
using MseFramework.Cli.Commands;
using MseFramework.Cli.Hosting;
using MseFramework.Cli.Startup;
using MseFramework.Cli.Streams;

WarmUp.Start(args);
WindowsConsole.UseUtf8();
// By default, passing 'ulimit -f' kills the process without a word. This makes it an ordinary failure to write.
const PosixSignal FileTooLarge = (PosixSignal)25;
using var onFileTooLarge = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

var root = new RootCommand(
    "Multiple systems estimation: how many people are on none of several overlapping lists?\n\n" +
    "Exit codes: 0 it ran; 1 an analysis or plugin failed; 2 the input was refused; 130 interrupted.")
{
    new RunCommand(), new CompareCommand(), new SimulateCommand(), new InitCommand(), new CheckCommand(),
    new PluginsCommand(), new SchemaCommand(),
};

var parsed = Parse();
var command = parsed.CommandResult.Command as MseCommand;
// It lasts as long as the process and holds nothing to flush, so disposing it would only delay the exit.
var host = CommandHost.Start(command?.Configuration(parsed) ?? []);
// Plugins add flags of their own, and which plugins there are depends on the other flags.
if (command?.AddPluginFlags(host.Services) == true)
    parsed = Parse();

if (parsed.Action is ParseErrorAction)
    return Terminal.ReportUsage(parsed);
if (command is not null && parsed.Action == command.Action)
    return Terminal.ReportLostOutput(command.Invoke(parsed, host.Services));
var help = new StreamWriter(StandardStream.Output, new UTF8Encoding(false)) { AutoFlush = true };
var exitCode = parsed.Invoke(new() { EnableDefaultExceptionHandler = false, Output = help, Error = Terminal.Errors });
return Terminal.ReportLostOutput(exitCode);

ParseResult Parse() => root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
