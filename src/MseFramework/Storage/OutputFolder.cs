using MseFramework.Storage;

namespace MseFramework;

/// <summary>A folder that holds one run, whole. A rerun replaces only what an earlier run wrote.</summary>
/// <param name="path">The folder, which is made when something is written.</param>
public sealed class OutputFolder(string path)
{
    /// <summary>The one subfolder that a run's files may be in.</summary>
    public const string Figures = "figures";

    /// <summary>The folder's path.</summary>
    public string Location { get; } = path;

    /// <summary>The texts of the specs that this run read. A saved spec that is one of them stays.</summary>
    private IReadOnlyList<string> SpecsInUse { get; init; } = [];

    /// <summary>The folder that this file is in.</summary>
    public static OutputFolder Holding(string file) =>
        new(Path.GetDirectoryName(file) is { Length: > 0 } parent ? parent : ".");

    /// <summary>The same folder, for a run of the specs with these texts.</summary>
    public OutputFolder Running(params IEnumerable<string> specs) => new(Location) { SpecsInUse = [.. specs] };

    /// <summary>Finds out before a long run whether its results could be kept, and ends a broken swap.</summary>
    /// <exception cref="InputException">The folder cannot be written to, or a name is somebody else's file.</exception>
    public void EnsureFree(IEnumerable<string> names) => WriteFailure.Explain(Location, () =>
    {
        WholeFile.Probe(NearestExistingFolder());
        if (new FileSwap(Location) is { IsUnsettled: true } swap)
        {
            using var held = FolderLock.Take(Location);
            swap.Settle();
        }
        EnsureOurs(names, Manifest.Read(Location));
    });

    /// <summary>Puts these files in place of the earlier run's, all at once.</summary>
    /// <exception cref="InputException">They could not be written, and the earlier run is as it was.</exception>
    public void Replace(IReadOnlyDictionary<string, byte[]> files) => WriteFailure.Explain(Location, () =>
    {
        Directory.CreateDirectory(Location);
        using var held = FolderLock.Take(Location);
        var swap = new FileSwap(Location);
        swap.Settle();
        WholeFile.ClearLeftovers(Location);
        WholeFile.ClearLeftovers(PathOf(Figures));

        var manifest = Manifest.Read(Location);
        EnsureOurs(files.Keys, manifest);
        var earlier = manifest.Names.Except(files.Keys).Where(name => File.Exists(PathOf(name))).ToList();
        var staying = earlier.FindAll(name => IsEdited(name, manifest) || IsSpecInUse(name));
        var withManifest = new Dictionary<string, byte[]>(files)
        {
            [Manifest.FileName] = manifest.Following(files, staying),
        };
        swap.Replace(withManifest, obsolete: earlier.Except(staying));
    });

    /// <summary>Removes the files of its run but for edited ones, and the folder if nothing else is in it.</summary>
    /// <exception cref="InputException">They could not be removed.</exception>
    public void Clear() => WriteFailure.Explain(Location, () =>
    {
        if (!File.Exists(PathOf(Manifest.FileName)) || new DirectoryInfo(Location).LinkTarget is not null)
            return;
        Replace(new Dictionary<string, byte[]>());
        if (Manifest.Read(Location).Names.Any())
            return;
        File.Delete(PathOf(Manifest.FileName));
        if (Directory.Exists(PathOf(Figures)))
            WholeFile.RemoveIfEmpty(PathOf(Figures));
        WholeFile.RemoveIfEmpty(Location);
    });

    /// <summary>Writes one file that is no part of a run.</summary>
    /// <exception cref="InputException">The file could not be written; any earlier one is untouched.</exception>
    public void Write(string name, byte[] content) => WriteFailure.Explain(Location, () =>
    {
        WholeFile.ClearLeftovers(Location);
        WholeFile.Write(PathOf(name), content);
    });

    /// <summary>Whether this file is there, and a run wrote it.</summary>
    public bool Wrote(string name) => File.Exists(PathOf(name)) && Manifest.Read(Location).Names.Contains(name);

    /// <summary>The path of a file in the folder.</summary>
    public string PathOf(string name) => Path.Combine(Location, name);

    private static bool IsSpec(string name) => name.EndsWith(".yaml", StringComparison.Ordinal);

    private static bool IsForEditing(string name) => IsSpec(name) || Path.GetExtension(name) is ".docx" or ".xlsx";

    private bool IsSpecInUse(string name) => IsSpec(name) && SpecsInUse.Contains(File.ReadAllText(PathOf(name)));

    private bool IsEdited(string name, Manifest manifest) => !manifest.Matches(name, File.ReadAllBytes(PathOf(name)));

    private void EnsureOurs(IEnumerable<string> names, Manifest manifest)
    {
        foreach (var name in names.Where(name => Path.Exists(PathOf(name))))
        {
            // A saved spec or an Office file is there to be edited, and is then no longer ours.
            var isOurs = File.Exists(PathOf(name)) && manifest.Names.Contains(name)
                && !(IsForEditing(name) && IsEdited(name, manifest));
            if (!isOurs)
                throw new IOException($"A file {name} is in the way, which mse did not write, or which was edited.");
        }
    }

    private string NearestExistingFolder()
    {
        var existing = Path.GetFullPath(Location);
        while (!Path.Exists(existing))
            existing = Path.GetDirectoryName(existing) ?? throw new IOException("Its drive does not exist.");
        return Directory.Exists(existing) ? existing : throw new IOException($"{existing} is a file.");
    }
}
