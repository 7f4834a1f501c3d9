using System.Buffers;
using System.Globalization;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace MseFramework.Data.Formats;

/// <summary>Turns the values of one column into cells, a group of rows at a time.</summary>
/// <param name="column">The column.</param>
/// <param name="cells">Where its cells go.</param>
/// <param name="mostKnown">How many of its values are turned into text only once.</param>
internal sealed class ParquetColumn(DataField column, Pile cells, int mostKnown)
{
    public DataField Field => column;

    public Pile Cells => cells;

    /// <summary>Whether its moments were stored in universal time, with their own zone left out.</summary>
    public bool IsInUniversalTime => column.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true;

    /// <returns>Null for a type that has no text, such as an interval.</returns>
    public Func<ParquetRowGroupReader, Task>? Read => field ??= Type.GetTypeCode(column.ClrType) switch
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
        TypeCode.Decimal =>
            Reader<decimal>(number => number.ToString("0.###############", CultureInfo.InvariantCulture)),
        TypeCode.DateTime => Reader<DateTime>(CellText.Of),
        _ when column.ClrType == typeof(Guid) => Reader<Guid>(id => id.ToString()),
        _ when column.ClrType == typeof(ReadOnlyMemory<char>) =>
            Reader<ReadOnlyMemory<char>>(text => CellText.Trimmed(text.ToString())),
        _ when column.ClrType == typeof(ReadOnlyMemory<byte>) => Reader<ReadOnlyMemory<byte>>(TextOf),
        _ => null,
    };

    // Older programs store text as bare bytes. Others may be a hashed id, whose every byte counts.
    private static string TextOf(ReadOnlyMemory<byte> bytes) => System.Text.Unicode.Utf8.IsValid(bytes.Span)
        ? CellText.Trimmed(Encoding.UTF8.GetString(bytes.Span))
        : Convert.ToHexString(bytes.Span);

    private Func<ParquetRowGroupReader, Task> Reader<T>(Func<T, string> textOf) where T : struct
    {
        var known = new Dictionary<T, int>();
        return async group =>
        {
            var rows = (int)group.RowCount;
            var values = ArrayPool<T>.Shared.Rent(rows);
            var levels = ArrayPool<int>.Shared.Rent(rows);
            await group.ReadRawAsync<T>(column, values.AsMemory(0, rows), levels.AsMemory(0, rows), null);
            Add(values, levels.AsSpan(0, rows), known, textOf);
            // A damaged page may fill too few, and what is left must not be another column's.
            ArrayPool<T>.Shared.Return(values, clearArray: true);
            ArrayPool<int>.Shared.Return(levels, clearArray: true);
        };
    }

    private void Add<T>(T[] values, ReadOnlySpan<int> levels, Dictionary<T, int> known, Func<T, string> textOf)
        where T : struct
    {
        const int LongestKnown = 64;
        var present = column.MaxDefinitionLevel;
        var next = 0;
        foreach (var level in levels)
        {
            if (present > 0 && level < present)
            {
                cells.Add("");
                continue;
            }
            var value = values[next++];
            if (known.TryGetValue(value, out var number))
                cells.AddKnown(number);
            else if (textOf(value) is var text && known.Count < mostKnown && text.Length <= LongestKnown)
                cells.AddKnown(known[value] = cells.Learn(text));
            else
                cells.Add(text);
        }
    }
}
