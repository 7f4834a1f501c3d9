using System.Buffers;
using System.Text;

namespace MseFramework.Data.Formats;

/// <summary>Cells, or whole rows, packed in a spool in the order in which they were added.</summary>
/// <param name="spool">Where they are kept.</param>
/// <param name="chunkLength">About how many bytes a writer or a reader holds at a time.</param>
internal sealed class Pile(Spool spool, int chunkLength = 1 << 14)
{
    private readonly List<Spool.Chunk> chunks = [];
    private readonly List<string> known = [];
    private ArrayBufferWriter<byte>? pending;

    /// <summary>Keeps a cell that will recur, so that it can be added by the number that this returns.</summary>
    public int Learn(string cell)
    {
        known.Add(cell);
        return known.Count - 1;
    }

    public void AddKnown(int number) => Add(2L * number + 1);

    public void Add(ReadOnlySpan<char> cell)
    {
        if (cell is [< '\u0080' and var only])
        {
            Add(2);
            pending!.GetSpan(1)[0] = (byte)only;
            pending.Advance(1);
            return;
        }
        Add(2L * Encoding.UTF8.GetByteCount(cell));
        pending!.Advance(Encoding.UTF8.GetBytes(cell, pending.GetSpan(3 * cell.Length)));
    }

    /// <summary>Adds a row, which stands for this many that are alike and follow one another.</summary>
    public void Add(long line, bool isHidden, ReadOnlySpan<string> cells, int times = 1)
    {
        Add(line);
        Add(times);
        Add(isHidden ? 1 : 0);
        Add(cells.Length);
        foreach (var cell in cells)
            Add(cell);
    }

    /// <summary>Stores what is still held back. Call it before reading.</summary>
    public void Flush()
    {
        if (pending is not null)
            chunks.Add(spool.Keep(pending.WrittenSpan));
        pending = null;
    }

    public Reader Open() => new(spool, chunks, known);

    /// <param name="width">Shorter rows are filled up to it with blanks.</param>
    public IEnumerable<RawRow> Rows(int width = 0)
    {
        for (var reader = Open(); !reader.IsAtEnd;)
        {
            var line = reader.Number();
            var times = reader.Number();
            var isHidden = reader.Number() == 1;
            var length = (int)reader.Number();
            var cells = new string[Math.Max(length, width)];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = column < length ? reader.Cell() : "";
            for (var copy = 1; copy <= times; copy++)
                yield return new(line++, copy < times ? [.. cells] : cells) { IsHidden = isHidden };
        }
    }

    // Seven bits a byte, the lowest first. A chunk ends only before a number, so no cell is split.
    private void Add(long number)
    {
        if (pending?.WrittenCount >= chunkLength)
        {
            chunks.Add(spool.Keep(pending.WrittenSpan));
            pending.ResetWrittenCount();
        }
        pending ??= new();
        var bytes = pending.GetSpan(10);
        var length = 0;
        for (; number >= 0x80; number >>= 7)
            bytes[length++] = (byte)(number | 0x80);
        bytes[length++] = (byte)number;
        pending.Advance(length);
    }

    internal sealed class Reader(Spool spool, List<Spool.Chunk> chunks, List<string> known)
    {
        private byte[] chunk = [];
        private byte[] buffer = [];
        private int next;
        private int end;
        private int at;

        public bool IsAtEnd => at == end && next == chunks.Count;

        public long Number()
        {
            if (at == end)
            {
                end = chunks[next].Length;
                chunk = spool.Read(chunks[next++], ref buffer);
                at = 0;
            }
            var number = 0L;
            for (var shift = 0; ; shift += 7)
            {
                var part = chunk[at++];
                number |= (long)(part & 0x7f) << shift;
                if (part < 0x80)
                    return number;
            }
        }

        public string Cell()
        {
            var (length, isKnown) = Math.DivRem((int)Number(), 2);
            if (isKnown == 1)
                return known[length];
            at += length;
            return CellText.OfUtf8(chunk.AsSpan(at - length, length));
        }
    }
}
