using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;

namespace MseFramework.Data.Formats;

/// <summary>One pass over the cases of an SPSS file, each as it would be stored with no packing.</summary>
internal sealed class SpssCases : IDisposable
{
    private const int SlotSize = SpssField.SlotSize;

    private readonly SpssDictionary dictionary;
    private readonly ByteReader file;
    private readonly IEnumerator<ArraySegment<byte>> blocks;
    private readonly byte[] codes = new byte[SlotSize];
    private ArraySegment<byte> unread = ArraySegment<byte>.Empty;
    private int nextCode = SlotSize;

    public SpssCases(SpssDictionary dictionary, Func<Stream> open)
    {
        this.dictionary = dictionary;
        file = new(open()) { IsBigEndian = dictionary.IsBigEndian, Position = dictionary.Start };
        blocks = (dictionary.Packing == SpssPacking.Zlib ? ZlibBlocks() : PlainBlocks()).GetEnumerator();
    }

    /// <returns>False after the last case.</returns>
    public bool TryRead(Span<byte> record)
    {
        for (var at = 0; at < record.Length; at += SlotSize)
        {
            var slot = record.Slice(at, SlotSize);
            if (!(dictionary.Packing == SpssPacking.None ? TryTake(slot) : TryUnpack(slot)))
                return at == 0 ? false : throw ByteReader.CutShort();
        }
        return true;
    }

    public void Dispose()
    {
        blocks.Dispose();
        file.Dispose();
    }

    /// <summary>Eight codes come together, followed by the values that they cannot express.</summary>
    private bool TryUnpack(Span<byte> slot)
    {
        const byte Padding = 0, End = 252, Whole = 253, Spaces = 254, Missing = 255;
        var code = Padding;
        while (code == Padding)
        {
            if (nextCode == SlotSize)
            {
                if (!TryTake(codes))
                    return false;
                nextCode = 0;
            }
            code = codes[nextCode++];
        }
        switch (code)
        {
            case End:
                return false;
            case Whole:
                return TryTake(slot) ? true : throw ByteReader.CutShort();
            case Spaces:
                slot.Fill((byte)' ');
                return true;
            default:
                BinaryPrimitives.WriteDoubleLittleEndian(
                    slot, code == Missing ? double.MinValue : code - dictionary.Bias);
                if (dictionary.IsBigEndian)
                    slot.Reverse();
                return true;
        }
    }

    private bool TryTake(Span<byte> slot)
    {
        if (unread.Count >= SlotSize)
        {
            MemoryMarshal.Write(slot, MemoryMarshal.Read<ulong>(unread));
            unread = unread[SlotSize..];
            return true;
        }
        for (var filled = 0; filled < SlotSize;)
        {
            if (unread.Count == 0)
            {
                if (!blocks.MoveNext())
                    return filled == 0 ? false : throw ByteReader.CutShort();
                unread = blocks.Current;
            }
            var length = Math.Min(SlotSize - filled, unread.Count);
            unread.AsSpan(0, length).CopyTo(slot[filled..]);
            unread = unread[length..];
            filled += length;
        }
        return true;
    }

    private IEnumerable<ArraySegment<byte>> PlainBlocks()
    {
        var buffer = new byte[1 << 16];
        while (file.Left > 0)
        {
            var block = new ArraySegment<byte>(buffer, 0, (int)Math.Min(buffer.Length, file.Left));
            file.Fill(block);
            yield return block;
        }
    }

    /// <summary>A trailer lists the blocks, with the size of each before and after packing.</summary>
    private IEnumerable<ArraySegment<byte>> ZlibBlocks()
    {
        const int TrailerOpening = 20;
        const int EntrySize = 24;
        file.Skip(sizeof(long));
        file.Position = file.Unsigned(sizeof(long));
        file.Skip(TrailerOpening);
        using var entries = file.Part((long)EntrySize * file.Count(EntrySize));
        // Each block is unpacked on another thread while the one before it is read.
        var ready = Task.FromResult(Array.Empty<byte>());
        while (entries.Left > 0)
        {
            entries.Skip(sizeof(long));
            file.Position = entries.Unsigned(sizeof(long));
            var size = entries.Int32();
            var packed = file.Bytes(entries.Int32());
            var block = ready.GetAwaiter().GetResult();
            ready = Task.Run(() => Unpacked(packed, size));
            yield return block;
        }
        yield return ready.GetAwaiter().GetResult();
    }

    private static byte[] Unpacked(byte[] packed, int size)
    {
        if (size is < 0 or > ByteReader.LongestField)
            throw ByteReader.CutShort();
        var block = new byte[size];
        using var unpacking = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        // Asking for one byte more also has the checksum checked.
        return unpacking.ReadAtLeast(block, size, throwOnEndOfStream: false) == size && unpacking.ReadByte() < 0
            ? block
            : throw new InvalidDataException("A packed block has another size than it says.");
    }
}
