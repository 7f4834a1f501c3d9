namespace MseFramework.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private static readonly string Specs = Path.Combine(Mse.Repository, "specs");
    private static readonly string NewOrleans = Path.Combine(Specs, "new-orleans.yaml");

    private readonly TempFolder folder = new();

    public static TheoryData<string> ShippedSpecs => [.. new DirectoryInfo(Specs).GetFiles("*.yaml").Select(file => file.Name)];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Run_prints_the_New_Orleans_estimate_and_writes_the_document_that_json_prints()
    {
        var run = Command.Run(folder, "run", NewOrleans);
        Assert.Equal(0, run.Exit);
        run.Shows("185 observed on 8 lists", "1,184", "includes model selection");
        Assert.DoesNotContain('\u001b', run.Output + run.Errors);
        var printed = Command.Run(folder, "run", NewOrleans, "--json", "--threads", "5").Output;
        Assert.Equal(printed, File.ReadAllText(folder["mse-results/new-orleans/results.json"]));
    }

    [Fact]
    public void Json_writes_no_file_unless_asked_and_holds_no_path()
    {
        var run = Command.Run(folder, "run", NewOrleans, "--json", "--quiet", "--seed", "7");
        Assert.Equal((7, ""), (run.Json.Number("seed"), run.Errors));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
        Assert.DoesNotContain(Mse.Repository, run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(ShippedSpecs))]
    public void Every_shipped_spec_runs(string spec)
    {
        var run = Command.Run(folder, "run", Path.Combine(Specs, spec), "--json");
        Assert.Equal(0, run.Exit);
        Assert.Contains(run.Json.Items("results"), result => result.Text("status") == "ok");
    }

    [Fact]
    public void Data_replaces_the_file_of_the_spec()
    {
        folder.Write("people.csv", "A,B\n1,0\n1,0\n0,1\n1,1\n");
        folder.Write("spec.yaml", "data: {file: absent.csv}\nanalyses: [{estimator: log-linear, stages: [fit]}]");
        Command.Run(folder, "run", "spec.yaml", "--data", "people.csv", "--json").Json.Prints("results.0.population", "6.000");
    }

    [Theory]
    [InlineData("run", "SPEC")]
    [InlineData("rum", "Did you mean 'run'?")]
    [InlineData("run absent.yaml", "no such file")]
    [InlineData("run bad.yaml", "bad.yaml:2:1: A spec has no key 'analysis'")]
    [InlineData("run good.yaml --thread 2", "Did you mean '--threads'?")]
    [InlineData("run good.yaml --threads 0", "from 1 to")]
    [InlineData("run good.yaml --out good.yaml", "--out")]
    [InlineData("run good.yaml --plugins nowhere", "not a folder")]
    [InlineData("run coded.csv", "the data to 'mse compare'")]
    [InlineData("compare good.yaml", "the spec to 'mse run'")]
    [InlineData("init coded.csv", "init coded.csv --set present=in --set absent=out")]
    [InlineData("run good.yaml --out --json", "--out is missing its value")]
    [InlineData("run good.yaml --set cuont=n", "Did you mean 'count'?")]
    [InlineData("check coded.csv --set present", "an equals sign")]
    [InlineData("compare", "DATA is missing")]
    [InlineData("check absent.csv", "absent.csv")]
    [InlineData("plugins log-liner", "Did you mean 'log-linear'?")]
    public void Bad_input_exits_2_with_a_message_and_no_stack_trace(string arguments, string message)
    {
        folder.Write("bad.yaml", "data: {counts: {A: 1}}\nanalysis: []");
        folder.Write("good.yaml", "data: {counts: {A: 9, B: 8, A&B: 3}}\nanalyses: [log-linear]");
        folder.Write("coded.csv", "A,B\nin,out\nout,in\nin,in\n");
        var run = Command.Run(folder, arguments.Split(' '));
        Assert.Equal((2, ""), (run.Exit, run.Output));
        run.Says(message);
        Assert.DoesNotContain("   at ", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Check_and_plugins_describe_without_fitting()
    {
        Command.Run(folder, "check", Path.Combine(Specs, "data", "new-orleans.csv")).Shows("185 observed", "All 268,435,456", "sparse-mse");
        Command.Run(folder, "plugins").Shows("log-linear", "sparse-mse");
        Command.Run(folder, "plugins", "log-linear").Shows("add", "Cormack");
        Command.Run(folder, "run", "--help").Shows("--json", "--threads");
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public void Init_writes_a_spec_that_runs_as_it_stands_and_never_overwrites_one()
    {
        var people = Enumerable.Range(0, 90).Select(i => $"P{i},{i % 2},{i % 3 / 2},{i % 5 / 4}\n");
        folder.Write("my data/a: b.csv", "id,\"# one, \"\"two\"\"\",null,female\n" + string.Concat(people));
        Command.Run(folder, "init", "my data/a: b.csv", "--out", "specs/first.yaml").Shows("CHECK THIS GUESS", "estimator: log-linear");
        var run = Command.Run(folder, "run", "specs/first.yaml", "--json");
        Assert.Equal(["# one, \"two\"", "null"], run.Json.Texts("data.lists"));
        Assert.Equal("headline", run.Json.Text("results.0.estimator"));
        run.Json.Prints("results.1.population", "90.000");

        File.AppendAllText(folder["specs/first.yaml"], "# mine");
        Assert.Equal(2, Command.Run(folder, "init", "my data/a: b.csv", "--out", "specs/first.yaml").Exit);
        Assert.EndsWith("# mine", File.ReadAllText(folder["specs/first.yaml"]), StringComparison.Ordinal);
    }

    [Fact]
    public void Init_writes_down_a_guess_for_missing_values_and_check_finds_a_stray_dot()
    {
        const string Counts = "A,B,count\n1,0,30\n0,1,20\n1,1,10\n";
        folder.Write("gaps.csv", Counts + "1,NA,2\nNA,1,3\n");
        Command.Run(folder, "init", "gaps.csv").Shows("CHECK THIS GUESS. 'NA'", "\n  missing: absent\n");
        folder.Write("dot.csv", Counts + "1,.,2\n");
        Command.Run(folder, "check", "dot.csv", "--json").Shows("the first is on line 5, in column");
    }

    [Fact]
    public void Data_can_come_from_standard_input()
    {
        var process = Command.Start(folder, "run", NewOrleans, "--data", "-", "--json");
        process.StandardInput.Write(File.ReadAllText(Path.Combine(Specs, "data", "western-site.csv")));
        Command.Finish(process).Json.Prints("results.0.population", "2483");
    }

    [Fact]
    public void Names_stay_text_on_the_terminal()
    {
        folder.Write("spec.yaml", """
            title: "[red]x[/] \e[2J"
            data: {counts: {A: 9, B: 8, A&B: 3}}
            analyses: [{estimator: log-linear, name: '[bold'}]
            """);
        Command.Run(folder, "run", "spec.yaml").Shows("[red]x[/] \\u001b[2J", "[bold");
    }

    [Theory]
    [InlineData("{estimator: log-linear, stages: [select: {search: exhaustive}, bootstrap: {replicates: 10000000}]}")]
    [InlineData("deaf")]
    public void Ctrl_C_exits_130_and_leaves_earlier_results_untouched(string analysis)
    {
        if (!OperatingSystem.IsLinux())
            return;
        folder.Write("earlier.yaml", "data: {counts: {A: 9, B: 8, A&B: 3}}\nanalyses: [petersen]");
        Assert.Equal(0, Command.Run(folder, "run", "earlier.yaml", "--out", "out").Exit);
        var earlier = Contents();
        folder.Write("spec.yaml", $"data: {Mse.Published("stroke")}\nanalyses: [{analysis}]");
        var setup = Command.Setup(folder, "run", "spec.yaml", "--out", "out", "--plugins", PluginLoadingTests.Outside);

        Assert.Equal(130, Command.Interrupt(setup, _ => true).Exit);
        Assert.Equal(earlier, Contents());

        string[] Contents() => [.. Directory.GetFiles(folder["out"], "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file) != ".shard").Order().Select(File.ReadAllText)];
    }
}
