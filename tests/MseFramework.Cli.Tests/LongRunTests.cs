using System.Text.Json.Nodes;

namespace MseFramework.Cli.Tests;

/// <summary>Stopping, resuming and spreading <c>mse run</c>.</summary>
public sealed class LongRunTests : IDisposable
{
    private const string Analyses = "analyses: [{estimator: chapman, stages: [bootstrap: {replicates: 100}]}]";

    private readonly TempFolder folder = new();

    public LongRunTests()
    {
        folder.Write("lists.csv", "A,B,C,n\n1,0,0,40\n0,1,0,30\n0,0,1,25\n1,1,0,6\n1,0,1,7\n0,1,1,5\n1,1,1,2\n");
        folder.Write("short.yaml", $"data: {{file: lists.csv, count: n}}\n{Analyses}");
        folder.Write("endless.yaml", "data: {file: lists.csv, count: n}\nanalyses: [deaf, headline]");
    }

    public void Dispose() => folder.Dispose();

    [UnixFact]
    public void Ctrl_C_writes_the_finished_analyses_though_a_plugin_never_stops()
    {
        var stopped = StopAfterHeadline("--json");
        Assert.Equal(130, stopped.Exit);
        stopped.Says("incomplete", "deaf");
        Assert.Equal("deaf", stopped.Json.Text("incomplete.unfinished.0"));
        Assert.Equal("ok", stopped.Json.Text("results.0.status"));
        Assert.Equal(stopped.Output, File.ReadAllText(folder["out/results.json"]));
        Assert.True(File.Exists(folder["out/INCOMPLETE.txt"]));
    }

    [UnixFact]
    public void An_incomplete_report_stands_beside_a_complete_one_until_the_next_run_ends()
    {
        Command.Run(folder, "run", "short.yaml", "--out", "out");
        var complete = Files("out");
        StopAfterHeadline().Shows("This run is incomplete");
        Assert.Subset(Files("out").ToHashSet(), complete.ToHashSet());
        Assert.NotNull(JsonNode.Parse(File.ReadAllText(folder["out/incomplete/results.json"]))!["incomplete"]);

        Command.Run(folder, "run", "short.yaml", "--out", "out");
        Assert.Equal(complete, Files("out"));
        Assert.Equal(["figures"], Directory.GetDirectories(folder["out"]).Select(Path.GetFileName));
    }

    [UnixFact]
    public void The_jobs_get_every_flag_and_a_masked_run_keeps_its_parts_elsewhere()
    {
        folder.Write("other.yaml", $"data: {{file: absent.csv}}\n{Analyses}");
        folder.Write("bin/scontrol", "#!/bin/bash\n");
        folder.Write("bin/sbatch", "#!/bin/bash\necho \"${@: -1}\" >>scripts.log; echo 101\n");
        const string Run = "mse run other.yaml --data lists.csv --set count=n --lists A,B --mask 9 --seed -3 --format latex";
        Assert.Equal(0, Shell.Run(folder, $"{Run} --out plain").Exit);
        // The mocks are alone on the PATH, so that no real cluster can be reached.
        Shell.Run(folder, $"chmod +x bin/*; PATH=$PWD/bin; {Run} --out out --slurm").Says("runs 2 shards");

        var scripts = File.ReadAllLines(folder["scripts.log"]);
        Assert.Equal(0, Shell.Run(folder, $"for i in 0 1; do SLURM_ARRAY_TASK_ID=$i bash '{scripts[0]}'; done").Exit);
        Assert.False(Directory.Exists(folder["out"]));
        Assert.Equal(2, SavedParts().Length);
        Shell.Run(folder, $"bash '{scripts[1]}'").Says("Already done");
        Assert.Equal(Files("plain"), Files("out"));
        Assert.Empty(SavedParts());

        string[] SavedParts() => Directory.GetFiles(folder["user-parts"], "*.shard", SearchOption.AllDirectories);
    }

    [UnixTheory]
    [InlineData("mse run short.yaml --slurm --data - <lists.csv", "standard input")]
    [InlineData("mse run short.yaml --slurm --set \"file='-'\" <lists.csv", "standard input")]
    [InlineData("mse run short.yaml --merge", "Missing: 2 of the 2 shards")]
    [InlineData("mse run short.yaml --shards 2", "from 0 to 1")]
    [InlineData("mse run short.yaml --time 5", "go with --slurm")]
    [InlineData("mse run lists.parquet", "named like data")]
    public void What_cannot_work_is_refused(string line, string words)
    {
        var refused = Shell.Run(folder, $"PATH=$PWD; {line}");
        Assert.Equal(2, refused.Exit);
        refused.Says(words);
    }

    private Command StopAfterHeadline(params string[] flags)
    {
        var setup = Command.Setup(
            folder, ["run", "endless.yaml", "--out", "out", "--plugins", PluginLoadingTests.Outside, .. flags]);
        return Command.Interrupt(setup, line => line.StartsWith("headline: ", StringComparison.Ordinal));
    }

    private List<(string Name, string Text)> Files(string name) =>
    [
        .. Directory.GetFiles(folder[name], "*", SearchOption.AllDirectories).Order()
            .Select(file => (Path.GetRelativePath(folder[name], file), File.ReadAllText(file))),
    ];
}
