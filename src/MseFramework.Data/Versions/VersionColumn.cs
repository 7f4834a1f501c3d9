using MseFramework.Data.Formats;
using MseFramework.Data.Tables;

namespace MseFramework.Data.Versions;

/// <summary>Parts a file by the column of versions, in one pass, into sheets that no longer have that column.</summary>
internal sealed class VersionColumn(
    DataSettings settings, Spool spool, ReadingLog log, CancellationToken cancellation)
{
    private readonly string name = settings.Imputation!;

    /// <summary>Gives the source a part for each version; or none, if no sheet has the column.</summary>
    public void Split(List<Header> headers, VersionSource source)
    {
        var piles = headers.ConvertAll(header => ColumnIn(header) < 0 ? null : Sort(header));
        var versions = piles.SelectMany(ofSheet => ofSheet?.Keys.ToList() ?? []).Distinct(Folding.Comparer).ToList();
        foreach (var version in versions)
            source.Sheets[version] = [.. headers.Zip(piles, (header, ofSheet) => Part(header, ofSheet, version))];
        var shared = headers.Where((_, sheet) => piles[sheet] is null).Select(header => header.Sheet.Name!).ToList();
        if (versions.Count > 0 && shared.Count > 0)
        {
            log.Note("shared-by-versions",
                $"These sheets have no column {Wording.Quote(name)}, and are the same in every version: " +
                $"{Wording.Some(shared, 20)}.");
        }
    }

    private int ColumnIn(Header header) => Names.Find(header.Names, name);

    private Dictionary<string, Pile> Sort(Header header)
    {
        var column = ColumnIn(header);
        if (header.Names.Count(other => other == header.Names[column]) > 1)
            throw header.Place.Refuse($"Two columns are named {Wording.Quote(name)}. Rename one.");
        var piles = new Dictionary<string, Pile>(Folding.Comparer);
        // Folding is slow, and the column has few spellings.
        var ofSpelling = new Dictionary<string, Pile>();
        foreach (var row in DataRows.Below(header, null))
        {
            cancellation.ThrowIfCancellationRequested();
            var version = column < row.Cells.Length ? row.Cells[column] : "";
            if (!ofSpelling.TryGetValue(version, out var pile))
            {
                if (!IsVersion(version, row, header))
                    continue;
                piles.TryAdd(version, new(spool));
                VersionSet.RefuseTooMany(piles.Count);
                pile = ofSpelling[version] = piles[version];
            }
            pile.Add(row.Line, row.IsHidden, [.. row.Cells.AsSpan(0, column), .. row.Cells.AsSpan(column + 1)]);
        }
        foreach (var pile in piles.Values)
            pile.Flush();
        if (piles.Count == 0)
            throw header.Place.Refuse("There are no rows of data below these column names. Export the table again.");
        return piles;
    }

    /// <returns>False for a total over the versions.</returns>
    private bool IsVersion(string text, RawRow row, Header header)
    {
        if (!Spellings.IsNull(text) && !Spellings.IsError(text))
            return !Spellings.IsTotalLabel(text);
        if (row.Cells.Any(Spellings.IsTotalLabel))
            return false;
        throw header.Sheet.At(row.Line).Refuse(
            $"The column {Wording.Quote(name)} is {(text.Length > 0 ? Wording.Quote(text) : "blank")}, " +
            "so this row is in no version. Fill it in; a row that belongs to every version must stand in each.");
    }

    private Sheet Part(Header header, Dictionary<string, Pile>? piles, string version)
    {
        if (piles is null)
            return header.Settled();
        var pile = piles.GetValueOrDefault(version);
        if (pile is null && settings is { Id: not null, Source: null })
        {
            throw header.Place.Refuse(
                $"This list has no rows of version {Wording.Quote(version)}, which others have. " +
                "Add them, or take that version out.");
        }
        var column = ColumnIn(header);
        var narrowed = header with { Names = [.. header.Names.Where((_, other) => other != column)] };
        return narrowed.Settled() with
        {
            ReadRows = () => pile?.Rows() ?? [],
            HidesColumn = other => header.Sheet.HidesColumn(other < column ? other : other + 1),
        };
    }
}
