using System.CommandLine;
using MseFramework.Cli.Views;
using MseFramework.Plugins;
using MseFramework.Reporting;

namespace MseFramework.Cli.Commands;

/// <summary>A change to the user's plugin folder.</summary>
internal abstract class UserPluginCommand : MseCommand
{
    private readonly Argument<string> subject;

    protected UserPluginCommand(string name, string description, Argument<string> subject) : base(name, description) =>
        Add(this.subject = subject);

    protected abstract PluginFolder Change(UserPlugins plugins, string subject);

    protected abstract string Account(string ids, string folder);

    protected override int Execute(Invocation call)
    {
        var plugin = Change(call.Get<UserPlugins>(), call.Parsed.GetRequiredValue(subject));
        if (call.Json)
        {
            call.Terminal.Print(JsonWriting.Document(json =>
            {
                json.WriteNumber("format", ResultJson.Format);
                json.WriteString("folder", plugin.Path);
                json.Strings("estimators", plugin.Ids);
            }));
        }
        else
        {
            var ids = plugin.Ids is [] ? "a plugin" : string.Join(", ", plugin.Ids);
            call.Terminal.Print(console => console.Line(Account(ids, plugin.Path)));
        }
        return ExitCode.Ran;
    }
}

internal sealed class AddPluginCommand() : UserPluginCommand("add",
    "Copy a plugin into your plugin folder. A plugin is code, and runs with your rights.",
    new("PLUGIN") { Description = "A .nupkg file, or the folder that holds the plugin's .dll file." })
{
    protected override PluginFolder Change(UserPlugins plugins, string subject) => plugins.Add(subject);

    protected override string Account(string ids, string folder) =>
        $"Added {ids}, in {folder}. A plugin is code: from now on it runs with your rights.";
}

internal sealed class RemovePluginCommand() : UserPluginCommand("remove",
    "Delete a plugin from your plugin folder, with all its estimators.",
    new("ID") { Description = "One of its estimators, or the name of its folder." })
{
    protected override PluginFolder Change(UserPlugins plugins, string subject) => plugins.Remove(subject);

    protected override string Account(string ids, string folder) => $"Removed {ids}, and the folder {folder}.";
}
