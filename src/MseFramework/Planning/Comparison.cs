using System.Globalization;
using System.Text;
using MseFramework.Data;
using MseFramework.Plugins;
using MseFramework.Specs;
using MseFramework.Stages;

namespace MseFramework.Planning;

/// <summary>Writes the spec of every estimator that applies, and plans it like any other.</summary>
internal sealed class Comparison(Planner planner, ComparisonRequest request)
{
    private readonly StringBuilder entries = new();
    private readonly List<PlannedAnalysis> ruledOut = [];
    private bool hasLeader;

    private bool DoubtsMatching => request.MissedRates.Count + request.FalseRates.Count > 0;

    /// <returns>The plan, whose last analyses say why the other estimators do not apply.</returns>
    /// <exception cref="InputException">The data or a flag was refused.</exception>
    public Plan Prepare(CancellationToken cancellation)
    {
        using var reader = new UnaidedReader(request.Data, cancellation);
        var data = reader.Read(request.By);
        if (request.Per != 1 && Rating.Of(data, [data.Dataset], [], request.Per) is null)
        {
            throw new InputException(new Problem(
                "--per scales rates, and there is nothing to divide by. Add --set exposure=..., or remove --per."));
        }
        foreach (var plain in planner.TryAll(data.Dataset, request.By, mayMerge: true))
            Add(plain, data.Dataset);
        if (DoubtsMatching)
            CheckMatching(data.Dataset);

        // The spec names a file for itself. A program's own dataset has to be passed beside it.
        var besideSpec = request.Data.Dataset is null ? DataSource.Empty : request.Data;
        var spec = Spec.FromText(Write(data)) with { Data = besideSpec };
        return planner.Prepare(spec, data, ruledOut, cancellation);
    }

    private void CheckMatching(Dataset data)
    {
        if (MatchingStage.ObstacleIn(data) is { } obstacle)
            throw new InputException(new Problem($"--missed and --false cannot be used here. {obstacle}"));
        if (!hasLeader)
        {
            throw new InputException(new Problem(
                "--missed and --false are for the analysis that leads, and none applies to these data. " +
                $"Leave them out, or add the stage '{MatchingStage.Id}' to an analysis in a spec."));
        }
    }

    /// <summary>
    /// A flag may make an estimator apply. A first choice that applies anyway runs with it and without,
    /// unless it leads: there is one headline.
    /// </summary>
    private void Add(PlannedAnalysis plain, Dataset data)
    {
        var estimator = plain.Analysis.Estimator;
        var applies = plain.Verdict is null;
        var flags = FlagsFor(estimator, data);
        var options = flags.ConvertAll(flag => $"{flag.Key}: {flag.Yaml}");
        var flagged = flags.Count > 0 && (!applies || estimator.Info is { IsFirstChoice: true } or { Leads: true })
            ? planner.Try(estimator, data, request.By, Braced(options), mayMerge: true)
            : null;
        var runsPlain = applies && !(estimator.Info!.Leads && flagged is { Verdict: null });
        if (runsPlain)
            AddEntry(plain, null, []);
        if (flagged is { Verdict: null })
        {
            var secondName = string.Join(", ", flags.Select(flag => flag.Key).Prepend(estimator.Id));
            AddEntry(flagged, runsPlain ? secondName : null, options);
        }
        else if (!applies)
        {
            ruledOut.Add(flagged ?? plain);
        }
    }

    /// <summary>The flags that have a value and are options of this estimator.</summary>
    private List<(string Key, string Yaml)> FlagsFor(InstalledEstimator estimator, Dataset data)
    {
        var flags = new List<(string Key, string Yaml)>();
        if (request.Flags.Count == 0 || estimator.Instance is not { } instance)
            return flags;
        foreach (var option in Setting.Of(instance.OptionsType))
        {
            if (!request.Flags.TryGetValue(option.Key, out var given) || given.Count == 0)
                continue;
            var values = given.Select(value => Spelt(value, option, data)).ToList();
            var takesList = Setting.ItemOf(option.Type) is not null;
            flags.Add((option.Key, takesList ? YamlText.Of(values) : YamlText.Of(values[^1])));
        }
        return flags;
    }

    private static string Spelt(string value, Setting option, Dataset data)
    {
        if (option.ListNames is null)
            return value;
        var list = Names.Find(data.Lists, value);
        if (list >= 0)
            return data.Lists[list];
        throw new InputException(new Problem(
            $"--{option.Key} names {Wording.Quote(value)}, which is not a list. {Wording.Suggest(value, data.Lists)}"));
    }

    private static string Braced(IEnumerable<string> entries) => $"{{ {string.Join(", ", entries)} }}";

    private void AddEntry(PlannedAnalysis planned, string? name, List<string> options)
    {
        var info = planned.Analysis.Estimator.Info!;
        var shortcuts = new Shortcuts(planned);
        hasLeader |= info.Leads;
        entries.Append("  - estimator: ").Append(planned.Analysis.Estimator.Id).Append('\n');
        AddKey("name", name);
        AddKey("options", shortcuts.OptionsWith(options) is [_, ..] all ? Braced(all) : null);
        AddKey("by", request.By.Count > 0 ? YamlText.Of(request.By) : null);
        AddKey("merge-to", planned.Analysis.MergeTo?.ToString(CultureInfo.InvariantCulture));
        entries.Append(SpecWriter.Stages(WithChecks(shortcuts, info))).Append('\n');
        AddKey("note", shortcuts.Note is { } note ? YamlText.Of(note) : null);

        void AddKey(string key, string? yaml) => entries.Append(yaml is null ? "" : $"    {key}: {yaml}\n");
    }

    private string WithChecks(Shortcuts shortcuts, EstimatorInfo info)
    {
        var stages = shortcuts.Stages;
        var tested = info.Leads ? With(stages, BackTestStage.Id, BackTestStage.Id) : stages;
        var all = With(tested, SensitivityStage.Id, SensitivityStage.Yaml(request.Targets, shortcuts.LeavesOut));
        return info.Leads && DoubtsMatching
            ? With(all, MatchingStage.Id, MatchingStage.Yaml(request.MissedRates, request.FalseRates))
            : all;
    }

    // Stages in any other style are left as their author wrote them; a report then adds sensitivity for itself.
    private static string With(string stages, string id, string stage)
    {
        if (stages.Trim() is not ['[', .. var inside, ']'] || inside.Contains(id, StringComparison.Ordinal))
            return stages;
        var others = inside.Trim().TrimEnd(',');
        return others == "" ? $"[{stage}]" : $"[{others}, {stage}]";
    }

    // A column of exposures is one figure for each stratum of 'strata', so the columns of 'by' must not join those.
    private DataSettings SettingsToWrite(DataSettings read) => read.ExposureColumn is not null
        ? read with { Strata = [.. read.Strata.Except(request.By.Except(request.Data.Settings().Strata))] }
        : read;

    private string Write(LoadedData data)
    {
        var reasons = ruledOut
            .Select(other => YamlText.Comment($"Not {other.Analysis.Name}. {other.Verdict!.Reason}"))
            .Select(comment => $"  {comment}\n");
        return "# Written by 'mse compare'. To change it, edit a copy in this folder, and give that to 'mse run'.\n" +
            $"title: {YamlText.Of(Path.GetFileName(data.Settings.File) ?? "data")}\n" +
            $"seed: {request.Seed}\n" +
            (request.Mask is { } below ? $"mask: {below}\n" : "") +
            (request.Per != 1 ? $"per: {request.Per}\n" : "") +
            SpecWriter.Data(SettingsToWrite(data.Settings), request.SpecFolder) +
            (entries.Length > 0 ? $"analyses:\n{entries}" : "analyses: []\n") +
            string.Concat(reasons);
    }
}
