namespace MseFramework.Data.Formats;

/// <summary>Decides what each labelled column shows: its labels, its codes, or yes and no.</summary>
internal sealed class ValueLabels(IReadOnlyList<Variable> variables, DataSettings settings, ReadingLog log)
{
    private const int MostTold = 12;

    private static readonly Dictionary<string, string> Codes = [];

    private readonly Spellings spellings = settings.Spellings();
    private readonly HashSet<string> spelt = new([.. settings.Present, .. settings.Absent], Folding.Comparer);
    private readonly List<string> readings = [];

    /// <summary>For each column that does not show its codes, what it shows in their place.</summary>
    public (int Column, Dictionary<string, string> Labels)[] Shown()
    {
        (int, Dictionary<string, string>)[] shown =
        [
            .. from entry in variables.Index()
               where entry.Item.ValueLabels.Count > 0
               let labels = ShownFor(entry.Item)
               where labels.Count > 0
               select (entry.Index, labels),
        ];
        if (readings.Count > 0)
        {
            var more = readings.Count > MostTold ? $"; and {readings.Count - MostTold} more" : "";
            log.Note("value-labels", $"Read as on a list: {string.Join("; ", readings.Take(MostTold))}{more}.");
        }
        return shown;
    }

    private static IReadOnlyList<string>? EntryFor(
        IReadOnlyDictionary<string, IReadOnlyList<string>>? map, string name) =>
        map?.FirstOrDefault(entry => Folding.Comparer.Equals(entry.Key, name)).Value;

    private Dictionary<string, string> ShownFor(Variable variable)
    {
        var name = variable.Name;
        if (Names.AnyPicks(settings.Unlabelled, name))
            return Codes;
        var blanks = EntryFor(settings.Blanks, name) ?? [];
        var labels = variable.ValueLabels.Where(entry => entry.Value.Length > 0 && !blanks.Contains(entry.Key))
            .ToDictionary();
        if (EntryFor(settings.Coded, name) is { } coded)
            return coded.Intersect(labels.Values, Folding.Comparer).Any() ? labels : Codes;
        var givesLevels = settings.DividesBy(name)
            || Names.AnyPicks([.. settings.SetAside, settings.Source ?? "", settings.Imputation ?? ""], name);
        return givesLevels || labels.Values.Any(spelt.Contains) ? labels : AsList(variable, labels);
    }

    private Dictionary<string, string> AsList(Variable variable, Dictionary<string, string> labels)
    {
        var members = settings.Merge?.Values.SelectMany(lists => lists) ?? [];
        var isList = Names.AnyPicks([.. settings.Lists ?? [], .. settings.Tags, .. members], variable.Name);
        if (LabelMeanings.Of(labels, () => isList || IsShared(variable)) is not { } marks)
            return labels;
        if (marks.Count == 0)
        {
            // The labels say nothing, so the codes do: for a named list, or where only the 1 has a label.
            marks = labels.Keys.Where(code => spellings.Of(code) is Mark.On or Mark.Off)
                .ToDictionary(code => code, spellings.Of);
            var isTicked = labels.Count == 1 && labels.ContainsKey("1");
            if (!isTicked && !(isList && marks.ContainsValue(Mark.Off)))
                return labels;
        }
        foreach (var (code, mark) in marks.Where(entry => Spellings.Usual.Of(labels[entry.Key]) != entry.Value))
        {
            if (mark == Mark.On)
                readings.Add($"{Wording.Quote(labels[code])} in {variable.Name}");
            labels[code] = mark == Mark.On ? "yes" : "no";
        }
        return labels;
    }

    private bool IsShared(Variable variable) => variables.Any(other => !ReferenceEquals(other, variable)
        && other.ValueLabels.Count == variable.ValueLabels.Count
        && !other.ValueLabels.Except(variable.ValueLabels).Any());
}
