namespace MseFramework.Data.Formats;

/// <summary>
/// Keeps what is slow to read, for the later passes: in memory at first, and then in a private file with no name.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int MostInMemory = 16 << 20;
    private const long MostBytes = 8L << 30;

    private FileStream? file;
    private long inMemory;

    /// <returns>A way to get the bytes back.</returns>
    public Func<byte[]> Keep(ReadOnlySpan<byte> bytes)
    {
        var length = bytes.Length;
        if (inMemory + length <= MostInMemory)
        {
            inMemory += length;
            var copy = bytes.ToArray();
            return () => copy;
        }
        file ??= CreateFile();
        var start = file.Seek(0, SeekOrigin.End);
        if (start > MostBytes)
            throw new InvalidDataException($"Its cells unpack to more than {MostBytes >> 30} GB.");
        file.Write(bytes);
        return () =>
        {
            var read = new byte[length];
            file.Position = start;
            file.ReadExactly(read);
            return read;
        };
    }

    public void Dispose() => file?.Dispose();

    private static FileStream CreateFile()
    {
        var path = Path.GetTempFileName();
        if (OperatingSystem.IsWindows())
            return new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        var created = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0);
        // So nothing is left behind even if the process is killed.
        File.Delete(path);
        return created;
    }
}
