using MseFramework.Testing;
using Spectre.Console;

namespace MseFramework.Cli.Views;

internal static class ConformanceView
{
    public static void Show(IAnsiConsole console, ConformanceReport report)
    {
        console.Line(report.Heading, new Style(decoration: Decoration.Bold));
        var grid = new Grid().AddColumn(new GridColumn().PadLeft(2).PadRight(1).NoWrap()).AddColumn(new GridColumn().NoWrap()).AddColumn();
        foreach (var check in report.Checks)
        {
            var style = check.Status == CheckStatus.Failed ? new Style(Color.Red) : Style.Plain;
            grid.AddRow(Layout.Plain(check.Verdict, style), Layout.Plain(check.Name),
                new Rows(check.TableLines.Prepend(check.Message).Select(line => Layout.Plain(line))));
        }
        console.Write(grid);
    }
}
