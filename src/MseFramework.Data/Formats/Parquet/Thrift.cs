namespace MseFramework.Data.Formats;

/// <summary>Walks a structure in Thrift's compact protocol, in which Parquet describes its files and pages.</summary>
internal sealed class Thrift
{
    private const int MostDepth = 16;

    private readonly ByteReader bytes;
    private readonly Dictionary<(int Parent, int Field), long> numbers = [];

    /// <exception cref="InvalidDataException">It runs past the end, or is nested too deeply.</exception>
    public Thrift(ByteReader bytes)
    {
        this.bytes = bytes;
        ReadStructure(0, 0);
    }

    /// <summary>A number or a flag in one of its structures, or in itself for a parent of 0.</summary>
    public long? this[int parent, int field] => numbers.TryGetValue((parent, field), out var number) ? number : null;

    /// <summary>Seven bits a byte, the lowest first.</summary>
    public static long Varint(ByteReader bytes)
    {
        var number = 0L;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var part = bytes.Unsigned(1);
            number |= (part & 0x7f) << shift;
            if (part < 0x80)
                return number;
        }
        throw Damaged();
    }

    private static InvalidDataException Damaged() => new("Its description of itself cannot be followed.");

    private long Signed()
    {
        var zigzag = Varint(bytes);
        return zigzag >>> 1 ^ -(zigzag & 1);
    }

    private void ReadStructure(int parent, int depth)
    {
        var field = 0;
        for (var opening = (int)bytes.Unsigned(1); opening != 0; opening = (int)bytes.Unsigned(1))
        {
            field = opening >> 4 == 0 ? (int)Signed() : field + (opening >> 4);
            var kind = (Kind)(opening & 0xf);
            var number = kind is Kind.True or Kind.False ? 2 - (int)kind : Read(kind, field, depth);
            if (number is not null && depth <= 1)
                numbers[(parent, field)] = number.Value;
        }
    }

    private long? Read(Kind kind, int field, int depth)
    {
        switch (depth < MostDepth ? kind : default)
        {
            case Kind.True or Kind.False or Kind.Byte:
                return bytes.Unsigned(1);
            case Kind.Short or Kind.Int or Kind.Long:
                return Signed();
            case Kind.Double or Kind.Binary:
                bytes.Skip(kind == Kind.Double ? sizeof(double) : Varint(bytes));
                return null;
            case Kind.List or Kind.Set:
                var opening = bytes.Unsigned(1);
                for (var count = opening >> 4 == 0xf ? Varint(bytes) : opening >> 4; count > 0; count--)
                    Read((Kind)(opening & 0xf), field, depth + 1);
                return null;
            case Kind.Structure:
                ReadStructure(field, depth + 1);
                return null;
            default:
                throw Damaged();
        }
    }

    private enum Kind { True = 1, False, Byte, Short, Int, Long, Double, Binary, List, Set, Structure = 12 }
}
