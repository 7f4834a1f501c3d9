using System.IO.Compression;

namespace MseFramework.Cli.Tests;

public sealed class FormatFlagTests : IDisposable
{
    private static readonly string[] Files = ["report.docx", "results.xlsx", "references.bib", "tables.tex"];

    private readonly TempFolder folder = new();

    public FormatFlagTests()
    {
        File.WriteAllText(folder["spec.yaml"], Mse.SpecOf("{counts: {A: 40, B: 30, A&B: 6}}", "estimator: chapman"));
        File.WriteAllText(folder["study.yaml"],
            "{runs: 5, scenarios: [{population: 500, independent: {A: 0.3, B: 0.3}}], analyses: [{estimator: chapman}]}");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_run_gives_the_same_bytes_and_a_run_without_the_flag_removes_them()
    {
        Assert.Equal(0, Run("run spec.yaml --out a --format docx,xlsx,bibtex,latex").Exit);
        Assert.Equal(0, Run("run spec.yaml --out b --json --format DOCX,xlsx --format bibtex,latex").Exit);
        Assert.All(Files, file => Assert.Equal(File.ReadAllBytes(folder[$"a/{file}"]), File.ReadAllBytes(folder[$"b/{file}"])));
        using (var document = ZipFile.OpenRead(folder["a/report.docx"]))
            Assert.All(document.Entries, entry => Assert.Equal(1980, entry.LastWriteTime.Year));
        Run("run spec.yaml --out a");
        Assert.DoesNotContain(Files, file => File.Exists(folder[$"a/{file}"]));
    }

    [Fact]
    public void An_edited_document_stops_a_rerun_before_it_estimates()
    {
        Run("run spec.yaml --out a --format docx");
        File.WriteAllText(folder["a/report.docx"], "a co-author's work");
        var rerun = Run("run spec.yaml --out a --format docx");
        Assert.Equal((2, ""), (rerun.Exit, rerun.Output));
        rerun.Says("report.docx is in the way");
        Assert.Equal("a co-author's work", File.ReadAllText(folder["a/report.docx"]));
    }

    [Fact]
    public void A_study_has_a_document_and_tables()
    {
        Assert.Equal(0, Run("simulate study.yaml --out a --format docx,latex").Exit);
        Assert.Equal(["report.docx", "tables.tex"], Files.Where(file => File.Exists(folder[$"a/{file}"])));
    }

    [Theory]
    [InlineData("run spec.yaml --format docx,pdf", "docx, xlsx, bibtex, latex")]
    [InlineData("run spec.yaml --format docx --json", "Add --out")]
    [InlineData("simulate study.yaml --format xlsx", "Choose from: docx, latex.")]
    [InlineData("check spec.yaml --format docx", "writes no report")]
    public void A_format_that_cannot_be_written_is_refused_before_any_work(string command, string words)
    {
        var refused = Run(command);
        Assert.Equal((2, ""), (refused.Exit, refused.Output));
        refused.Says(words);
        Assert.False(Directory.Exists(folder["mse-results"]));
    }

    private Command Run(string line) => Command.Run(folder, line.Split(' '));
}
