using MseFramework.Data.Tables;

namespace MseFramework.Data.Layouts;

/// <summary>Finds a list that was passed over because it is coded 1/2, or holds dates or record numbers.</summary>
/// <remarks>
/// Everyone in a file was seen by some list, so the people who seem to be on none are all on the missed one.
/// </remarks>
internal sealed class MissedLists(Table table, DataSettings settings, Roles roles)
{
    private const int MostCodes = 3;
    private const double LeastShareOnList = 0.02;
    private const double MostShareOnList = 0.95;

    private readonly Spellings spellings = settings.Spellings();

    public bool IsInDoubt { get; private set; }

    private List<Reading> Readings => field ??=
    [
        .. roles.PassedOver.Where(column => table.Columns[column].Length > 0)
            .SelectMany(ReadingsOf)
            .Select((reading, number) => reading with { Number = number }),
    ];

    private RowSample Listed => field ??= new(FactsOf);

    private RowSample Unlisted => field ??= new(FactsOf);

    public void Add(Row row, bool isListed, double people)
    {
        if (people > 0 && roles.PassedOver.Count > 0)
            (isListed ? Listed : Unlisted).Add(row.Cells, people);
    }

    public void Conclude(ReadingLog log)
    {
        if (Unlisted.People == 0)
            return;
        var chosen = new List<Reading>();
        while (Share(Unlisted, chosen) < 1 && BestAddition(chosen) is { } next)
            chosen.Add(next);
        if (chosen.Count > 0 && IsConvincing(chosen))
        {
            var keys = chosen.Select(reading => reading.Code is null ? "'filled'" : "'coded'").Distinct();
            var columns = chosen.Select(reading => table.Columns[reading.Column]);
            throw table.HeaderPlace.Refuse(
                $"Some rows are on none of the lists found, and {Describe(chosen, "and")} would account for them, " +
                $"so a list may have been left out. Under 'data', add it with {string.Join(" and ", keys)}, " +
                "or name the lists with 'lists'.",
                Including(chosen),
                settings.RulingOut("those people are on no list", columns));
        }
        // Among people who truly are on no list, those of a missed one do not stand out.
        var possible = Readings.FindAll(MayBeList);
        IsInDoubt = possible.Count > 0;
        if (IsInDoubt)
        {
            log.Warn("list-may-be-missed",
                $"Rows that are on none of the lists were left out, " +
                $"though {Describe(possible, "or")} could be a list too",
                "If so, the total is wrong: add it with 'filled' or 'coded'. If not, name the lists with 'lists'.");
        }
    }

    private string Describe(List<Reading> readings, string joint) =>
        string.Join($" {joint} ", readings.Select(reading => table.Describe(reading.Column)).Distinct());

    private bool MayBeList(Reading reading)
    {
        var name = table.Columns[reading.Column];
        if (ColumnNames.IsCovariate(name) || ColumnNames.IsPersonsName(name))
            return false;
        return Share(Listed, [reading]) is > LeastShareOnList and < MostShareOnList && Share(Unlisted, [reading]) > 0;
    }

    private IEnumerable<Reading> ReadingsOf(int column)
    {
        var values = roles.Profiles[column].Values.Keys
            .Where(value => spellings.Of(value) is Mark.On or Mark.Off or Mark.Other)
            .Distinct(Folding.Comparer)
            .ToList();
        List<Reading> readings = [new(column, null, roles.Profiles[column].Placeholder)];
        if (values.Count is >= 2 and <= MostCodes)
            readings.AddRange(values.Select(code => new Reading(column, code)));
        return readings;
    }

    private bool[] FactsOf(string[] cells) => [.. Readings.Select(reading => Holds(reading, cells))];

    private bool Holds(Reading reading, string[] cells)
    {
        var cell = cells[reading.Column];
        return reading.Code is { } code
            ? cell == code || Folding.Comparer.Equals(cell, code)
            : cell != reading.Placeholder && ListColumn.IsFilled(cell, spellings.Of(cell));
    }

    private static double Share(RowSample rows, List<Reading> readings) =>
        rows.Share(holds => readings.Exists(reading => holds[reading.Number]));

    /// <summary>The reading of a further column that best tells the rows on no list from the others.</summary>
    private Reading? BestAddition(List<Reading> chosen)
    {
        var before = Evidence(chosen);
        return Readings.Where(reading => chosen.TrueForAll(other => other.Column != reading.Column))
            .Where(reading => Share(Unlisted, [.. chosen, reading]) > Share(Unlisted, chosen))
            .Select(reading => (Reading: reading, Evidence: Evidence([.. chosen, reading])))
            .Where(trial => trial.Evidence > before)
            .OrderByDescending(trial => trial.Evidence)
            .Select(trial => trial.Reading)
            .FirstOrDefault();
    }

    private double Evidence(List<Reading> readings) => Surprise.OfExcess(
        Unlisted.People, Share(Unlisted, readings), Math.Max(Share(Listed, readings), 1 / (Listed.People + 2)));

    // A column that is filled for the unlisted alone is more likely to give the reason why they are.
    private bool IsConvincing(List<Reading> chosen) =>
        Share(Unlisted, chosen) >= (chosen.Count == 1 ? 0.98 : 1)
        && chosen.TrueForAll(reading => Share(Listed, [reading]) > 0)
        && Evidence(chosen) > Surprise.Strong + chosen.Count * Math.Log(Readings.Count);

    private Cure Including(List<Reading> readings)
    {
        var keys = new List<(string, object)>();
        var filled = new List<string>();
        var coded = settings.Coded;
        foreach (var (column, code, _) in readings)
        {
            if (code is null)
                filled.Add(table.Columns[column]);
            else
                coded = DataSettings.With(coded, table.Columns[column], code);
        }
        var placeholders = readings.Select(reading => reading.Placeholder).OfType<string>().ToList();
        if (filled.Count > 0)
            keys.Add(("filled", settings.Filled.Concat(filled)));
        if (placeholders.Count > 0)
            keys.Add(("absent", settings.Absent.Union(placeholders)));
        if (filled.Count < readings.Count)
            keys.Add(("coded", coded!));
        return new(readings.Count == 1 ? "it is a list" : "they are lists", [.. keys]) { IsLikely = true };
    }

    /// <summary>
    /// A column as a list, which holds the people with this code, or else with any value but a placeholder.
    /// </summary>
    private sealed record Reading(int Column, string? Code, string? Placeholder = null)
    {
        public int Number { get; init; }
    }
}
