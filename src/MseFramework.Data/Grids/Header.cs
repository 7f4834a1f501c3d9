using MseFramework.Data.Files;

namespace MseFramework.Data.Grids;

/// <summary>The row of a sheet that names its columns.</summary>
/// <param name="Sheet">The sheet.</param>
/// <param name="Line">Its line; the data start below it.</param>
/// <param name="Names">One for each column, and empty for a column without a name.</param>
/// <param name="Above">How many rows that hold something stand above it.</param>
internal sealed record Header(Sheet Sheet, long Line, string[] Names, int Above)
{
    private const int Searched = 60;

    private static readonly string[] NeverNames = ["0", "yes", "no", "true", "false"];

    /// <returns>Null for an empty sheet.</returns>
    public static Header? Find(Sheet sheet, DataSettings settings)
    {
        var rows = sheet.Rows().Where(row => row.Filled > 0).Take(Searched + (settings.Header ?? 0)).ToList();
        if (rows.Count == 0)
            return null;
        var index = settings.Header is { } line ? rows.FindIndex(row => row.Line == line) : ByNames(rows, settings) ?? ByShape(rows);
        if (index < 0)
            throw DataSettings.Refuse("header", null, $"Line {settings.Header} of {sheet.File} is empty. Give the line that holds the column names.");

        var (found, below) = (rows[index], rows.Skip(index + 1).ToList());
        if (settings.Header is null && found.Cells is [{ Length: > 1 } first, ..] && found.Filled <= 2 && !first.AsSpan().ContainsAnyExcept('0', '1'))
            return new(sheet, found.Line - 1, found.Filled == 1 ? ["history"] : ["history", "count"], index);
        var names = Array.ConvertAll(found.Cells, name => string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
        // R's write.table leaves the column of row names out of the header.
        if (!sheet.IsRigid && below.Count > 2 && below.All(row => row.Cells.Length == names.Length + 1 && row.Cells[^1].Length > 0)
            && below.DistinctBy(row => row.Cells[0]).Count() == below.Count)
        {
            names = ["", .. names];
        }
        return new(sheet, found.Line, names, index);
    }

    /// <summary>Whether this is a row of data, taken for a header because there is none. Its cells must then not be quoted in notes.</summary>
    public bool IsData => Names.Any(name => NeverNames.Contains(name, StringComparer.OrdinalIgnoreCase)) || Names.Count(name => Spellings.Usual.Of(name) == Mark.On && name != "y" && name != "Y") > 1;

    private static int? ByNames(List<RawRow> rows, DataSettings settings)
    {
        var wanted = new HashSet<string?>([.. settings.Id ?? [], .. settings.Source is null ? settings.Lists ?? [] : [], settings.Source, settings.History], StringComparer.OrdinalIgnoreCase);
        var matches = rows.ConvertAll(row => row.Cells.Distinct().Count(wanted.Contains));
        var isSure = matches.Max() >= (settings.Id is null ? 2 : 1);
        return isSure ? matches.IndexOf(matches.Max()) : null;
    }

    /// <summary>The header is the first of the fullest rows, unless that is already data, or a heading over the real names.</summary>
    private static int ByShape(List<RawRow> rows)
    {
        var fullest = rows.Max(row => row.Filled);
        var index = rows.FindIndex(row => row.Filled == fullest);
        if (!LooksLikeData(rows[index]))
        {
            // In a narrow table a title is as full as the header, but has an empty line after it.
            var titleEnd = rows.Skip(index).Take(6).Zip(rows.Skip(index + 1)).ToList().FindIndex(pair => pair.Second.Line > pair.First.Line + 1);
            return fullest <= 2 && titleEnd >= 0 && rows[index + titleEnd + 1] is var next && next.Filled == fullest && !next.Cells.Any(cell => cell.Any(char.IsAsciiDigit))
                && rows.Count > index + 2 * titleEnd + 2 ? index + titleEnd + 1 : HasRowNames(rows, index) ? index - 1 : index;
        }
        if (rows.Count > index + 1 && rows[index + 1].Filled == fullest && !LooksLikeData(rows[index + 1]) && !rows[index].Cells.Any(IsMark))
            return index + 1;
        var first = rows.FindIndex(row => 2 * row.Filled >= fullest && row.Cells.Any(IsMark) && LooksLikeData(row));
        var above = rows.FindLastIndex(first < 0 ? index : first, row => row.Filled >= 2 && 2 * row.Filled >= fullest && !LooksLikeData(row));
        return above >= 0 ? above : index;
    }

    private static bool HasRowNames(List<RawRow> rows, int index) =>
        index > 0 && rows[index - 1].Filled == rows[index].Filled - 1 && rows[index].Cells[0] == "1";

    private static bool IsMark(string cell) => Spellings.Usual.Of(cell) is Mark.On or Mark.Off;

    private static bool LooksLikeData(RawRow row) =>
        row.Cells.Where(cell => cell.Length > 0).Distinct().Count() < row.Filled || row.Cells.Any(cell => cell.Length > 1 ? IsMark(cell) && (char.IsAsciiDigit(cell[0]) || NeverNames.Contains(cell, StringComparer.OrdinalIgnoreCase)) : cell == "0");
}
