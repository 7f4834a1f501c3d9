using System.Text.RegularExpressions;
using MyEstimator;

namespace MseFramework.Testing.Tests;

public partial class GuideTests
{
    private static readonly MseRunner Runner = new(new() { Estimators = { new PowerSeries() } });

    [Fact]
    public void The_guide_shows_exactly_the_code_that_is_compiled_here()
    {
        var compiled = Directory.GetFiles(Path.Combine(Mse.Repository, "tests", "MseFramework.Testing.Tests", "Guide"));
        var shown = CodeBlock().Matches(Read(Path.Combine(Mse.Repository, "docs", "plugins.md"))).Select(block => block.Groups[1].Value);
        Assert.Equal(compiled.Select(Read).Order(StringComparer.Ordinal), shown.Order(StringComparer.Ordinal));

        static string Read(string path) => File.ReadAllText(path).ReplaceLineEndings("\n");
    }

    [Fact]
    public void The_guides_estimator_passes_the_checks()
    {
        var report = Conformance.Verify(new PowerSeries());
        Assert.True(report.Passed, report.ToString());
    }

    // Each table is what 1,000, 1,600 and 4,500 people give in expectation, with θ = 1/4, 1 and 1/2.
    [Theory]
    [InlineData("binomial", 128, 32, 8, 1000)]
    [InlineData("poisson", 200, 100, 100, 1600)]
    [InlineData("geometric", 400, 200, 300, 4500)]
    public void Select_finds_the_model_that_made_the_table(string model, double onOne, double onTwo, double onThree, double population)
    {
        var table = Dataset.Of(
            ("A", onOne), ("B", onOne), ("C", onOne), ("A&B", onTwo), ("A&C", onTwo), ("B&C", onTwo), ("A&B&C", onThree));
        var chosen = Runner.Run("analyses: [{estimator: power-series, stages: [select]}]", table).Analyses[0];
        Assert.Equal(model, chosen.Model);
        Assert.Equal(population, chosen.Population!.Value, 1e-6);
    }

    [Fact]
    public void Parameters_with_no_standard_errors_still_use_up_degrees_of_freedom()
    {
        var table = Dataset.Of(("A", 900), ("B", 50), ("C", 50), ("A&B", 30), ("A&C", 30), ("B&C", 30), ("A&B&C", 9));
        var fit = Runner.Run("analyses: [{estimator: power-series, stages: [fit]}]", table).Analyses[0];
        // Seven cells less two parameters.
        Assert.Contains(fit.Warnings, warning => warning.Contains("on 5 degrees of freedom", StringComparison.Ordinal));
    }

    [GeneratedRegex("^```csharp.*?\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
