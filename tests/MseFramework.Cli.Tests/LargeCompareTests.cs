using System.Text.Json.Nodes;

namespace MseFramework.Cli.Tests;

/// <summary>What <c>mse compare</c> does to stay quick, and how it says so.</summary>
public sealed class LargeCompareTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void On_many_lists_the_spec_and_the_report_state_each_shortcut_and_the_spec_repeats_the_run()
    {
        var table = Tables.Random(new Random(2), 9, 600);
        var rows = Enumerable.Range(1, table.Length - 1).Where(history => table[history] > 0)
            .Select(history => string.Concat(Enumerable.Range(0, 9).Select(list => $"{(history >> list) & 1},")) + table[history]);
        folder.Write("lists.csv", $"A,B,C,D,E,F,G,H,I,count\n{string.Join('\n', rows)}\n");

        var results = Command.Run(folder, "compare", "lists.csv", "--out", "out", "--json").Json.Items("results").ToList();
        const string Rule = "With more than 8 lists, mse compare merges the smallest for this method.";
        Assert.Equal(Rule, Of(results, "log-linear").Text("note"));
        Assert.Contains("in place of the slower", Of(results, "ctmc").Text("note"), StringComparison.Ordinal);
        Assert.Null(Of(results, "headline")["note"]);
        Assert.Equal(9, Of(results, "headline").Items("sensitivity.listsLeftOut").Length);
        Assert.Empty(Of(results, "log-linear").Items("sensitivity.listsLeftOut"));
        Assert.All(["spec.yaml", "report.md"], file => Assert.Contains(Rule, File.ReadAllText(folder[$"out/{file}"]), StringComparison.Ordinal));

        var again = Command.Run(folder, "run", "out/spec.yaml", "--json").Json.Items("results").ToList();
        Assert.All(again, result => Assert.Equal(Of(results, result.Text("estimator")!).ToJsonString(), result.ToJsonString()));
    }

    private static JsonNode Of(List<JsonNode> results, string estimator) => results.Single(result => result.Text("estimator") == estimator);
}
