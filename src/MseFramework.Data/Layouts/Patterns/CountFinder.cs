using MseFramework.Data.Tables;

namespace MseFramework.Data.Layouts;

/// <summary>Tells a table of counts from one row a person, and finds the column of counts.</summary>
/// <param name="table">The table.</param>
/// <param name="settings">The spec's <c>data</c>, which names no counts.</param>
/// <param name="survey">What the table holds.</param>
/// <param name="free">The columns that the spec gives no use.</param>
/// <param name="pattern">The columns of the lists, or that of the histories.</param>
internal sealed class CountFinder(Table table, DataSettings settings, Survey survey, List<int> free, List<int> pattern)
{
    private const int MostLabelLevels = 200;
    private const int MostNumericLabels = 50;

    private readonly ColumnProfile[] profiles = survey.Profiles;
    private readonly Spellings spellings = settings.Spellings();
    private readonly PatternRepeats repeats = new(table, survey, [.. free, .. table.MeasuredColumns], pattern);
    private readonly List<int> measured = [.. table.MeasuredColumns];

    public static bool IsNamedAsCount(string name, ColumnProfile profile) =>
        ColumnNames.IsCount(name) && profile.IsNumeric && (ColumnNames.IsSurelyCount(name) || profile[Mark.Other] > 0);

    /// <param name="others">The columns with something in them that nothing uses yet.</param>
    /// <returns>The column of counts, or none if each row is one person.</returns>
    public List<int> Find(List<int> others)
    {
        if (free.Except(pattern).Where(IsWeight).ToList() is [var weight])
        {
            return profiles[weight].Values.Keys.All(value => Numbers.Parse(value, DecimalMark.Point) % 1 is 0 or null)
                ? [weight]
                : throw InDoubt($"The file is weighted by {table.Describe(weight)}, which does not count people.", []);
        }
        var empty = free.FirstOrDefault(column => IsSurelyCount(column) && profiles[column].Filled == 0, -1);
        if (empty >= 0)
        {
            throw InDoubt(
                $"The {table.Describe(empty)} is empty; were its formulas saved without their values?", [empty]);
        }
        if (others.Count + measured.Count == 0 && repeats.HasEachPatternOnce())
        {
            throw InDoubt(
                "Every pattern appears exactly once, as in a table of counts, but there is no column of counts.", []);
        }

        var candidates = CountsByName(others);
        if (candidates.Count == 0)
            candidates = WithRivals(CountsByContent(others), others);
        if (candidates.Count == 0)
        {
            RefuseIfNotPeople(others);
            return [];
        }
        if (candidates.Count > 1)
            throw InDoubt($"Any of the columns {NamesOf(candidates)} may hold the counts.", candidates);
        RefuseIfNotCounts(candidates[0]);
        return candidates;
    }

    private string NameOf(int column) => table.Columns[column];

    private string NamesOf(List<int> columns) => Wording.Some(columns.ConvertAll(NameOf), 8);

    private bool IsWeight(int column) => table.VariableOf(column)?.IsWeight == true;

    private bool IsSurelyCount(int column) => ColumnNames.IsSurelyCount(NameOf(column));

    private bool HoldsNumbers(int column) =>
        profiles[column] is { IsNumeric: true, IsSerial: false, IsOnOff: false } && NameOf(column).Length > 0;

    private bool HoldsWholeNumbers(int column) =>
        HoldsNumbers(column) && profiles[column].Values.Count > 1 && profiles[column].Values.Keys.All(MayBeWhole);

    private static bool MayBeWhole(string text) =>
        Numbers.IsAmbiguous(text)
        || Numbers.Parse(text, null) is not { } number
        || (number >= 0 && double.IsInteger(number));

    private bool MayCount(int column) => HoldsWholeNumbers(column) && !ColumnNames.IsMeasure(NameOf(column));

    /// <summary>The columns with the surest names for counts.</summary>
    private List<int> CountsByName(List<int> others)
    {
        var named = others.FindAll(column =>
            IsNamedAsCount(NameOf(column), profiles[column]) && !profiles[column].IsSerial);
        return named.Exists(IsSurelyCount) ? named.FindAll(IsSurelyCount) : named;
    }

    /// <summary>
    /// Columns that hold counts though not named so: the rows are a table's, and no name says otherwise.
    /// </summary>
    private List<int> CountsByContent(List<int> others)
    {
        if (others.Any(column => ColumnNames.IsId(NameOf(column))))
            return [];
        var numeric = others.FindAll(HoldsNumbers);
        var neutral = numeric.FindAll(column => !ColumnNames.IsCovariate(NameOf(column)));
        var candidates = neutral.Count > 0 ? neutral : numeric.Count > 1 ? numeric : [];
        return candidates.Count > 0 && repeats.IsTabulated(candidates) && IsCrossed(candidates) ? candidates : [];
    }

    /// <summary>The candidates, if there are any, and every other column that could as well hold the counts.</summary>
    private List<int> WithRivals(List<int> candidates, List<int> others)
    {
        if (candidates.Count == 0)
            return candidates;
        var rivals = others.Where(column => MayCount(column) && repeats.IsTabulated([column, .. candidates]));
        return [.. candidates.Union(rivals).Order()];
    }

    private void RefuseIfNotCounts(int column)
    {
        var subject = $"The {table.Describe(column)}";
        if (survey.Rows > 3 && survey.Sample.All(cells => Numbers.Parse(cells[column], null) == Captures(cells)))
            throw InDoubt($"{subject} equals the number of lists in every row, so it may not count people.", [column]);
        if (!IsSurelyCount(column) && !repeats.IsTabulated([column]))
        {
            throw InDoubt(
                $"{subject} may hold counts, but patterns repeat as they do with one row a person.", [column]);
        }

        int Captures(string[] cells) => pattern.Count(list => spellings.Of(cells[list]) == Mark.On);
    }

    /// <summary>Refuses whatever speaks against one row a person.</summary>
    private void RefuseIfNotPeople(List<int> others)
    {
        // The fewest labels that keep the rows apart are the table's own; what is left may be its counts.
        var fixedLabels = Enumerable.Range(0, table.Columns.Count).Except(free).ToList();
        var labels = others.FindAll(column => 2 * survey.Distinct(column) <= survey.Sample.Count);
        foreach (var used in LabelSets(labels))
        {
            var rest = others.Except(used).Where(column => !profiles[column].IsSerial).ToList();
            if (!AreHardlyPeople([.. fixedLabels, .. used], rest))
                continue;
            var numbers = rest.FindAll(HoldsWholeNumbers);
            var suspects = numbers.Count > 0 ? numbers : rest;
            var hint = suspects.Count > 0 ? $", which may be in {NamesOf(suspects)}" : "";
            throw InDoubt(
                $"The patterns do not repeat as people's do, so this may be a table of counts{hint}.", numbers);
        }
        var counts = others.FindAll(MayCount);
        if (counts.Count > 0 && repeats.HasPatternsEvenly())
        {
            throw InDoubt(
                $"Every pattern has about as many rows, as in tables of counts, which may be in {NamesOf(counts)}.",
                counts);
        }
        var id = others.FirstOrDefault(RepeatsAnId, -1);
        if (id >= 0)
        {
            throw table.HeaderPlace.Refuse(
                $"Values repeat in the {table.Describe(id)}, so one person may have several rows. " +
                "Give each person one row, or one row a sighting with 'source' and 'id'; " +
                "or set 'count: none' under 'data' if every row is a different person.",
                [.. OneCopyCures(id, labels), new("every row is a different person", ("count", DataSettings.NoCount))]);
        }
    }

    /// <summary>The sets of labels that the table may have, the smallest first.</summary>
    private List<List<int>> LabelSets(List<int> labels)
    {
        var words = labels.FindAll(column => !profiles[column].IsNumeric);
        var numeric = labels.Except(words).Take(MostNumericLabels).ToList();
        var wordsAndOneNumber = numeric.Select(label => words.Append(label).ToList());
        var allButOneNumber = numeric.Select(count => labels.Except([count]).ToList());
        return [[], words, .. wordsAndOneNumber, .. allButOneNumber, labels];
    }

    /// <summary>
    /// Whether the patterns repeat, among rows with the same labels, far less often than people's would.
    /// </summary>
    private bool AreHardlyPeople(List<int> labels, List<int> rest)
    {
        if (repeats.Among(labels) is not var (found, expected) || found > expected / 10)
            return false;
        // People would show no repeat with a chance of about exp(−expected). A few rows prove little either way.
        if (!rest.Exists(HoldsWholeNumbers))
            return expected >= 2.5 && !rest.Exists(column => ColumnNames.IsId(NameOf(column)));
        var isTiny = survey.Rows <= 8 && found == 0;
        return expected >= 2 || (isTiny && rest.Exists(MayCount));
    }

    // The same id in another stratum or sheet is taken to be counted there on purpose.
    private bool RepeatsAnId(int column) => ColumnNames.IsSurelyId(NameOf(column)) && survey.Sample
        .Where(cells => Spellings.Usual.Of(cells[column]) is not (Mark.Blank or Mark.Missing or Mark.Failed))
        .CountBy(cells => string.Join('\0', cells.Where((_, other) => other == column || Divides(other))))
        .Any(id => id.Value > 1);

    private bool Divides(int column) => !free.Contains(column) && !measured.Contains(column);

    /// <summary>
    /// If no id repeats within a level of some column, that column may number copies of the same people.
    /// </summary>
    private IEnumerable<Cure> OneCopyCures(int id, List<int> labels) =>
        from label in labels
        where label != id && survey.PairsAlikeIn([id, label]) == 0
        from cure in RepeatedPeople.CuresOfCopies(table, settings, label, survey.Sample[0][label])
        select cure;

    private InputException InDoubt(string doubt, List<int> columns)
    {
        var setting = columns is [var first, ..] ? $"count: {NameOf(first)}" : "count";
        var groups = columns.Count > 1 ? $", or 'count: [{NamesOf(columns)}]' if each counts one group" : "";
        var cures = new List<Cure>();
        if (columns.Count > 1)
            cures.Add(new("each counts one group", ("count", columns.ConvertAll(NameOf))));
        foreach (var column in columns.Take(4))
            cures.Add(new($"{table.Describe(column)} holds the counts", ("count", NameOf(column))));
        cures.Add(new("each row is one person", ("count", DataSettings.NoCount)));
        return table.HeaderPlace.Refuse(
            $"{doubt} Under 'data', name the counts with '{setting}'{groups}, " +
            "or set 'count: none' if each row is one person.",
            cures);
    }

    /// <summary>
    /// Whether the rows fill a fair share of their labels' combinations. People with dates and names do not.
    /// </summary>
    private bool IsCrossed(List<int> counts)
    {
        var labels = free.Union(measured).Except(counts)
            .Where(column => profiles[column] is { IsOnOff: false, IsSerial: false });
        var combinations = labels.Aggregate(1.0, (product, column) =>
            product * Math.Clamp(profiles[column].Values.Count, 1, MostLabelLevels));
        return 4 * survey.Rows >= combinations;
    }
}
