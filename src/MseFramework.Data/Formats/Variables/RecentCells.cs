using System.Buffers.Binary;

namespace MseFramework.Data.Formats;

internal delegate string CellReader(ReadOnlySpan<byte> value);

/// <summary>Remembers the cells that short values gave, as most columns hold few different ones.</summary>
internal sealed class RecentCells
{
    private const int PlaceBits = 14;
    private const int LongestValue = 2 * sizeof(ulong);

    private readonly (ulong Low, ulong High, int Column, string? Cell)[] places =
        new (ulong, ulong, int, string?)[1 << PlaceBits];

    /// <summary>A buffer for one record, with the room after it that <see cref="Of"/> needs.</summary>
    public static byte[] NewRecord(int length) => new byte[length + LongestValue];

    public string Of(int column, byte[] record, int start, int length, CellReader read)
    {
        if (length is 0 or > LongestValue)
            return read(record.AsSpan(start, length));
        var low = Word(record, start, length);
        var high = length > sizeof(ulong) ? Word(record, start + sizeof(ulong), length - sizeof(ulong)) : 0;
        // Fibonacci hashing
        var mixed = (low ^ low >> 32 ^ high * 31 ^ (ulong)column << 20) * 0x9e37_79b9_7f4a_7c15;
        ref var place = ref places[mixed >> 64 - PlaceBits];
        if (place.Cell is null || place.Low != low || place.High != high || place.Column != column)
            place = (low, high, column, read(record.AsSpan(start, length)));
        return place.Cell!;
    }

    private static ulong Word(byte[] record, int start, int length) =>
        BinaryPrimitives.ReadUInt64LittleEndian(record.AsSpan(start)) << 8 * Math.Max(0, sizeof(ulong) - length);
}
