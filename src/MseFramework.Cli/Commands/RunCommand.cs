using System.CommandLine;
using MseFramework.Cli.Streams;

namespace MseFramework.Cli.Commands;

internal sealed class RunCommand : EstimatingCommand
{
    private readonly Argument<string> file = new("SPEC")
    {
        Description = "A YAML file that names the data and the analyses.",
    };

    private readonly Option<string> data =
        Flag<string>("--data", "FILE", "Replaces the spec's data file; - for standard input.");

    private readonly ShardFlags sharding = new();

    public RunCommand() : base("run", "Run a spec, print the comparison and write the report.")
    {
        Add(file);
        Add(data);
        foreach (var option in sharding.Options)
            Add(option);
    }

    protected override int Execute(Invocation call)
    {
        var path = call.Parsed.GetRequiredValue(file);
        if (IsNamedLikeData(path))
        {
            throw Refuse($"'{path}' is named like data. " +
                "Give a spec here, which 'mse init' can write, or the data to 'mse compare'.");
        }
        if (sharding.Submits(call) && (call.Parsed.GetValue(data) == "-" || IsStream(path)))
            throw Refuse("Slurm's jobs cannot read standard input or a pipe. Save it as a file, and name that.");
        var spec = Spec.FromFile(path) with
        {
            Data = DataOf(call, call.Parsed.GetValue(data)),
            Seed = call.Seed,
            Mask = MaskGiven(call),
        };
        var folder = sharding.FolderFor(call, spec.Name)?.Running(spec.Text);
        var plan = call.Runner.Prepare(spec, call.Interrupt);
        var output = OutputFor(call, plan, folder);
        var work = plan.NewRun(withSensitivity: true);
        if (output is not null && sharding.HandOver(call, work, output.Folder, output.Parts, JobWords(call, spec)))
            return ExitCode.Ran;
        var exit = Estimate(call, plan, output, [], sharding.Merges(call));
        if (exit != ExitCode.Interrupted
            && folder?.PathOf(CompareCommand.SavedSpec) is { } saved && folder.Wrote(CompareCommand.SavedSpec)
            && Path.GetFullPath(saved) != Path.GetFullPath(path))
        {
            call.Warn($"{saved} is left from 'mse compare', whose report this run replaced. " +
                "Use --out to keep the two apart.");
        }
        return exit;
    }

    private static bool IsNamedLikeData(string path) => Path.GetExtension(path).ToUpperInvariant()
        is ".CSV" or ".TSV" or ".XLSX" or ".XLS" or ".INP" or ".GZ" or ".ZIP"
        or ".DTA" or ".SAV" or ".ZSAV" or ".PARQUET" or ".ODS";

    private static bool IsStream(string path) =>
        path == "/dev/stdin" || path.StartsWith("/dev/fd/", StringComparison.Ordinal);

    /// <summary>What Slurm's jobs must repeat. They start in this folder, so the paths can stay as they are.</summary>
    private IEnumerable<string> JobWords(Invocation call, Spec spec) =>
    [
        Name, spec.Path.StartsWith('-') ? Path.Combine(".", spec.Path) : spec.Path,
        .. DataOptions.Append(data).SelectMany(option =>
            Words(call.Parsed, option).SelectMany(value => new[] { option.Name, value })),
        .. spec.Seed is { } seed ? [$"--seed={seed}"] : Array.Empty<string>(),
        .. spec.Mask is { } mask ? [$"--mask={mask}"] : Array.Empty<string>(),
    ];
}
