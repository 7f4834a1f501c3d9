namespace MseFramework.Data.Files;

/// <summary>One line of text or one row of a sheet, with its cells trimmed.</summary>
internal sealed record RawRow(long Line, string[] Cells)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);
}

/// <summary>A grid of text that can be read again and again without being held in memory.</summary>
/// <param name="File">The file, for messages.</param>
/// <param name="Name">Its name within a workbook or a zip; null for a lone text file.</param>
/// <param name="Rows">Starts a new pass over the rows.</param>
internal sealed record Sheet(string File, string? Name, Func<IEnumerable<RawRow>> Rows)
{
    /// <summary>The decimal mark that its format implies, if it implies one.</summary>
    public DecimalMark? Decimal { get; init; }

    /// <summary>Whether cells sit in fixed columns. In text, a stray separator shifts them.</summary>
    public bool IsRigid { get; init; }

    public bool IsHidden { get; init; }

    public Place At(long line) => new(File, Name, line);

    public static string Clean(string? cell)
    {
        if (cell is null or "")
            return "";
        var isClean = char.IsAsciiLetterOrDigit(cell[0]) && char.IsAsciiLetterOrDigit(cell[^1]);
        return isClean ? cell : cell.Trim().Trim('\u200b', '\ufeff').Trim();
    }
}
