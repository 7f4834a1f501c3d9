using System.IO.Compression;
using System.IO.Hashing;
using ICSharpCode.SharpZipLib;
using ICSharpCode.SharpZipLib.GZip;

namespace MseFramework.Data.Formats;

/// <summary>Checks archives against their own checksums, so that damage is never read as fewer people.</summary>
internal static class Archives
{
    private const int BufferLength = 1 << 16;

    /// <exception cref="InvalidDataException">It is cut short, or fails its checksum.</exception>
    public static void VerifyGzip(Stream packed, CancellationToken cancellation)
    {
        using var unpacked = new GZipInputStream(packed, BufferLength);
        var buffer = new byte[BufferLength];
        try
        {
            while (unpacked.Read(buffer, 0, buffer.Length) > 0)
                cancellation.ThrowIfCancellationRequested();
        }
        catch (Exception error)
            when (error is SharpZipBaseException or EndOfStreamException or IndexOutOfRangeException)
        {
            throw new InvalidDataException("The gzip is cut short, or fails its checksum.", error);
        }
    }

    /// <exception cref="InvalidDataException">It fails its checksum.</exception>
    public static void Verify(ZipArchiveEntry entry, CancellationToken cancellation)
    {
        if (entry.IsEncrypted)
            throw new InvalidDataException("The zip is locked with a password, so unpack it first.");
        using var unpacked = entry.Open();
        var buffer = new byte[BufferLength];
        var checksum = new Crc32();
        for (var length = unpacked.Read(buffer); length > 0; length = unpacked.Read(buffer))
        {
            checksum.Append(buffer.AsSpan(0, length));
            cancellation.ThrowIfCancellationRequested();
        }
        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            throw new InvalidDataException($"Its part {Wording.Quote(entry.FullName)} fails its checksum.");
    }
}
