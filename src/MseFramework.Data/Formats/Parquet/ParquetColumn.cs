using System.Buffers;
using System.Globalization;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace MseFramework.Data.Formats;

/// <summary>Turns the values of one column into cells, a group of rows at a time.</summary>
internal sealed class ParquetColumn(DataField field, Pile cells)
{
    public DataField Field => @field;

    public Pile Cells => cells;

    /// <summary>Whether its moments were stored in universal time, with their own zone left out.</summary>
    public bool IsInUniversalTime => @field.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true;

    /// <returns>Null for a type that has no text, such as an interval.</returns>
    public Func<ParquetRowGroupReader, Task>? Reader() => Type.GetTypeCode(field.ClrType) switch
    {
        TypeCode.Boolean => Reader<bool>(flag => flag ? "True" : "False"),
        TypeCode.SByte => Reader<sbyte>(number => CellText.Of(number)),
        TypeCode.Byte => Reader<byte>(number => CellText.Of(number)),
        TypeCode.Int16 => Reader<short>(number => CellText.Of(number)),
        TypeCode.UInt16 => Reader<ushort>(number => CellText.Of(number)),
        TypeCode.Int32 => Reader<int>(number => CellText.Of(number)),
        TypeCode.UInt32 => Reader<uint>(number => CellText.Of(number)),
        TypeCode.Int64 => Reader<long>(CellText.Of),
        TypeCode.UInt64 => Reader<ulong>(number => number.ToString(CultureInfo.InvariantCulture)),
        // NaN is what pandas long had for a blank.
        TypeCode.Single => Reader<float>(number => float.IsNaN(number) ? "" : CellText.Of(number)),
        TypeCode.Double => Reader<double>(number => double.IsNaN(number) ? "" : CellText.Of(number)),
        TypeCode.Decimal => Reader<decimal>(number => number.ToString("0.###############", CultureInfo.InvariantCulture)),
        TypeCode.DateTime => Reader<DateTime>(CellText.Of),
        _ when field.ClrType == typeof(Guid) => Reader<Guid>(id => id.ToString()),
        _ when field.ClrType == typeof(ReadOnlyMemory<char>) =>
            Reader<ReadOnlyMemory<char>>(text => CellText.Trimmed(text.ToString())),
        _ when field.ClrType == typeof(ReadOnlyMemory<byte>) => Reader<ReadOnlyMemory<byte>>(TextOf),
        _ => null,
    };

    // Older programs store text as bare bytes. Others may be a hashed id, whose every byte counts.
    private static string TextOf(ReadOnlyMemory<byte> bytes) => System.Text.Unicode.Utf8.IsValid(bytes.Span)
        ? CellText.Trimmed(Encoding.UTF8.GetString(bytes.Span))
        : Convert.ToHexString(bytes.Span);

    private Func<ParquetRowGroupReader, Task> Reader<T>(Func<T, string> textOf) where T : struct => async group =>
    {
        var rows = (int)group.RowCount;
        var values = ArrayPool<T>.Shared.Rent(rows);
        var levels = ArrayPool<int>.Shared.Rent(rows);
        // A damaged page may fill too few, and what is left must not be another column's.
        Array.Clear(values);
        Array.Clear(levels);
        await group.ReadRawAsync<T>(field, values.AsMemory(0, rows), levels.AsMemory(0, rows), null);
        Add(values, levels.AsSpan(0, rows), textOf);
        ArrayPool<T>.Shared.Return(values, clearArray: true);
        ArrayPool<int>.Shared.Return(levels);
    };

    private void Add<T>(T[] values, ReadOnlySpan<int> levels, Func<T, string> textOf)
    {
        var next = 0;
        foreach (var level in levels)
            cells.Add(level < field.MaxDefinitionLevel ? "" : textOf(values[next++]));
    }
}
