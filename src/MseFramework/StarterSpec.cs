using MseFramework.Data;
using MseFramework.Pipelines;
using MseFramework.Specs;

namespace MseFramework;

/// <summary>The work of <c>mse init</c>: a short commented spec that runs as it stands.</summary>
internal sealed class StarterSpec(DataChecker checker)
{
    /// <param name="dataFile">The data, relative to the current folder.</param>
    /// <param name="specFolder">Where the spec will be.</param>
    /// <param name="cancellation">Stops a long read.</param>
    /// <exception cref="InputException">The data need a decision that only the user can make.</exception>
    public string Write(string dataFile, string specFolder, CancellationToken cancellation)
    {
        var (data, doubts) = ReadWithRemedies(new() { File = dataFile }, [], cancellation);
        var ready = checker.BindAll(data.Dataset).Where(bound => bound.Verdict is null).Select(bound => bound.Analysis.Estimator).ToList();
        var chosen = ready.FindAll(estimator => estimator.Info!.IsFirstChoice) is [_, ..] first ? first : ready.Take(1).ToList();
        if (chosen.Count == 0)
            throw new InputException(new Problem("No installed estimator suits these data as they stand. 'mse check' gives each one's reason.") { File = dataFile });

        string[] lines =
        [
            "# Check it with 'mse check', and run it with 'mse run'.",
            $"title: {SpecWriter.Value(Path.GetFileNameWithoutExtension(dataFile))}",
            "",
            .. data.Notes.Select(SpecWriter.Comment),
            .. doubts.Select(doubt => SpecWriter.Comment($"CHECK THIS GUESS. {doubt}")),
            SpecWriter.Data(data.Settings with { File = PathFrom(specFolder, dataFile) })
                + (data.Spare.Count > 0 && data.Settings.Strata.Count == 0 ? $"  # strata: {SpecWriter.Value(data.Spare)}    # to estimate by these\n" : ""),
            "analyses:",
            .. chosen.SelectMany(estimator => (string[])
            [
                $"  {SpecWriter.Comment(estimator.Info!.Summary)}",
                $"  - estimator: {estimator.Id}",
                $"    stages: {estimator.Info.Recommended.ReplaceLineEndings("\n      ")}",
                .. data.Dataset.Factors.IsEmpty || Slices.FeaturesOf(data.Dataset) != DataFeatures.Strata ? (string[])[]
                    : [$"    # by: {SpecWriter.Value(data.Settings.Strata)}    # to run each stratum apart"],
            ]),
            .. ready.Except(chosen).Any() ? [$"  # These suit the data too: {string.Join(", ", ready.Except(chosen).Select(estimator => estimator.Id))}."] : (string[])[],
        ];
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>Reads a file that has no spec. Idle lists mean nothing without their strata, so a lone spare column is taken for those.</summary>
    public static LoadedData ReadUnaided(DataSettings settings, CancellationToken cancellation)
    {
        var data = DataReader.Read(settings, "", cancellation);
        var exposure = data.Spare.FirstOrDefault(name => name.Equals("exposure", StringComparison.OrdinalIgnoreCase));
        if (settings.Strata.Count > 0 || settings.File == "-" || data.Dataset.Cells.All(cell => cell.Unknown.IsEmpty) || data.Spare.Except([exposure]).ToList() is not [{ } stratum])
            return data;
        var divided = DataReader.Read(settings with { Strata = [stratum], Exposure = exposure }, "", cancellation);
        return Slices.FeaturesOf(divided.Dataset).HasFlag(DataFeatures.IdleLists) ? divided : data;
    }

    /// <summary>How a spec in this folder names the file.</summary>
    public static string PathFrom(string specFolder, string file) =>
        file == "-" || Path.IsPathRooted(file) ? file : Path.GetRelativePath(Path.GetFullPath(specFolder), Path.GetFullPath(file)).Replace(Path.DirectorySeparatorChar, '/');

    private static (LoadedData Data, List<string> Doubts) ReadWithRemedies(DataSettings settings, List<string> doubts, CancellationToken cancellation)
    {
        try
        {
            return (ReadUnaided(settings, cancellation), doubts);
        }
        catch (InputException refusal) when (refusal.Problems is [{ Remedy: { } remedy } problem] && doubts.Count < 3 && settings.File != "-")
        {
            return ReadWithRemedies(remedy, [.. doubts, problem.Message], cancellation);
        }
    }
}
