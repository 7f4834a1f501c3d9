using System.CommandLine;
using MseFramework.Cli.Views;
using MseFramework.Plugins;
using MseFramework.Reporting;
using MseFramework.Specs;
using MseFramework.Testing;

namespace MseFramework.Cli.Commands;

internal sealed class VerifyCommand : MseCommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "The folder of the plugin's .dll file, or a folder of them." };
    private readonly Option<string> only = Flag<string>("--estimator", "ID", "Check only this estimator.");
    private readonly Option<string> options =
        Flag<string>("--options", "YAML", "Options in place of the estimator's example ones, for lists named A, B, C and so on.");

    public VerifyCommand() : base("verify", "Run the conformance checks on a plugin. This runs its code.")
    {
        Add(folder);
        Add(only);
        Add(options);
    }

    protected override int Execute(Invocation call)
    {
        var path = call.Parsed.GetRequiredValue(folder);
        if (!Directory.Exists(path))
            throw Refuse($"'{path}' is not a folder. Name the folder of the plugin's .dll file, as 'dotnet publish -o DIR' writes it.");
        var skipped = new List<string>();
        var catalog = new PluginCatalog([path], skipped.Add);
        if (catalog.Estimators is [])
            throw Refuse($"'{path}' has no estimator to verify. {PluginFolder.Inspect(path).Fault ?? string.Join(' ', skipped)}");
        var isWhole = skipped is [];
        skipped.ForEach(Terminal.Warn);

        var reports = new List<ConformanceReport>();
        var id = call.Parsed.GetValue(only);
        foreach (var estimator in id is null ? catalog.Estimators : [catalog.Find(id) ?? throw Refuse(catalog.NoSuch(id))])
        {
            reports.Add(Conformance.Verify(estimator, call.Parsed.GetValue(options), [], call.Interrupt));
            if (!call.Json)
                call.Terminal.Print(console => ConformanceView.Show(console, reports[^1]));
        }
        if (call.Json)
            call.Terminal.Print(Json(reports));
        if (!isWhole)
            Terminal.Warn($"Part of '{path}' could not be checked, which counts as a failure. Name only the folder that was published.");
        return isWhole && reports.TrueForAll(report => report.Passed) ? ExitCode.Ran : ExitCode.Failed;
    }

    private static byte[] Json(List<ConformanceReport> reports) => JsonWriting.Document(json =>
    {
        json.WriteNumber("format", ResultJson.Format);
        json.Objects("estimators", reports, report =>
        {
            json.WriteString("id", report.Estimator);
            json.WriteBoolean("passed", report.Passed);
            json.Objects("checks", report.Checks, check =>
            {
                json.WriteString("name", check.Name);
                json.WriteString("status", Setting.KeyFor(check.Status.ToString()));
                json.WriteString("message", check.Message);
                json.WriteString("table", check.Table is null ? null : TableText.Of(check.Table));
            });
        });
    });
}
