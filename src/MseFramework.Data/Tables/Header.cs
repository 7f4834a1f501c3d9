using MseFramework.Data.Formats;

namespace MseFramework.Data.Tables;

/// <summary>The row of a sheet that names its columns.</summary>
/// <param name="Sheet">The sheet.</param>
/// <param name="Line">Its line; the data start below it.</param>
/// <param name="Names">One for each column, and empty for a column without a name.</param>
/// <param name="Above">How many rows that hold something stand above it.</param>
internal sealed record Header(Sheet Sheet, long Line, string[] Names, int Above)
{
    private const int Searched = 60;

    private static readonly string[] NeverNames = ["0", "yes", "no", "true", "false"];

    public Place Place => Sheet.At(Line);

    /// <summary>
    /// Whether this is a row of data, taken for a header because there is none.
    /// Its cells must then not be quoted in notes.
    /// </summary>
    public bool IsData => Sheet.Variables is null && (Names.Any(IsNeverName) || Names.Count(IsTick) > 1);

    /// <summary>The sheet, with this header known.</summary>
    public Sheet Settled() => Sheet with { Header = (Line, Names, Above) };

    /// <returns>Null for an empty sheet.</returns>
    public static Header? Find(Sheet sheet, DataSettings settings)
    {
        if (sheet.Header is { } known)
            return new(sheet, known.Line, known.Names, known.Above);
        if (sheet.Variables is { } variables)
            return new(sheet, 0, [.. variables.Select(variable => SingleSpaced(variable.Name))], 0);
        var rows = sheet.Rows().Where(row => row.Filled > 0).Take(Searched + (settings.Header ?? 0)).ToList();
        if (rows.Count == 0)
            return null;
        var index = settings.Header is { } line
            ? rows.FindIndex(row => row.Line == line)
            : ByNames(rows, settings) ?? ByShape(rows);
        if (index < 0)
        {
            throw DataSettings.Refuse("header", null,
                $"Line {settings.Header} of {sheet.File} is empty. Give the line that holds the column names.");
        }

        var found = rows[index];
        if (settings.Header is null && IsBareHistory(found))
            return new(sheet, found.Line - 1, found.Filled == 1 ? ["history"] : ["history", "count"], index);
        var names = Array.ConvertAll(found.Cells, SingleSpaced);
        if (!sheet.IsRigid && StartWithRowNames(rows[(index + 1)..], names.Length))
            names = ["", .. names];
        return new(sheet, found.Line, names, index);
    }

    private static string SingleSpaced(string name) =>
        string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static bool IsBareHistory(RawRow row) =>
        row.Cells is [{ Length: > 1 } first, ..] && row.Filled <= 2 && !first.AsSpan().ContainsAnyExcept('0', '1');

    // R's write.table leaves the column of row names out of the header.
    private static bool StartWithRowNames(List<RawRow> rows, int named) =>
        rows.Count > 2
        && rows.All(row => row.Cells.Length == named + 1 && row.Cells[^1].Length > 0)
        && rows.DistinctBy(row => row.Cells[0]).Count() == rows.Count;

    private static int? ByNames(List<RawRow> rows, DataSettings settings)
    {
        var listColumns = settings.Source is null ? settings.Lists ?? [] : [];
        var wanted = new HashSet<string>(
            [.. settings.Id ?? [], .. listColumns, settings.Source ?? "", settings.History ?? ""], Folding.Comparer);
        wanted.Remove("");
        var matches = rows.ConvertAll(row => row.Cells.Distinct().Count(wanted.Contains));
        var isSure = matches.Max() >= (settings.Id is null ? 2 : 1);
        return isSure ? matches.IndexOf(matches.Max()) : null;
    }

    /// <summary>
    /// The header is the first of the fullest rows, unless that is already data, or a heading over the real names.
    /// </summary>
    private static int ByShape(List<RawRow> rows)
    {
        var fullest = rows.Max(row => row.Filled);
        var index = rows.FindIndex(row => row.Filled == fullest);
        if (!LooksLikeData(rows[index]))
            return AfterTitle(rows, index) ?? (IsFirstNumberedRow(rows, index) ? index - 1 : index);
        var hasNamesBelow = rows.Count > index + 1 && rows[index + 1].Filled == fullest
            && !LooksLikeData(rows[index + 1]);
        if (hasNamesBelow && !HasMark(rows[index]))
            return index + 1;
        var firstData = rows.FindIndex(row => IsHalfFull(row) && HasMark(row) && LooksLikeData(row));
        var above = rows.FindLastIndex(firstData < 0 ? index : firstData, MayHoldNames);
        return above >= 0 ? above : index;

        bool MayHoldNames(RawRow row) => row.Filled >= 2 && IsHalfFull(row) && !LooksLikeData(row);

        bool IsHalfFull(RawRow row) => 2 * row.Filled >= fullest;
    }

    /// <summary>In a narrow table a title is as full as the header, but has an empty line after it.</summary>
    /// <returns>The header, if a title starts at this index.</returns>
    private static int? AfterTitle(List<RawRow> rows, int index)
    {
        var neighbours = rows.Skip(index).Take(6).Zip(rows.Skip(index + 1)).ToList();
        var titleRows = 1 + neighbours.FindIndex(pair => pair.Second.Line > pair.First.Line + 1);
        if (rows[index].Filled > 2 || titleRows == 0)
            return null;
        var next = rows[index + titleRows];
        var isHeader = next.Filled == rows[index].Filled && !next.Cells.Any(cell => cell.Any(char.IsAsciiDigit));
        return isHeader && rows.Count > index + 2 * titleRows ? index + titleRows : null;
    }

    private static bool IsFirstNumberedRow(List<RawRow> rows, int index) =>
        index > 0 && rows[index - 1].Filled == rows[index].Filled - 1 && rows[index].Cells[0] == "1";

    private static bool HasMark(RawRow row) => row.Cells.Any(Spellings.IsOnOrOff);

    private static bool IsTick(string cell) => Spellings.Usual.Of(cell) == Mark.On && cell is not ("y" or "Y");

    private static bool IsNeverName(string cell) => NeverNames.Contains(cell, StringComparer.OrdinalIgnoreCase);

    private static bool LooksLikeData(RawRow row) =>
        row.Cells.Where(cell => cell.Length > 0).Distinct().Count() < row.Filled || row.Cells.Any(IsSurelyMark);

    // 1, x and y may well name columns.
    private static bool IsSurelyMark(string cell) =>
        cell.Length > 1 ? Spellings.IsOnOrOff(cell) && (char.IsAsciiDigit(cell[0]) || IsNeverName(cell)) : cell == "0";
}
