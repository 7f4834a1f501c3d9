using System.IO.Compression;
using K4os.Compression.LZ4;
using Parquet.Meta;
using Snappier;

namespace MseFramework.Data.Formats;

/// <summary>Reads true/false columns that are stored as runs, for which Parquet.Net 6.1 gives wrong values.</summary>
internal sealed class ParquetFlags(ByteReader file, CompressionCodec codec, int presentLevel)
{
    public IEnumerable<string> Cells(ParquetPage page)
    {
        file.Position = page.Start;
        using var apart = page.LevelsSize is { } size ? file.Part(size) : null;
        var packed = file.Bytes(page.PackedSize - (page.LevelsSize ?? 0));
        var body = page.IsPacked ? Unpacked(packed, (int)(page.Size - (page.LevelsSize ?? 0))) : packed;
        using var bytes = new ByteReader(new MemoryStream(body));
        var levels = presentLevel == 0
            ? Enumerable.Repeat(0, int.MaxValue)
            : Runs(apart ?? bytes.Part(bytes.Int32()), int.Log2(presentLevel) + 1);
        using var flags = Flags(bytes, page.Encoding).GetEnumerator();
        foreach (var level in levels.Take((int)page.Values))
            yield return level < presentLevel ? "" : flags.MoveNext() && flags.Current == 1 ? "True" : "False";
    }

    private static IEnumerable<int> Flags(ByteReader bytes, Encoding? encoding)
    {
        var flags = encoding == Encoding.RLE ? Runs(bytes.Part(bytes.Int32()), 1) : Bits(bytes, long.MaxValue, 1);
        foreach (var flag in flags)
            yield return flag;
    }

    /// <summary>Runs of one value, and groups of eight values in bits. Asking for too many is an error.</summary>
    private static IEnumerable<int> Runs(ByteReader bytes, int width)
    {
        while (true)
        {
            var opening = Thrift.Varint(bytes);
            var count = (int)Math.Min(opening >>> 1, int.MaxValue);
            var run = opening % 2 == 0
                ? Enumerable.Repeat((int)bytes.Unsigned(1), count)
                : Bits(bytes, 8L * count, width);
            foreach (var value in run)
                yield return value;
        }
    }

    private static IEnumerable<int> Bits(ByteReader bytes, long count, int width)
    {
        var bits = 0;
        for (var held = 0; count > 0; count--, held -= width, bits >>= width)
        {
            for (; held < width; held += 8)
                bits |= (int)bytes.Unsigned(1) << held;
            yield return bits & ((1 << width) - 1);
        }
    }

    private byte[] Unpacked(byte[] packed, int size)
    {
        if (codec == CompressionCodec.UNCOMPRESSED || size == 0)
            return packed;
        var body = new byte[size];
        var length = codec switch
        {
            CompressionCodec.SNAPPY => Snappy.Decompress(packed, body),
            CompressionCodec.LZ4_RAW => LZ4Codec.Decode(packed, body),
            CompressionCodec.GZIP => Fill(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress)),
            CompressionCodec.BROTLI => Fill(new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress)),
            CompressionCodec.ZSTD => Fill(new ZstdSharp.DecompressionStream(new MemoryStream(packed))),
            _ => throw new NotSupportedException(),
        };
        return length == size ? body : throw ByteReader.CutShort();

        int Fill(Stream unpacking)
        {
            using (unpacking)
                return unpacking.ReadAtLeast(body, size, throwOnEndOfStream: false);
        }
    }
}
