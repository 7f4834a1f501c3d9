namespace MseFramework.Data.Formats;

/// <summary>One line of text or one row of a sheet, with its cells trimmed.</summary>
internal sealed record RawRow(long Line, string[] Cells)
{
    public bool IsHidden { get; init; }

    public int Filled => Cells.Count(cell => cell.Length > 0);
}

/// <summary>A grid of text that can be read again and again without being held in memory.</summary>
/// <param name="File">The file, for messages.</param>
/// <param name="Name">Its name within a workbook or a zip; null for a lone text file.</param>
/// <param name="ReadRows">Starts a new pass over the rows.</param>
internal sealed record Sheet(string File, string? Name, Func<IEnumerable<RawRow>> ReadRows)
{
    /// <summary>The decimal mark that its format implies, if it implies one.</summary>
    public DecimalMark? Decimal { get; init; }

    /// <summary>Whether cells sit in fixed columns. In text, a stray separator shifts them.</summary>
    public bool IsRigid { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>Its header, if it has already been chosen and that was found.</summary>
    public (long Line, string[] Names, int Above)? Header { get; init; }

    /// <summary>Its columns, if its format names them apart from the rows.</summary>
    public IReadOnlyList<Variable>? Variables { get; init; }

    public Func<int, bool> HidesColumn { get; init; } = _ => false;

    public Place At(long line) => new(File, Name, line);

    /// <summary>A new pass over the rows, in which damage to the file is a refusal.</summary>
    public IEnumerable<RawRow> Rows()
    {
        using var rows = ReadRows().GetEnumerator();
        while (Advance(rows))
            yield return rows.Current;
    }

    private bool Advance(IEnumerator<RawRow> rows)
    {
        try
        {
            return rows.MoveNext();
        }
        catch (Exception error) when (FileFaults.Includes(error))
        {
            throw FileFaults.Unreadable(File, error);
        }
        catch (InputException refusal) when (Name is not null && refusal.Problems is [{ Line: > 0 } problem])
        {
            // A text file does not know that it is one sheet of a zip.
            throw At(problem.Line).Refuse(problem.Message, problem.Cures);
        }
    }
}
