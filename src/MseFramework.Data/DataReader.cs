using MseFramework.Data.Files;
using MseFramework.Data.Grids;
using MseFramework.Data.Layouts;

namespace MseFramework.Data;

/// <summary>A dataset with the account of how it was read.</summary>
/// <param name="Dataset">The counts.</param>
/// <param name="Notes">Sentences on every choice that the reader made. They hold no path and no cell of the file but names of lists and strata.</param>
internal sealed record LoadedData(Dataset Dataset, IReadOnlyList<string> Notes)
{
    /// <summary>Those of the notes whose numbers count rows or people.</summary>
    public IReadOnlyList<string> CountNotes { get; init; } = [];

    public RowCounts? Rows { get; init; }

    /// <summary>The settings with what the reader found out written in.</summary>
    public DataSettings Settings { get; init; } = new();

    /// <summary>Columns that nothing uses, and whose few values could be strata.</summary>
    public IReadOnlyList<string> Spare { get; init; } = [];

    /// <summary>Where each cell first stood, for messages.</summary>
    public IReadOnlyDictionary<Cell, Place> Origins { get; init; } = new Dictionary<Cell, Place>();
}

/// <summary>What became of the rows below the header: read = kept + merged + filtered + dropped.</summary>
internal sealed record RowCounts(long Kept, long Merged, long Filtered, long Dropped)
{
    public long Read => Kept + Merged + Filtered + Dropped;
}

/// <summary>Settings in, dataset out.</summary>
internal static class DataReader
{
    /// <param name="settings">The spec's <c>data</c>.</param>
    /// <param name="folder">What its paths are relative to.</param>
    /// <param name="cancellation">Stops a long read.</param>
    /// <exception cref="InputException">The settings or the file were refused.</exception>
    public static LoadedData Read(DataSettings settings, string folder, CancellationToken cancellation = default) =>
        Read(settings, folder, null, cancellation);

    /// <summary>The same, with a stream in place of standard input.</summary>
    public static LoadedData Read(DataSettings settings, string folder, Stream? input, CancellationToken cancellation)
    {
        CheckKeys(settings);
        using var files = new FileOpener(folder, settings, input, cancellation);
        var (tally, ledger) = (new Tabulator(), new Ledger());
        if (settings.File is not null)
            settings = ReadFile(settings, files, tally, ledger);
        else if (settings.Files is not null)
            new SightingsLayout(settings, tally, ledger).Read(OneFileEach(settings, files, ledger), Coverage(settings, files));
        else
            InlineLayout.Read(settings, tally);

        var (data, origins) = tally.Build();
        if (data.Total == 0)
            throw DataSettings.Refuse("", null, $"Nobody is on any list. {string.Join(' ', ledger.Notes())} Check the file, and 'lists' and 'where'.");
        if (!data.Factors.IsEmpty)
            ledger.Note($"{Wording.Count(data.Strata.Length, "stratum", "strata")}, by {string.Join(", ", data.Factors.Select(factor => factor.Name))}.");
        var merged = ListMerger.Apply(new(data, []) { Origins = origins }, settings, ledger);
        return merged with { Notes = [.. files.Notes, .. ledger.Notes()], CountNotes = ledger.CountNotes(), Rows = ledger.Counts, Spare = ledger.Spare, Settings = settings };
    }

    private static DataSettings ReadFile(DataSettings settings, FileOpener files, Tabulator tally, Ledger ledger)
    {
        var sheets = files.Open(settings.File!, "file");
        if (settings is { Id: not null, Source: null })
        {
            settings = sheets.Count > 1 ? settings with { Source = DataSettings.SheetColumn } : throw DataSettings.Refuse("id", null,
                "'id' links sightings, so it needs 'source', the column that names each row's list. With one row a person, remove 'id'.");
        }
        var table = Table.Of(sheets, settings, ledger, files.Cancellation);
        if (settings.Source is null)
        {
            var roles = new RoleFinder(table, settings);
            if (roles.FindSightings() is not { } found)
                return new PatternLayout(table, roles.FindPatterns(), settings, tally, ledger).Read();
            settings = found;
        }
        new SightingsLayout(settings, tally, ledger).Read([new(table, null)], Coverage(settings, files));
        return settings;
    }

    private static List<SightingsTable> OneFileEach(DataSettings settings, FileOpener files, Ledger ledger) =>
        [.. settings.Files!.Select(list => new SightingsTable(Table.Of(files.Open(list.Value, "files"), settings, ledger, files.Cancellation), list.Key))];

    private static Table? Coverage(DataSettings settings, FileOpener files) => settings.Coverage is not { } path ? null
        : Table.Of(files.Open(path, "coverage"), settings with { Id = null, Sheet = null, Header = null }, new Ledger(), files.Cancellation, filterIsOptional: true);

    private static void CheckKeys(DataSettings settings)
    {
        var sources = Given(("file", settings.File), ("files", settings.Files), ("counts", settings.Counts), ("overlaps", settings.Overlaps));
        if (sources.Count != 1)
        {
            throw DataSettings.Refuse(sources.LastOrDefault() ?? "", null,
                $"'data' needs exactly one of 'file', 'files', 'counts' and 'overlaps'{(sources.Count > 1 ? $", and has {string.Join(" and ", sources)}" : "")}.");
        }
        var isLinked = settings.Id is not null || settings.Source is not null || settings.Files is not null;
        if (isLinked && settings.Id is null or [])
            throw DataSettings.Refuse(settings.Files is null ? "source" : "files", null, "Linking records needs 'id', the column or columns that identify a person.");

        var ofPatterns = Given(("count", settings.Count), ("history", settings.History), ("tags", settings.Tags), ("present", settings.Present), ("absent", settings.Absent));
        var ofSightings = Given(("coverage", settings.Coverage), ("id-format", settings.IdFormat), ("match", settings.Match == MatchRule.Any ? "" : null));
        var ofFiles = Given(("sheet", settings.Sheet), ("id", settings.Id), ("source", settings.Source), ("strata", settings.Strata), ("where", settings.Where),
            ("exposure", settings.Exposure), ("missing", settings.Missing), ("header", settings.Header), ("delimiter", settings.Delimiter), ("encoding", settings.Encoding));
        var (stray, reason) = sources[0] is "counts" or "overlaps" ? (ofPatterns.Concat(ofSightings).Concat(ofFiles), "with inline counts")
            : settings is { Files: not null, Source: not null } ? (["source"], "with 'files', where each file is one list")
            : isLinked ? (ofPatterns, "when records are linked by 'id'")
            : (ofSightings, "without 'id'");
        if (stray.FirstOrDefault() is { } key)
            throw DataSettings.Refuse(key, null, $"'{key}' has no meaning {reason}. Remove it.");

        static List<string> Given(params (string Key, object? Value)[] keys) =>
            [.. keys.Where(key => key.Value is not (null or IReadOnlyList<string> { Count: 0 })).Select(key => key.Key)];
    }
}
