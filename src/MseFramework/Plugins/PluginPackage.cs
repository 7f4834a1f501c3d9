using System.IO.Compression;

namespace MseFramework.Plugins;

/// <summary>Takes a plugin's files out of what its author hands over: a folder, or a NuGet package.</summary>
internal static class PluginPackage
{
    private const long MostBytes = 1L << 30;

    /// <exception cref="InvalidDataException">The source is neither, or is too large.</exception>
    public static void Unpack(string source, string target)
    {
        Directory.CreateDirectory(target);
        if (Directory.Exists(source))
            CopyFolder(new(source), target);
        else if (!File.Exists(source))
            throw new InvalidDataException("There is no such file or folder. Check the path.");
        else if (source.EndsWith(".nupkg", StringComparison.OrdinalIgnoreCase))
            Extract(source, target);
        else
            throw new InvalidDataException("Name a .nupkg file, or the folder that holds the plugin's .dll file.");
    }

    private static void CopyFolder(DirectoryInfo source, string target)
    {
        // Looking first keeps a mistyped path from copying somebody's whole home.
        if (PluginFolder.Inspect(source.FullName).Fault is { } fault)
            throw new InvalidDataException(fault);
        var files = source.GetFiles("*", new EnumerationOptions { RecurseSubdirectories = true });
        CheckSize(files.Select(file => file.Length));
        foreach (var file in files)
            file.CopyTo(PlaceFor(Path.GetRelativePath(source.FullName, file.FullName), target));
    }

    private static void Extract(string package, string target)
    {
        using var zip = Open(package);
        var library = Enumerable.Range(5, Environment.Version.Major - 4).Select(major => $"lib/net{major}.0/")
            .LastOrDefault(folder => zip.Entries.Any(entry => entry.FullName.StartsWith(folder, StringComparison.Ordinal)))
            ?? throw new InvalidDataException($"The package holds no library for net{Environment.Version.Major}.0. Pack the plugin again.");
        var entries = zip.Entries.Where(entry => entry.FullName.StartsWith(library, StringComparison.Ordinal) && entry.Name != "").ToList();
        CheckSize(entries.Select(entry => entry.Length));
        foreach (var entry in entries)
            entry.ExtractToFile(PlaceFor(Uri.UnescapeDataString(entry.FullName[library.Length..]), target));
    }

    private static ZipArchive Open(string package)
    {
        try
        {
            return ZipFile.OpenRead(package);
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException("It is not a NuGet package, or is cut short. Fetch or pack it again.");
        }
    }

    private static void CheckSize(IEnumerable<long> lengths)
    {
        if (lengths.Sum(length => (double)length) > MostBytes)
            throw new InvalidDataException("A plugin may take up to 1 GB. Keep only what 'dotnet publish' writes.");
    }

    private static string PlaceFor(string name, string target)
    {
        var path = Path.GetFullPath(Path.Combine(target, name));
        if (!path.StartsWith(Path.GetFullPath(target) + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            throw new InvalidDataException($"Its entry {Wording.Quote(name)} points outside its folder. Do not trust this package.");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }
}
