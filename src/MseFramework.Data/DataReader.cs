using MseFramework.Data.Files;
using MseFramework.Data.Grids;
using MseFramework.Data.Layouts;

namespace MseFramework.Data;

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
        KeyRules.Check(settings);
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
        {
            throw DataSettings.Refuse("", null,
                $"Nobody is on any list. {string.Join(' ', ledger.Notes())} Check the file, and 'lists' and 'where'.");
        }
        if (!data.Factors.IsEmpty)
        {
            var factors = string.Join(", ", data.Factors.Select(factor => factor.Name));
            ledger.Note($"{Wording.Count(data.Strata.Length, "stratum", "strata")}, by {factors}.");
        }
        var merged = ListMerger.Apply(new(data, []) { Origins = origins }, settings, ledger);
        return merged with
        {
            Notes = [.. files.Notes, .. ledger.Notes()],
            CountNotes = ledger.CountNotes(),
            Rows = ledger.Counts,
            Spare = ledger.Spare,
            Settings = settings,
        };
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
    [
        .. from list in settings.Files!
           let table = Table.Of(files.Open(list.Value, "files"), settings, ledger, files.Cancellation)
           select new SightingsTable(table, list.Key),
    ];

    private static Table? Coverage(DataSettings settings, FileOpener files)
    {
        if (settings.Coverage is not { } path)
            return null;
        var ofCoverage = settings with { Id = null, Sheet = null, Header = null };
        return Table.Of(files.Open(path, "coverage"), ofCoverage, new Ledger(), files.Cancellation, filterIsOptional: true);
    }
}
