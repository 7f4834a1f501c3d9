using System.Text;
using MseFramework.Reporting;

namespace MseFramework.Cli.Commands;

/// <summary>Where the files of one run go: its report, whole or not, and the parts from which it can resume.</summary>
/// <param name="call">The flags.</param>
/// <param name="folder">The output folder.</param>
/// <param name="isMasked">Whether the run hides small counts.</param>
internal sealed class RunOutput(Invocation call, OutputFolder folder, bool isMasked)
{
    /// <summary>The file that stands beside an incomplete report, and beside no other.</summary>
    private const string Marker = "INCOMPLETE.txt";

    public OutputFolder Folder => folder;

    /// <summary>Parts hold whole counts, so those of a masked run stay out of the folder that people share.</summary>
    public string Parts => field ??= isMasked ? PrivateFolder() : folder.Location;

    /// <summary>Where an incomplete report goes if the folder holds a complete one.</summary>
    private OutputFolder Aside => new(folder.PathOf("incomplete"));

    public void Write(MseResult run, MseResult shown, Dictionary<string, byte[]> extraFiles)
    {
        var files = run.ToFiles(shown, call.Formats);
        var target = folder;
        if (Prose.Incomplete(run) is { } caveat)
        {
            files[Marker] = Encoding.UTF8.GetBytes($"{caveat}\nGive the same command again to go on.\n");
            if (MseResultExtensions.RunFiles.Any(folder.Wrote) && !folder.Wrote(Marker))
            {
                target = Aside;
                call.Note($"The complete report of an earlier run stays in {folder.Location}");
            }
        }
        // The paths in a saved spec start from the output folder, and from no other.
        target.Replace(target == folder ? files.Concat(extraFiles).ToDictionary() : files);
        call.NoteReport(target);
        if (run.IsComplete)
            TidyUp();
    }

    /// <summary>The report is safe by now, so a failure here is no failure of the run.</summary>
    private void TidyUp()
    {
        try
        {
            Aside.Clear();
            PlanRun.ClearParts(folder.Location);
            if (!isMasked || !Directory.Exists(Parts))
                return;
            PlanRun.ClearParts(Parts);
            if (Directory.GetFileSystemEntries(Parts).Length == 0)
                Directory.Delete(Parts);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            call.Warn($"What an earlier try left could not be removed. {error.Message}");
        }
    }

    private string PrivateFolder()
    {
        var path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder.Location));
        var hash = new Seed().Child(path).Value;
        return Path.Combine(call.Settings.PrivateParts, $"{hash:x16}");
    }
}
