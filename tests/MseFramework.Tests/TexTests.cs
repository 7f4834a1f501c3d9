using System.Text.RegularExpressions;

namespace MseFramework.Tests;

public class TexTests
{
    [Fact]
    public void Every_table_of_the_report_is_there_in_characters_that_pdfLaTeX_knows()
    {
        var outputs = FormatSamples.Named("stroke");
        var tex = outputs["tables.tex"];
        Assert.Equal(Regex.Count(outputs["report.html"], "<table>"), Regex.Count(tex, @"\\caption\{"));
        Assert.Contains(@"gp & 359 & 158 &", tex, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"[^\u0000-\u00ff–—‘’“”†‡…]", tex);
    }

    [Fact]
    public void A_users_names_run_no_command()
    {
        var tex = FormatSamples.Named("hostile")["tables.tex"].Replace("\\allowbreak%\n{}", "");
        Assert.Contains(@"\textless{}w:p\textgreater{}\textbackslash{}input\textbraceleft{}x\textbraceright{}\%\$\#\_x0041\_", tex, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\\input\{|\^\^|\[1em", tex);
    }

    [Fact]
    public void A_mask_holds() =>
        Assert.Contains(@"A and B & \textless{}5 & hidden \\", FormatSamples.Named("masked")["tables.tex"], StringComparison.Ordinal);

    [Fact]
    public void The_references_are_those_of_the_methods_used()
    {
        var outputs = FormatSamples.Named("stroke");
        Assert.Equal(["chao1987", "cormack1989", "cormack1992", "fienberg1972"], KeysOf(outputs).Where(key => !key.StartsWith("mse", StringComparison.Ordinal)));
        outputs.States("- Cormack, R. M. (1989). Log-linear models for capture-recapture. Biometrics 45, 395–413.");
        Assert.Contains("  journal = {Biometrics},\n  year = {1989},\n  volume = {45},\n  pages = {395--413}\n}", outputs["references.bib"], StringComparison.Ordinal);
    }

    [Fact]
    public void The_hosts_own_sources_are_listed_when_it_cites_them()
    {
        var blanks = FormatSamples.Table(FormatSamples.Sites + "1,0,,6\n", "strata: [site], missing: estimate");
        blanks.States("Rubin's (1987)", "Heijden 2007");
        Assert.Empty(((string[])["rubin1987", "zwane2007"]).Except(KeysOf(blanks)));
        var ranges = FormatSamples.Table(FormatSamples.Sites + "1,0,west,<5\n", "strata: [site], suppressed: {'<5': [1, 4]}");
        Assert.Contains("overstall2014", KeysOf(ranges));
    }

    [Fact]
    public void A_citation_in_free_text_becomes_one_balanced_entry()
    {
        var outputs = new Outputs(Mse.SpecOf("{counts: {A: 40, B: 30, A&B: 6}}", "estimator: test"), ReportFormats.Bibtex, new Stranger());
        outputs.States("- Ng & Li} (2020).");
        Assert.Contains("@misc{ngli2020,\n  key = {ngli2020},\n  title = {{Ng \\& Li\\textbraceright{} (2020)}}\n}", outputs["references.bib"], StringComparison.Ordinal);
    }

    private static IEnumerable<string> KeysOf(Outputs outputs) =>
        Regex.Matches(outputs["references.bib"], @"^@\w+\{(.*),$", RegexOptions.Multiline).Select(match => match.Groups[1].Value);

    private sealed class Stranger : Formula<NoOptions>
    {
        public override EstimatorInfo Info { get; } = new("Doubles the count.", "Ng & Li} (2020)");

        protected override Outcome Fit(Dataset data, NoOptions options) => new Estimate(2 * data.Total);
    }
}
