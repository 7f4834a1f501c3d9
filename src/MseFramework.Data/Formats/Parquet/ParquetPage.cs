using System.IO.Hashing;
using Parquet.Meta;

namespace MseFramework.Data.Formats;

/// <summary>Where one page of a column lies, and what its header says.</summary>
/// <remarks>The library believes these headers and ignores their checksums, so they are checked first.</remarks>
internal sealed class ParquetPage
{
    private const int FirstForm = 5, Dictionary = 7, SecondForm = 8;

    private readonly Thrift header;

    private ParquetPage(ByteReader file, CompressionCodec codec)
    {
        header = new(file);
        Start = file.Position;
        if (Size is < 0 or > ByteReader.LongestField * 4L || (header[Dictionary, 1] ?? 0) > 8 * Size || Values < 0)
            throw ByteReader.CutShort();
        if (codec == CompressionCodec.SNAPPY && IsPacked)
            CheckSnappy(file);
        if (header[0, 4] is not { } checksum)
            file.Skip(PackedSize);
        else if (Crc32.HashToUInt32(file.Bytes(PackedSize)) != (uint)checksum)
            throw new InvalidDataException("One of its pages fails its checksum.");
    }

    public long Start { get; }

    public long Size => header[0, 2] ?? -1;

    public long PackedSize => header[0, 3] ?? -1;

    /// <summary>Its rows; 0 for a dictionary.</summary>
    public long Values => header[FirstForm, 1] ?? header[SecondForm, 1] ?? 0;

    public Encoding? Encoding => (Encoding?)(header[FirstForm, 2] ?? header[SecondForm, 4]);

    /// <summary>In a page of the second form, the unpacked bytes that say which rows have a value.</summary>
    public long? LevelsSize => header[SecondForm, 5];

    public bool IsPacked => header[SecondForm, 7] != 0;

    /// <summary>The pages of one column in one group, which must hold exactly its rows.</summary>
    public static List<ParquetPage> Of(ColumnMetaData column, long rows, ByteReader file)
    {
        file.Position = column.DictionaryPageOffset is > 0 and var first && (first < column.DataPageOffset
            || column.DataPageOffset == 0) ? first : column.DataPageOffset;
        var end = file.Position + column.TotalCompressedSize;
        var pages = new List<ParquetPage>();
        var left = rows;
        for (; left > 0 && file.Position < end; left -= pages[^1].Values)
            pages.Add(new(file, column.Codec));
        return left == 0 && column.NumValues == rows ? pages : throw ByteReader.CutShort();
    }

    // Snappy's bytes start with their own unpacked size, for which the library would make room.
    private void CheckSnappy(ByteReader file)
    {
        var levels = LevelsSize ?? 0;
        file.Skip(levels);
        if (PackedSize > levels && Thrift.Varint(file) != Size - levels)
            throw ByteReader.CutShort();
        file.Position = Start;
    }
}
