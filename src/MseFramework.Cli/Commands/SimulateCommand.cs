using System.CommandLine;
using MseFramework.Cli.Streams;
using MseFramework.Cli.Views;

namespace MseFramework.Cli.Commands;

internal sealed class SimulateCommand : MseCommand
{
    private readonly Argument<string> file = new("STUDY")
    {
        Description = "A YAML file that names the scenarios and the analyses.",
    };

    private readonly ShardFlags sharding = new();

    public SimulateCommand()
        : base("simulate", "Run analyses on simulated tables, to test a method or plan a study.",
            MseResultExtensions.StudyFormats)
    {
        Add(file);
        foreach (var option in sharding.Options)
            Add(option);
    }

    protected override int Execute(Invocation call)
    {
        var spec = Spec.FromFile(call.Parsed.GetRequiredValue(file)) with { Seed = call.Seed };
        var folder = sharding.FolderFor(call, spec.Name);
        var study = call.Runner.PrepareStudy(spec, call.Interrupt);
        folder = folder?.Running(study.FittedSpecs);
        folder?.EnsureFree([.. MseResultExtensions.StudyFiles, .. call.Formats.FileNames()]);
        string[] words = [Name, Path.GetFullPath(spec.Path), $"--seed={study.Seed}"];
        if (folder is not null && sharding.HandOver(call, study, folder, folder.Location, words))
            return ExitCode.Ran;
        var result = sharding.Merges(call) ? study.Merge(folder!.Location, call.Interrupt) : Run(call, study, folder);
        return Report(call, folder, result);
    }

    private static StudyResult Run(Invocation call, Study study, OutputFolder? folder)
    {
        var progress = new StudyProgress(study.Shards);
        using var bar = call.StartBar(progress.Read);
        return study.Run(folder?.Location, progress, call.Interrupt);
    }

    private static int Report(Invocation call, OutputFolder? folder, StudyResult result)
    {
        if (call.Json)
            Terminal.Print(result.ToJson());
        else
            Terminal.Print(console => StudyView.Show(console, result));
        if (folder is not null)
        {
            folder.Replace(result.ToFiles(call.Formats));
            call.NoteReport(folder);
        }
        var analyses = result.Scenarios.SelectMany(scenario => scenario.Analyses);
        return analyses.Any(analysis => analysis.Statuses.ContainsKey(Status.Failed)) ? ExitCode.Failed : ExitCode.Ran;
    }
}
