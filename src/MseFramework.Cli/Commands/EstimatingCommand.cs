using System.CommandLine;
using MseFramework.Cli.Streams;
using MseFramework.Cli.Views;
using MseFramework.Reporting;

namespace MseFramework.Cli.Commands;

/// <summary>What <c>run</c> and <c>compare</c> do once they have a plan.</summary>
internal abstract class EstimatingCommand : DataCommand
{
    private const ReportFormats Offered =
        ReportFormats.Docx | ReportFormats.Xlsx | ReportFormats.Bibtex | ReportFormats.Latex;

    // How long a cancelled run may take to save its parts, once the report is written.
    private static readonly TimeSpan TimeToSave = TimeSpan.FromSeconds(0.3);

    private readonly Option<string> mask = Flag<string>("--mask", "N", "Hide every count below N in all the outputs.");

    protected EstimatingCommand(string name, string description) : base(name, description, Offered) => Add(mask);

    protected long? MaskGiven(Invocation call) => WholeNumber(call.Parsed, mask, 1, int.MaxValue);

    /// <summary>Finds out before the run whether its results could be kept.</summary>
    protected static RunOutput? OutputFor(Invocation call, Plan plan, OutputFolder? folder, params string[] extraFiles)
    {
        folder?.EnsureFree([.. MseResultExtensions.RunFiles, .. call.Formats.FileNames(), .. extraFiles]);
        return folder is null ? null : new(call, folder, plan.Mask > 0);
    }

    protected static int Estimate(
        Invocation call, Plan plan, RunOutput? output, Dictionary<string, byte[]> extraFiles, bool onlyMerges = false)
    {
        foreach (var note in plan.Reading.Notes)
            call.Note(note.Masked(plan.Mask).ToString());

        var run = plan.NewRun(withSensitivity: output is not null);
        var view = new RunView(run);
        using var bar = call.StartBar(view.Read);
        run.AnalysisFinished += result => bar?.Say(RunView.Line(result));
        // These tests are the slow part of writing, which Ctrl+C should not have to wait for.
        if (call.Json || output is not null)
            run.AnalysisFinished += _ => PairTest.All(run.SoFar().Result);
        var work = Interruption.Outlast(
            () => _ = onlyMerges ? run.Merge(output!.Parts, call.Interrupt) : run.Run(output?.Parts, call.Interrupt),
            call.Interrupt);

        var (result, shown) = run.SoFar();
        view.IsWriting = true;
        var masked = result.Masked();
        StatusLines.Above(() => Print(call, result, masked));
        if (result.Results.Count > 0)
            output?.Write(result, shown, extraFiles);
        if (Prose.Incomplete(result) is { } caveat)
        {
            work.Join(TimeToSave);
            call.Warn(caveat);
            return Terminal.ReportInterrupt();
        }

        var failures = masked.Results.Where(analysis => analysis.Status == Status.Failed).ToList();
        if (call.Json)
            failures.ForEach(failure => call.Warn($"{failure.Reason}"));
        return failures.Count > 0 ? ExitCode.Failed : ExitCode.Ran;
    }

    private static void Print(Invocation call, MseResult result, MseResult masked)
    {
        if (call.Json)
            Terminal.Print(result.ToJson());
        else if (result.Results.Count > 0)
            Terminal.Print(console => ResultsView.Show(console, masked));
    }
}
