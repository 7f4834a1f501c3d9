using MseFramework.Data.Files;

namespace MseFramework.Data.Grids;

/// <summary>Decides which sheets of a workbook or a zip hold the table.</summary>
internal static class SheetChoice
{
    public static List<Header> Of(IReadOnlyList<Sheet> sheets, DataSettings settings, Ledger ledger)
    {
        var names = sheets.Select(sheet => sheet.Name ?? "").ToList();
        if (settings.Sheet is not null && names is [""])
            throw DataSettings.Refuse("sheet", null, $"{sheets[0].File} is not a workbook, so it has no sheets. Remove 'sheet'.");
        var wanted = settings.Sheet is { } given
            ? Names.Pick(names, given, "sheet", "sheet").ConvertAll(i => sheets[i])
            : sheets.Where(sheet => !sheet.IsHidden);
        var headers = wanted.Select(sheet => Header.Find(sheet, settings)).OfType<Header>().ToList();
        if (headers.Count == 0)
            throw FileFaults.Refuse(sheets[0].File, "There is nothing in it to read. Export the table again.");
        if (settings.Sheet is null && headers.Count > 1)
            headers = WithTable(headers, settings);

        if (names is not [""])
        {
            var read = headers.ConvertAll(header => header.Sheet.Name!);
            var unread = names.Except(read).ToList();
            ledger.Note($"Sheets read: {Wording.Some(read, 50)}.{(unread.Count > 0 ? $" Not read: {Wording.Some(unread, 20)}." : "")}");
        }
        return headers;
    }

    private static List<Header> WithTable(List<Header> headers, DataSettings settings)
    {
        var tables = settings.Id is { } ids ? WithIds(headers, ids) : headers.FindAll(header => HoldsMarks(header, new(settings)));
        if (tables.Count == 1)
            return tables;
        var usesSheets = settings.Source == DataSettings.SheetColumn || settings.DividesBy(DataSettings.SheetColumn);
        var parts = tables.FindAll(header => !IsNamedAsTotal(header.Sheet.Name!));
        if (usesSheets && parts.Count > 0)
            return parts;

        var shown = Wording.Some([.. (tables.Count > 0 ? tables : headers).Select(header => header.Sheet.Name!)], 12);
        throw new InputException(new Problem(
            $"It has several sheets: {shown}. " +
            "Under 'data', name one with 'sheet', or set 'strata: [sheet]' if each is a stratum, or 'id' if each is a list.")
        {
            File = headers[0].Sheet.File,
            Remedy = parts.Count > 1 ? settings with { Strata = [.. settings.Strata, DataSettings.SheetColumn] }
                : IdOf(headers) is { } id ? settings with { Id = [id], Source = DataSettings.SheetColumn } : null,
        });
    }

    private static List<Header> WithIds(List<Header> headers, IReadOnlyList<string> ids)
    {
        var tables = headers.FindAll(header => ids.Any(id => Names.Find(header.Names, id) >= 0));
        if (headers.Except(tables).FirstOrDefault(HoldsRecords) is { } stray)
        {
            throw stray.Place.Refuse(
                $"There are records here, but no column {Wording.Quote(ids[0])}. Rename its column, or choose the sheets with 'sheet'.");
        }
        return tables;
    }

    private static bool HoldsRecords(Header header) => header.Sheet.Rows()
        .Skip(header.Above + 1)
        .Take(40)
        .Count(row => row.Cells.Any(cell => cell.Any(char.IsAsciiDigit) && cell.Length < 20)) >= 3;

    private static bool IsNamedAsTotal(string sheet) =>
        Spellings.IsTotalLabel(sheet) || sheet.Equals("all", StringComparison.OrdinalIgnoreCase);

    private static string? IdOf(List<Header> headers) =>
        headers[0].Names.FirstOrDefault(name => ColumnNames.IsId(name) && headers.Count(header => Names.Find(header.Names, name) >= 0) > 1);

    private static bool HoldsMarks(Header header, Spellings spellings)
    {
        var rows = header.Sheet.Rows().Where(row => row.Line > header.Line).Take(50).ToList();
        return Enumerable.Range(0, header.Names.Length).Count(IsTicked) > 1
            || header.Names.Any(ColumnNames.IsCount)
            || header.Names.Any(ColumnNames.IsHistory);

        bool IsTicked(int column) => rows.Count(row => column < row.Cells.Length && spellings.Of(row.Cells[column]) == Mark.On) > 1;
    }
}
