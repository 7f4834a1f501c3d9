using MseFramework.Testing;
using Spectre.Console;

namespace MseFramework.Cli.Views;

internal static class ConformanceView
{
    public static void Show(IAnsiConsole console, ConformanceReport report)
    {
        foreach (var line in report.ToString().Split('\n'))
            console.Line(line, line.Contains("FAILED", StringComparison.Ordinal) ? new Style(Color.Red) : Style.Plain);
    }
}
