using Microsoft.Win32.SafeHandles;

namespace MseFramework.Data.Formats;

/// <summary>
/// Keeps what is slow to read, for the later passes: in memory at first, and then in a private file with no name.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int MostInMemory = 8 << 20;
    private const long MostBytes = 8L << 30;

    private SafeFileHandle? file;
    private long inFile;
    private long inMemory;

    public Chunk Keep(ReadOnlySpan<byte> bytes)
    {
        if (inMemory + bytes.Length <= MostInMemory)
        {
            inMemory += bytes.Length;
            return new(bytes.ToArray(), 0, bytes.Length);
        }
        file ??= CreateFile();
        if (inFile > MostBytes)
            throw new InvalidDataException($"Its cells unpack to more than {MostBytes >> 30} GB.");
        RandomAccess.Write(file, bytes, inFile);
        inFile += bytes.Length;
        return new(null, inFile - bytes.Length, bytes.Length);
    }

    /// <returns>The chunk's own bytes, or the buffer with them at its start.</returns>
    public byte[] Read(Chunk chunk, ref byte[] buffer)
    {
        if (chunk.Bytes is not null)
            return chunk.Bytes;
        if (buffer.Length < chunk.Length)
            buffer = new byte[chunk.Length + chunk.Length / 8];
        var length = RandomAccess.Read(file!, buffer.AsSpan(0, chunk.Length), chunk.Start);
        return length == chunk.Length ? buffer : throw new EndOfStreamException();
    }

    public void Dispose() => file?.Dispose();

    private static SafeFileHandle CreateFile()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var created = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, options);
        // So nothing is left behind even if the process is killed.
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return created;
    }

    internal readonly record struct Chunk(byte[]? Bytes, long Start, int Length);
}
