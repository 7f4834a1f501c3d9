namespace MseFramework.Storage;

/// <summary>Writes one file whole or not at all: to a temporary file beside it, which then takes its name.</summary>
internal static class WholeFile
{
    private const int Attempts = 5;

    public static void Write(string path, byte[] content)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        WithTemporaryIn(folder, temporary =>
        {
            Create(temporary, content, flushToDisk: true);
            File.Move(temporary, path, overwrite: true);
        });
    }

    /// <summary>Throws if no file can be made in the folder.</summary>
    public static void Probe(string folder) =>
        WithTemporaryIn(folder, temporary => Create(temporary, [], flushToDisk: false));

    /// <summary>Writes a new file in place, for a caller that renames it later.</summary>
    public static void Create(string path, byte[] content, bool flushToDisk)
    {
        using var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None);
        stream.Write(content);
        stream.Flush(flushToDisk);
    }

    /// <summary>Removes the temporary files of killed writers. A live writer holds a lock on its own.</summary>
    public static void ClearLeftovers(string folder)
    {
        if (!Directory.Exists(folder))
            return;
        foreach (var temporary in Directory.GetFiles(folder, ".mse-*.tmp").Where(IsTemporary))
        {
            try
            {
                File.OpenHandle(temporary, FileMode.Open, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose)
                    .Dispose();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It is in use, gone already, or another user's.
            }
        }
    }

    public static void RemoveIfEmpty(string folder)
    {
        if (!Directory.EnumerateFileSystemEntries(folder).Any())
            Directory.Delete(folder);
    }

    private static bool IsTemporary(string path) =>
        Guid.TryParseExact(Path.GetFileNameWithoutExtension(path)[".mse-".Length..], "N", out _);

    private static void WithTemporaryIn(string folder, Action<string> use)
    {
        for (var attempt = 1; ; attempt++)
        {
            var temporary = Path.Combine(folder, $".mse-{Guid.NewGuid():N}.tmp");
            try
            {
                use(temporary);
                return;
            }
            catch (IOException) when (attempt < Attempts)
            {
                // Locks do not reach every node of a cluster, so another process may have cleared the file away.
            }
            finally
            {
                File.Delete(temporary);
            }
        }
    }
}
