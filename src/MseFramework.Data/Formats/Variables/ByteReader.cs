using System.Buffers.Binary;

namespace MseFramework.Data.Formats;

/// <summary>Reads the numbers of a binary file in either byte order, and believes no length beyond its end.</summary>
internal sealed class ByteReader(Stream stream) : IDisposable
{
    /// <summary>The longest field, which bounds what a damaged length can allocate.</summary>
    public const int LongestField = 1 << 26;

    private readonly long length = stream.Length;

    public bool IsBigEndian { get; set; }

    public long Position
    {
        get => stream.Position;
        set => stream.Position = value >= 0 && value <= length ? value : throw CutShort();
    }

    public long Left => length - stream.Position;

    public static InvalidDataException CutShort() => new("It holds less than its header says.");

    /// <summary>An unsigned number of up to eight bytes.</summary>
    public static ulong Unsigned(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        if (bytes.Length == sizeof(ulong))
        {
            var little = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
            return isBigEndian ? BinaryPrimitives.ReverseEndianness(little) : little;
        }
        var number = 0UL;
        for (var i = 0; i < bytes.Length; i++)
            number = number << 8 | bytes[isBigEndian ? i : bytes.Length - 1 - i];
        return number;
    }

    public long Unsigned(int size)
    {
        Span<byte> bytes = stackalloc byte[size];
        Fill(bytes);
        return (long)Unsigned(bytes, IsBigEndian);
    }

    public int Int32() => (int)Unsigned(sizeof(int));

    public double Double() => BitConverter.Int64BitsToDouble(Unsigned(sizeof(double)));

    /// <summary>A number of items that follow, each of at least this size.</summary>
    public int Count(int itemSize) =>
        Int32() is >= 0 and var count && (long)count * itemSize <= Left ? count : throw CutShort();

    public byte[] Bytes(long count)
    {
        if (count < 0 || count > Left)
            throw CutShort();
        if (count > LongestField)
            throw new InvalidDataException($"One of its fields is longer than {LongestField >> 20} MB.");
        var bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    public void Fill(Span<byte> bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw CutShort();
    }

    public void Skip(long count) => Position += count >= 0 ? count : throw CutShort();

    /// <summary>A reader of the next bytes alone.</summary>
    public ByteReader Part(long count) => new(new MemoryStream(Bytes(count))) { IsBigEndian = IsBigEndian };

    public void Dispose() => stream.Dispose();
}
