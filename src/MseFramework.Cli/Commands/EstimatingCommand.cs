using System.CommandLine;
using MseFramework.Cli.Streams;
using MseFramework.Cli.Views;

namespace MseFramework.Cli.Commands;

/// <summary>What <c>run</c> and <c>compare</c> do once they have a plan.</summary>
internal abstract class EstimatingCommand : DataCommand
{
    private const ReportFormats Offered =
        ReportFormats.Docx | ReportFormats.Xlsx | ReportFormats.Bibtex | ReportFormats.Latex;

    private readonly Option<string> mask = Flag<string>("--mask", "N", "Hide every count below N in all the outputs.");

    protected EstimatingCommand(string name, string description) : base(name, description, Offered) => Add(mask);

    protected long? MaskGiven(Invocation call) => WholeNumber(call.Parsed, mask, 1, int.MaxValue);

    protected static int Estimate(
        Invocation call, Plan plan, OutputFolder? folder, Dictionary<string, byte[]> extraFiles)
    {
        folder?.EnsureFree([.. MseResultExtensions.RunFiles, .. call.Formats.FileNames(), .. extraFiles.Keys]);
        foreach (var note in plan.Reading.Notes)
            call.Note(note.Masked(plan.Mask).ToString());

        var (run, shown) = call.WithProgress(progress =>
        {
            var result = plan.Run(progress, call.Interrupt);
            return (result, folder is null ? result : result.WithSensitivity(progress, call.Interrupt));
        });
        call.Interrupt.ThrowIfCancellationRequested();
        var masked = run.Masked();
        if (call.Json)
            Terminal.Print(run.ToJson());
        else
            Terminal.Print(console => ResultsView.Show(console, masked));
        if (folder is not null)
        {
            folder.Replace(run.ToFiles(shown, call.Formats).Concat(extraFiles).ToDictionary());
            call.NoteReport(folder);
        }

        var failures = masked.Results.Where(result => result.Status == Status.Failed).ToList();
        if (call.Json)
            failures.ForEach(failure => call.Warn($"{failure.Reason}"));
        return failures.Count > 0 ? ExitCode.Failed : ExitCode.Ran;
    }
}
