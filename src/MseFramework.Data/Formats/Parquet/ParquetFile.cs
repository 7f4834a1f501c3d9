using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace MseFramework.Data.Formats;

/// <summary>A Parquet file. It is stored by columns, so it is read once into a spool, and from there by rows.</summary>
internal sealed class ParquetFile
{
    private const int MostRowsInGroup = 1 << 24;
    private const int MostNestedGroups = 1000;
    private const int RoomOfAllColumns = 1 << 21;

    private readonly List<ParquetColumn> columns = [];
    private readonly List<string> leftOut = [];
    private long rows;

    public static ParquetFile Read(Content content, Spool spool, CancellationToken cancellation)
    {
        var file = new ParquetFile();
        try
        {
            // The library has only asynchronous calls, which must not wait for a caller's own thread.
            Task.Run(() => file.ReadAsync(content, spool, cancellation), cancellation).GetAwaiter().GetResult();
            return file;
        }
        catch (Exception error) when (error is NotSupportedException or NotImplementedException)
        {
            throw FileFaults.Refuse(content.File,
                "This Parquet file is damaged, or stores a column in a rare way that cannot be read. " +
                "Save it again with the usual settings of Arrow or pandas.");
        }
        // The library reports damage by whichever exception it happens to meet.
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw FileFaults.Unreadable(content.File, error);
        }
    }

    public Sheet ToSheet(Content content)
    {
        if (leftOut.Count > 0)
        {
            content.Log.Note("nested-columns",
                $"These columns hold lists or other values that are no cells: {Wording.Some(leftOut, 20)}.");
        }
        foreach (var name in columns.Where(column => column.IsInUniversalTime).Select(column => NameOf(column.Field)))
        {
            if (content.Settings.DividesBy(name))
            {
                content.Log.Warn("universal-time",
                    $"The times in column {Wording.Quote(name)} were read in universal time, as the file stores them",
                    "If they are local, some fall on another day. Save the column as dates.");
            }
        }
        return VariableSheet.Of(content, columns.ConvertAll(column => new Variable(NameOf(column.Field))), Rows);
    }

    // pandas saves its row names as a column.
    private static string NameOf(DataField field) =>
        field.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : string.Join('.', field.Path.ToList());

    /// <summary>The library would follow a damaged footer without end.</summary>
    private static void CheckFooter(ByteReader bytes)
    {
        const int Ending = 8;
        bytes.Skip(bytes.Left - Ending);
        var length = bytes.Int32();
        if (!bytes.Bytes(4).AsSpan().SequenceEqual("PAR1"u8))
            throw new InvalidDataException("It is cut short.");
        bytes.Position -= Ending + (long)length;
        using var footer = bytes.Part(length);
        _ = new Thrift(footer);
    }

    private async Task ReadAsync(Content content, Spool spool, CancellationToken cancellation)
    {
        using var bytes = new ByteReader(content.Open());
        CheckFooter(bytes);
        await using var stream = new FencedStream(content.Open());
        await using var reader = await ParquetReader.CreateAsync(stream, cancellationToken: cancellation);
        var footer = reader.Metadata!;
        VariableSheet.Checked(footer.Schema.Count(element => element.Type is not null), content);
        if (footer.Schema.Count(element => element.Type is null) > MostNestedGroups)
            throw new NotSupportedException();
        if (footer.RowGroups.Sum(group => group.NumRows) != footer.NumRows)
            throw ByteReader.CutShort();
        if (footer.RowGroups.Exists(group => group.NumRows > MostRowsInGroup))
        {
            throw FileFaults.Refuse(content.File,
                $"A row group has more than {MostRowsInGroup:N0} rows, or the file is damaged. " +
                "Save it in smaller groups.");
        }
        ChooseColumns(reader.Schema.DataFields, spool);
        foreach (var group in reader.RowGroups.Where(group => group.RowCount != 0))
        {
            foreach (var column in columns)
            {
                cancellation.ThrowIfCancellationRequested();
                await ReadAsync(column, group, bytes, stream);
            }
        }
        rows = footer.NumRows;
    }

    private static async Task ReadAsync(
        ParquetColumn column, ParquetRowGroupReader group, ByteReader bytes, FencedStream stream)
    {
        var chunk = group.GetMetadata(column.Field)?.MetaData ?? throw new InvalidDataException("A column is missing.");
        var pages = ParquetPage.Of(chunk, group.RowCount, bytes);
        stream.Fence = bytes.Position;
        if (chunk.Type == Parquet.Meta.Type.BOOLEAN && pages.Exists(page => page.Encoding == Encoding.RLE))
        {
            var flags = new ParquetFlags(bytes, chunk.Codec, column.Field.MaxDefinitionLevel);
            foreach (var cell in pages.SelectMany(flags.Cells))
                column.Cells.Add(cell);
        }
        else
        {
            await column.Read!(group);
        }
        column.Cells.Flush();
    }

    private void ChooseColumns(DataField[] fields, Spool spool)
    {
        // The more columns there are, the less each may hold in memory.
        var room = Math.Min(1 << 14, RoomOfAllColumns / Math.Max(1, fields.Length));
        foreach (var field in fields)
        {
            var column = new ParquetColumn(field, new(spool, chunkLength: room), mostKnown: room * room >> 16);
            if (field.MaxRepetitionLevel == 0 && column.Read is not null)
                columns.Add(column);
            else if (!leftOut.Contains(field.Path.FirstPart!))
                leftOut.Add(field.Path.FirstPart!);
        }
        if (columns.Count == 0)
            throw new InvalidDataException("It has no column of plain values.");
    }

    private IEnumerable<string[]> Rows()
    {
        Pile.Reader[] readers = [.. columns.Select(column => column.Cells.Open())];
        for (var row = 0L; row < rows; row++)
        {
            var cells = new string[readers.Length];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = readers[column].Cell();
            yield return cells;
        }
    }
}
