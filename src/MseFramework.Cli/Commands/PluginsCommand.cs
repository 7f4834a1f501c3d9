using System.CommandLine;
using MseFramework.Cli.Views;
using MseFramework.Plugins;
using MseFramework.Reporting;

namespace MseFramework.Cli.Commands;

internal sealed class PluginsCommand : MseCommand
{
    private readonly Argument<string?> id = new("ID") { Description = "One estimator to describe in full.", Arity = ArgumentArity.ZeroOrOne };

    public PluginsCommand() : base("plugins", "List the installed estimators and their options.", estimates: false) => Add(id);

    protected override int Execute(Invocation call)
    {
        var (catalog, wanted) = (call.Get<PluginCatalog>(), call.Parsed.GetValue(id));
        IReadOnlyList<InstalledEstimator> found = wanted is null ? catalog.Estimators : [catalog.Find(wanted) ?? throw new InputException(
            new Problem($"No estimator is named {Wording.Quote(wanted)}. {Wording.Suggest(wanted, catalog.Estimators.Select(estimator => estimator.Id))}"))];
        var working = found.Where(estimator => estimator.Instance is not null).ToList();
        if (call.Json)
            call.Terminal.Print(PluginJson.Of(working));
        else if (wanted is null)
            call.Terminal.Print(console => PluginsView.ShowAll(console, working));
        else if (working is [var only])
            call.Terminal.Print(console => PluginsView.ShowOne(console, only));
        return wanted is not null && working.Count == 0 ? ExitCode.Failed : ExitCode.Ran;
    }
}
