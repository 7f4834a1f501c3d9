namespace MseFramework.Reporting;

/// <summary>A folder whose files are each written whole or not at all.</summary>
internal sealed class OutputFolder(string path)
{
    public string Path { get; } = path;

    /// <summary>Finds out before a long run whether its results could be kept, and leaves nothing behind.</summary>
    /// <exception cref="InputException">They could not.</exception>
    public void EnsureWritable() => Guarded(() =>
    {
        var existing = System.IO.Path.GetFullPath(Path);
        while (!System.IO.Path.Exists(existing))
            existing = System.IO.Path.GetDirectoryName(existing) ?? throw new IOException("Its drive does not exist.");
        if (!Directory.Exists(existing))
            throw new IOException($"{existing} is a file.");
        File.Create(TemporaryIn(existing), 1, FileOptions.DeleteOnClose).Dispose();
    });

    /// <exception cref="InputException">The file could not be written; any earlier one is untouched.</exception>
    public void Write(string name, byte[] content) => Guarded(() =>
    {
        var target = System.IO.Path.Combine(Path, name);
        var temporary = TemporaryIn(Directory.CreateDirectory(System.IO.Path.GetDirectoryName(target)!).FullName);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    });

    private static string TemporaryIn(string folder) => System.IO.Path.Combine(folder, $".mse-{Guid.NewGuid():N}.tmp");

    private void Guarded(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(new Problem($"The results cannot be written to '{Path}'. {error.Message} Choose another folder with --out."));
        }
    }
}
