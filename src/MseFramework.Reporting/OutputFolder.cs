namespace MseFramework.Reporting;

/// <summary>A folder of results. Each file is written whole or not at all, and a rerun replaces only what an earlier run wrote.</summary>
internal sealed class OutputFolder(string path)
{
    public const string Figures = "figures";

    private const string Manifest = ".mse-files";

    public string Location { get; } = path;

    /// <summary>The folder that this file is in.</summary>
    public static OutputFolder Holding(string file) => new(Path.GetDirectoryName(file) is { Length: > 0 } parent ? parent : ".");

    /// <summary>Finds out before a long run whether its results could be kept, and leaves nothing behind.</summary>
    /// <exception cref="InputException">The folder cannot be written to, or one of these names is somebody else's file.</exception>
    public void EnsureFree(IEnumerable<string> names) => Guarded(() =>
    {
        var existing = Path.GetFullPath(Location);
        while (!Path.Exists(existing))
            existing = Path.GetDirectoryName(existing) ?? throw new IOException("Its drive does not exist.");
        if (!Directory.Exists(existing))
            throw new IOException($"{existing} is a file.");
        File.Create(TemporaryIn(existing), 1, FileOptions.DeleteOnClose).Dispose();

        var ours = ReadManifest();
        foreach (var name in names.Where(name => File.Exists(PathOf(name))))
        {
            // A saved spec is there to be edited, so an edited one is no longer ours.
            var isOurs = name.EndsWith(".yaml", StringComparison.Ordinal)
                ? ours.Contains((name, Fingerprint(File.ReadAllBytes(PathOf(name)))))
                : ours.Exists(entry => entry.Name == name);
            if (!isOurs)
                throw new IOException($"It holds a file {name} that mse did not write, or that was edited. Move that file.");
        }
    });

    /// <summary>Writes the files, and removes the figures of an earlier run that this one does not have.</summary>
    public void Replace(IReadOnlyDictionary<string, byte[]> files)
    {
        EnsureFree(files.Keys);
        Guarded(() =>
        {
            var (before, now) = (ReadManifest(), files.Select(file => (Name: file.Key, Fingerprint(file.Value))).ToList());
            // Claiming the names first means that an interrupted run leaves nothing that the next would take for a stranger's.
            WriteManifest(before.Union(now));
            foreach (var (name, content) in files)
                Write(name, content);
            var stale = before.FindAll(entry => !files.ContainsKey(entry.Name) && entry.Name.Split('/', '\\') is [Figures, _]);
            foreach (var file in stale.Select(entry => PathOf(entry.Name)).Where(File.Exists))
                File.Delete(file);
            WriteManifest(before.Where(entry => !files.ContainsKey(entry.Name)).Except(stale).Concat(now));
        });
    }

    /// <exception cref="InputException">The file could not be written; any earlier one is untouched.</exception>
    public void Write(string name, byte[] content) => Guarded(() =>
    {
        var temporary = TemporaryIn(Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(PathOf(name)))!).FullName);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: !name.StartsWith(Figures, StringComparison.Ordinal));
            }
            File.Move(temporary, PathOf(name), overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    });

    public bool Wrote(string name) => File.Exists(PathOf(name)) && ReadManifest().Exists(entry => entry.Name == name);

    public string PathOf(string name) => Path.Combine(Location, name);

    /// <summary>FNV-1a, which is enough to notice an edit.</summary>
    private static string Fingerprint(ReadOnlySpan<byte> content)
    {
        var hash = 0xcbf29ce484222325;
        foreach (var part in content)
            hash = (hash ^ part) * 0x100000001b3;
        return $"{hash:x16}";
    }

    private static string TemporaryIn(string folder) => Path.Combine(folder, $".mse-{Guid.NewGuid():N}.tmp");

    private List<(string Name, string Fingerprint)> ReadManifest()
    {
        var lines = File.Exists(PathOf(Manifest)) ? File.ReadLines(PathOf(Manifest)) : [];
        return [.. lines.Select(line => line.Split(' ', 2)).Where(parts => parts.Length == 2).Select(parts => (parts[1], parts[0]))];
    }

    private void WriteManifest(IEnumerable<(string Name, string Fingerprint)> entries) =>
        Write(Manifest, System.Text.Encoding.UTF8.GetBytes(string.Concat(entries.Select(entry => $"{entry.Fingerprint} {entry.Name}\n"))));

    private void Guarded(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(new Problem(
                $"The results cannot be written to '{Location}'. {error.Message} Or choose another folder with --out."));
        }
    }
}
