using MseFramework.Data;
using MseFramework.Pipelines;
using MseFramework.Specs;

namespace MseFramework;

/// <summary>The work of <c>mse init</c>: a short commented spec that runs as it stands.</summary>
internal sealed class StarterSpec(DataChecker checker)
{
    /// <summary>The schema that the spec links, which stands beside it.</summary>
    public const string SchemaFile = "mse.schema.json";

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
        {
            const string Message = "No installed estimator suits these data as they stand. 'mse check' gives each one's reason.";
            throw new InputException(new Problem(Message) { File = dataFile });
        }

        var offersStrata = data.Spare.Count > 0 && data.Settings.Strata.Count == 0;
        List<string> lines =
        [
            $"# yaml-language-server: $schema={SchemaFile}",
            "# Check it with 'mse check', and run it with 'mse run'.",
            $"title: {SpecWriter.Value(Path.GetFileNameWithoutExtension(dataFile))}",
            "",
            .. data.Notes.Select(SpecWriter.Comment),
            .. doubts.Select(doubt => SpecWriter.Comment($"CHECK THIS GUESS. {doubt}")),
            SpecWriter.Data(data.Settings with { File = PathFrom(specFolder, dataFile) })
                + (offersStrata ? $"  # strata: {SpecWriter.Value(data.Spare)}    # to model these together\n" : ""),
            "analyses:",
            .. chosen.SelectMany(estimator => Entry(estimator, data)),
        ];
        if (ready.Except(chosen).Select(estimator => estimator.Id).ToList() is [_, ..] others)
            lines.Add($"  # These suit the data too: {string.Join(", ", others)}.");
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>Reads a file that has no spec. Idle lists mean nothing without strata, so a lone spare column is taken for those.</summary>
    public static LoadedData ReadUnaided(DataSettings settings, CancellationToken cancellation)
    {
        var data = DataReader.Read(settings, "", cancellation);
        var exposure = data.Spare.FirstOrDefault(name => name.Equals("exposure", StringComparison.OrdinalIgnoreCase));
        var mayBeIdle = settings.Strata.Count == 0 && settings.File != "-" && data.Dataset.Cells.Any(cell => !cell.Unknown.IsEmpty);
        if (!mayBeIdle || data.Spare.Except([exposure]).ToList() is not [{ } stratum])
            return data;
        var divided = DataReader.Read(settings with { Strata = [stratum], Exposure = exposure }, "", cancellation);
        return Slices.FeaturesOf(divided.Dataset).HasFlag(DataFeatures.IdleLists) ? divided : data;
    }

    /// <summary>Whether the cure is in a spec, which a user who gave only a data file does not have yet.</summary>
    public static bool NeedsSettings(InputException refusal) =>
        refusal.Problems.Any(problem => problem.Message.Contains("'data'", StringComparison.Ordinal));

    /// <summary>How a spec in this folder names the file.</summary>
    public static string PathFrom(string specFolder, string file) => file == "-" || Path.IsPathRooted(file) ? file
        : Path.GetRelativePath(Path.GetFullPath(specFolder), Path.GetFullPath(file)).Replace(Path.DirectorySeparatorChar, '/');

    private static IEnumerable<string> Entry(Plugins.InstalledEstimator estimator, LoadedData data)
    {
        yield return $"  {SpecWriter.Comment(estimator.Info!.Summary)}";
        yield return $"  - estimator: {estimator.Id}";
        yield return $"    stages: {estimator.Info.Recommended.ReplaceLineEndings("\n      ")}";
        var columns = data.Settings.Strata.Count > 0 ? data.Settings.Strata : data.Spare;
        if (columns.Count > 0 && (Slices.FeaturesOf(data.Dataset) & ~DataFeatures.Strata) == 0)
            yield return $"    # by: {SpecWriter.Value(columns)}    # to run each stratum apart";
    }

    private static (LoadedData Data, List<string> Doubts) ReadWithRemedies(
        DataSettings settings, List<string> doubts, CancellationToken cancellation)
    {
        try
        {
            return (ReadUnaided(settings, cancellation), doubts);
        }
        catch (InputException refusal)
            when (refusal.Problems is [{ Remedy: { } remedy } problem, ..] && doubts.Count < 3 && settings.File != "-")
        {
            return ReadWithRemedies(remedy, [.. doubts, problem.Message], cancellation);
        }
        catch (InputException refusal) when (NeedsSettings(refusal))
        {
            throw new InputException([.. refusal.Problems, new("No guess would be safe, so no spec was written. Start one with the lines " +
                $"'data: {{file: {SpecWriter.Value(settings.File!)}}}' and 'analyses: [NAME]', and add the settings beside 'file'. " +
                "'mse plugins' lists the names.")]);
        }
    }
}
