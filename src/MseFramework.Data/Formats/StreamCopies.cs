namespace MseFramework.Data.Formats;

/// <summary>
/// Lets a pipe be read many times, from a copy in memory or in a private file that is removed at the end.
/// </summary>
internal sealed class StreamCopies(CancellationToken cancellation) : IDisposable
{
    private const int MostInMemory = 16 << 20;
    private const int BufferLength = 1 << 16;

    // A spreadsheet program may hold the file open.
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    private readonly List<Stream> temporaries = [];

    public static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Read, Shared, BufferLength);

    /// <summary>Uses up the stream, and gives a way to read it from its start again and again.</summary>
    /// <returns>Null if a copy would take more than <paramref name="mostBytes"/>.</returns>
    public Func<Stream>? Rereadable(Stream stream, long mostBytes = long.MaxValue)
    {
        using var source = stream;
        if (source is FileStream { CanSeek: true, Name: var path })
            return () => OpenShared(path);

        var buffer = new byte[BufferLength];
        Stream copy = new MemoryStream();
        for (var length = source.Read(buffer); length > 0; length = source.Read(buffer))
        {
            cancellation.ThrowIfCancellationRequested();
            if (copy.Position + length > mostBytes)
                return null;
            if (copy.Position + length > MostInMemory && copy is MemoryStream small)
            {
                copy = CreateTemporary();
                small.WriteTo(copy);
            }
            copy.Write(buffer, 0, length);
        }
        copy.Flush();
        return copy is MemoryStream memory
            ? () => new MemoryStream(memory.GetBuffer(), 0, (int)memory.Length, writable: false)
            : () => OpenShared(((FileStream)copy).Name);
    }

    /// <summary>The same bytes in a stream that can jump; null if there are more than the most.</summary>
    public Func<Stream>? Seekable(Func<Stream> open, long mostBytes)
    {
        using var stream = open();
        if (!stream.CanSeek)
            return Rereadable(stream, mostBytes);
        return stream.Length <= mostBytes ? open : null;
    }

    public void Dispose() => temporaries.ForEach(file => file.Dispose());

    private Stream CreateTemporary()
    {
        temporaries.Add(new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.Write, Shared, BufferLength, FileOptions.DeleteOnClose));
        return temporaries[^1];
    }
}
