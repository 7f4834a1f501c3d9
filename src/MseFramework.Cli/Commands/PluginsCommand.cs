using System.CommandLine;
using MseFramework.Cli.Views;
using MseFramework.Plugins;
using MseFramework.Reporting;

namespace MseFramework.Cli.Commands;

internal sealed class PluginsCommand : MseCommand
{
    private readonly Argument<string?> id = new("ID") { Description = "One estimator to describe.", Arity = ArgumentArity.ZeroOrOne };

    public PluginsCommand() : base("plugins", "List the installed estimators and their options; add, remove or verify a plugin.")
    {
        Add(id);
        Add(new AddPluginCommand());
        Add(new RemovePluginCommand());
        Add(new VerifyCommand());
    }

    protected override int Execute(Invocation call)
    {
        var (catalog, wanted) = (call.Get<PluginCatalog>(), call.Parsed.GetValue(id));
        var found = wanted is null ? catalog.Estimators : [catalog.Find(wanted) ?? throw Refuse(catalog.NoSuch(wanted))];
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
