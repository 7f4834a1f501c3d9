using System.Text.Json;
using Json.Schema;
using YamlDotNet.Serialization;

namespace MseFramework.Cli.Tests;

/// <summary>Holds the schema to an independent validator and YAML reader, as an editor would.</summary>
public class SchemaTests
{
    private static readonly JsonSchema Schema = Print();

    public static TheoryData<string> ShippedSpecs =>
    [
        .. ((string[])["specs", "src"]).SelectMany(folder => Directory.GetFiles(Path.Combine(Mse.Repository, folder), "*.yaml",
            SearchOption.AllDirectories)).Select(file => Path.GetRelativePath(Mse.Repository, file)),
    ];

    // The template's own estimator is not installed here, so one with no options stands in for it.
    [Theory]
    [MemberData(nameof(ShippedSpecs))]
    public void Every_shipped_spec_and_study_is_valid(string file) => Assert.True(IsValid(
        File.ReadAllText(Path.Combine(Mse.Repository, file)).Replace("example-id", "chao").Replace("{ captures: 1 }", "{}")));

    [Theory]
    [InlineData("multiplier", true)]
    [InlineData("multiplyer", false)]
    [InlineData("{estimator: multiplier, options: {factor: 5, list: A}}", true)]
    [InlineData("{estimator: multiplier, options: {factor: 500}}", false)]
    [InlineData("{estimator: multiplier, options: {facter: 5}}", false)]
    [InlineData("{estimator: chao, options: {factor: 5}}", false)]
    [InlineData("{estimator: sample-coverage, options: {form: one-step}}", true)]
    [InlineData("{estimator: sample-coverage, options: {form: two-step}}", false)]
    [InlineData("{estimator: log-linear, stages: [select, bootstrap: {replicates: 99}]}", true)]
    [InlineData("{estimator: log-linear, stages: [select: {search: sideways}]}", false)]
    [InlineData("{estimator: log-linear, stages: [bootstrap: {replicates: many}]}", false)]
    [InlineData("{estimator: log-linear, stage: [fit]}", false)]
    [InlineData("{name: nameless}", false)]
    public void The_schema_and_the_command_agree_on_an_analysis_with_a_strangers_options_too(string analysis, bool isValid)
    {
        using var folder = new TempFolder();
        var spec = $"data: {{counts: {{A: 9, B: 8, C: 7, A&B: 3, B&C: 2}}}}\nanalyses: [{analysis}]";
        var check = Command.Run(folder, "check", folder.Write("spec.yaml", spec), "--plugins", PluginLoadingTests.Outside);
        Assert.Equal((isValid, isValid), (IsValid(spec), check.Exit == 0));
    }

    [Fact]
    public void A_starter_spec_links_a_schema_that_is_there_and_accepts_it()
    {
        using var folder = new TempFolder();
        var init = Command.Run(folder, "init", Path.Combine(Mse.Repository, "specs", "data", "stroke.csv"));
        Assert.StartsWith("# yaml-language-server: $schema=mse.schema.json", init.Output, StringComparison.Ordinal);
        Assert.Equal(Command.Run(folder, "schema").Output, File.ReadAllText(folder["mse.schema.json"]));
        Assert.True(IsValid(init.Output));
    }

    [Fact]
    public void Somebody_elses_file_is_not_replaced()
    {
        using var folder = new TempFolder();
        folder.Write("mine.json", "{}");
        Assert.Equal((2, "{}"), (Command.Run(folder, "schema", "--out", "mine.json").Exit, File.ReadAllText(folder["mine.json"])));
    }

    private static JsonSchema Print()
    {
        using var folder = new TempFolder();
        return JsonSchema.FromText(Command.Run(folder, "schema", "--plugins", PluginLoadingTests.Outside).Output);
    }

    private static bool IsValid(string yaml)
    {
        var values = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build().Deserialize(yaml);
        return Schema.Evaluate(JsonSerializer.SerializeToElement(values)).IsValid;
    }
}
