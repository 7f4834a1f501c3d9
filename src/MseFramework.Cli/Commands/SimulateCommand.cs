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

    private readonly Option<bool> slurm = Flag<bool>("--slurm", null,
        "Submit the missing shards to Slurm, with a job that merges them. " +
        "--threads is then for each task [default: 1].");

    private readonly Option<bool> merge = Flag<bool>("--merge", null, "Only merge the finished shards.");
    private readonly Option<string> shards = Flag<string>("--shards", "I,J", "Only run these shards, numbered from 0.");

    private readonly Option<string>[] requests =
        [SlurmRequest("--partition"), SlurmRequest("--account"), SlurmRequest("--time")];

    public SimulateCommand()
        : base("simulate", "Run analyses on simulated tables, to test a method or plan a study.",
            MseResultExtensions.StudyFormats)
    {
        Add(file);
        foreach (var option in (Option[])[slurm, .. requests, merge, shards])
            Add(option);
    }

    protected override int Execute(Invocation call)
    {
        var chosen = call.Parsed.GetValue(shards);
        var submits = call.Parsed.GetValue(slurm);
        var merges = call.Parsed.GetValue(merge);
        var modes = new[] { submits, merges, chosen is not null }.Count(given => given);
        if (modes > 1 || (!submits && Requests(call).Count > 0))
        {
            throw Refuse("Give at most one of --slurm, --merge and --shards. " +
                "--partition, --account and --time go with --slurm.");
        }

        var spec = Spec.FromFile(call.Parsed.GetRequiredValue(file)) with { Seed = call.Seed };
        var study = call.Runner.PrepareStudy(spec, call.Interrupt);
        // Each of those modes needs a folder, even with --json.
        var folder = (modes > 0 ? call with { Json = false } : call).FolderFor(spec.Name)?.Running(study.FittedSpecs);
        folder?.EnsureFree([.. MseResultExtensions.StudyFiles, .. call.Formats.FileNames()]);
        if (chosen is not null)
        {
            var numbers = chosen.Split(',').Select(word => ShardNumber(word, study)).ToList();
            study.RunShards(folder!.Location, numbers, call.Interrupt);
            return ExitCode.Ran;
        }
        if (submits && Submit(call, spec, study, folder!))
            return ExitCode.Ran;
        var result = merges
            ? study.Merge(folder!.Location, call.Interrupt)
            : call.WithProgress(progress => study.Run(folder?.Location, progress, call.Interrupt));
        return Report(call, folder, result);
    }

    private static Option<string> SlurmRequest(string name) => Flag<string>(name, null, "Passed on to Slurm.");

    private static int ShardNumber(string word, Study study)
    {
        if (int.TryParse(word, out var shard) && shard >= 0 && shard < study.Shards)
            return shard;
        throw Refuse(
            $"--shards takes numbers from 0 to {study.Shards - 1} with commas between, not {Wording.Quote(word)}.");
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

    private List<string> Requests(Invocation call) =>
    [
        .. from request in requests
           let value = call.Parsed.GetValue(request)
           where value is not null
           select $"{request.Name}={value}",
    ];

    /// <returns>False if no shard is missing.</returns>
    private bool Submit(Invocation call, Spec spec, Study study, OutputFolder folder)
    {
        string[] command =
        [
            .. Shell.ThisProgram(), Name, Path.GetFullPath(spec.Path), "--out", Path.GetFullPath(folder.Location),
            $"--seed={study.Seed}",
            .. FormatFlag.Words(call.Formats).Select(word => $"--format={word}"),
            .. call.Settings.PluginFolders.SelectMany(plugins => new[] { "--plugins", Path.GetFullPath(plugins) }),
        ];
        if (study.Submit(folder.Location, command, Requests(call), call.Settings.Threads() ?? 1) is not { } jobs)
            return false;
        call.Note($"The report will be {folder.PathOf("report.html")}");
        if (call.Json)
        {
            Invocation.Print(new()
            {
                ["arrayJob"] = jobs.ArrayJob,
                ["mergeJob"] = jobs.MergeJob,
                ["cluster"] = jobs.Cluster,
            });
        }
        return true;
    }
}
