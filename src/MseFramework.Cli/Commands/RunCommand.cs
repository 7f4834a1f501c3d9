using System.CommandLine;
using MseFramework.Cli.Views;
using MseFramework.Reporting;

namespace MseFramework.Cli.Commands;

internal sealed class RunCommand : MseCommand
{
    private readonly Argument<string> spec = new("SPEC") { Description = "A YAML file that names the data and the analyses." };
    private readonly Option<string> data = new("--data") { Description = "Replaces the spec's data file.", HelpName = "FILE" };

    public RunCommand() : base("run", "Run a spec, print the comparison and write the results.", estimates: true)
    {
        Add(spec);
        Add(data);
    }

    protected override int Execute(Invocation call)
    {
        var path = call.Parsed.GetRequiredValue(spec);
        var source = SpecSource.FromFile(path) with { DataFile = call.Parsed.GetValue(data), Seed = call.Seed };
        var plan = call.Get<Planner>().Prepare(source, call.Interrupt);
        var folder = call.Json && call.Out is null ? null : new OutputFolder(call.Out ?? Path.Combine("mse-results", NameOf(path)));
        folder?.EnsureWritable();
        foreach (var note in plan.Data.Notes)
            call.Terminal.Note(note);

        var run = ProgressBar.While(call.Terminal, progress => plan.Run(call.Threads, progress, call.Interrupt));
        call.Interrupt.ThrowIfCancellationRequested();
        var document = ResultJson.Of(run);
        if (call.Json)
            call.Terminal.Print(document);
        else
            call.Terminal.Print(console => ResultsView.Show(console, run));
        if (folder is not null)
        {
            folder.Write("results.json", document);
            call.Terminal.Note($"The results are in {Path.Combine(folder.Path, "results.json")}");
        }

        var failures = run.Results.Where(result => result.Status == Status.Failed).ToList();
        if (call.Json)
            failures.ForEach(failure => Terminal.Warn(failure.Message!));
        return failures.Count > 0 ? ExitCode.Failed : ExitCode.Ran;
    }
}
