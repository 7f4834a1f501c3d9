using MseFramework.Plugins;
using MseFramework.Reporting;
using Spectre.Console;

namespace MseFramework.Cli.Views;

internal static class PluginsView
{
    public static void ShowAll(IAnsiConsole console, IEnumerable<InstalledEstimator> estimators)
    {
        var table = Layout.TableOf("Estimator", "What it does", "Options");
        table.Columns[0].NoWrap();
        foreach (var estimator in estimators)
        {
            var options = OptionHelp.Of(estimator.Instance!.OptionsType).Select(option => option.Name);
            table.AddTexts(estimator.Id, estimator.Info!.Summary, string.Join(", ", options));
        }
        console.Write(table);
        console.Line("'mse plugins ID' describes one estimator and its options.");
    }

    public static void ShowOne(IAnsiConsole console, InstalledEstimator estimator)
    {
        var info = estimator.Info!;
        console.Line($"{estimator.Id} {estimator.Version}: {info.Summary}");
        console.Bullets([$"Cite: {info.Citation}", $"Recommended stages: {info.Recommended}", $"Folder: {estimator.Folder}"]);
        var table = Layout.TableOf("Option", "Takes", "Default", "Meaning");
        table.Columns[0].NoWrap();
        foreach (var option in OptionHelp.Of(estimator.Instance!.OptionsType))
            table.AddTexts(option.Name, option.Takes, option.IsRequired ? "(required)" : option.Default, option.Description);
        if (table.Rows.Count > 0)
            console.Write(table);
        else
            console.Line("It has no options.");
    }
}
