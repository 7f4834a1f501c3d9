namespace MseFramework.Data.Formats;

/// <summary>A merged cell, by its first column from 0 and its rows from 1.</summary>
internal readonly record struct MergedRange(int Column, long FirstLine, long LastLine);

/// <summary>A merged cell holds its value only at the top, but means it for every row that it spans.</summary>
internal sealed class MergedCells(IEnumerable<MergedRange> ranges)
{
    private readonly ILookup<long, MergedRange> startingAt =
        ranges.Where(range => range.LastLine > range.FirstLine).ToLookup(range => range.FirstLine);

    private readonly Dictionary<int, (string Text, long LastLine)> spanning = [];
    private long lastSpanned;

    /// <summary>Whether a cell of the rows taken so far spans this line.</summary>
    public bool Reaches(long line) => line <= lastSpanned;

    /// <summary>Takes the rows in order, and fills each in.</summary>
    public RawRow Fill(RawRow row)
    {
        if (startingAt.Count == 0)
            return row;
        foreach (var range in startingAt[row.Line].Where(range => range.Column >= 0 && range.Column < row.Cells.Length))
        {
            spanning[range.Column] = (row.Cells[range.Column], range.LastLine);
            lastSpanned = Math.Max(lastSpanned, range.LastLine);
        }
        foreach (var (column, (text, lastLine)) in spanning)
        {
            if (row.Line <= lastLine)
                row.Cells[column] = text;
        }
        return row;
    }
}
