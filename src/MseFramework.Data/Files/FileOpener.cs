using System.IO.Compression;

namespace MseFramework.Data.Files;

/// <summary>Finds the sheets inside a file, by its bytes and not its name. It only ever reads the user's files.</summary>
internal sealed class FileOpener(string folder, DataSettings settings, Stream? input, CancellationToken cancellation) : IDisposable
{
    private const long MostWorkbookBytes = 2L << 30;
    private const int MostWrappers = 3, MostEntries = 1000, BufferLength = 1 << 16;

    // A spreadsheet program may hold the file open.
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    private readonly List<IDisposable> opened = [];
    private readonly List<string> notes = [];

    public CancellationToken Cancellation => cancellation;

    public IEnumerable<string> Notes => notes.Distinct();

    /// <param name="name">A path as the spec gives it, or - for standard input.</param>
    /// <param name="key">The spec's key, for the message if there is no such file.</param>
    public IReadOnlyList<Sheet> Open(string name, string key)
    {
        var path = name == "-" ? "standard input" : Path.Combine(folder, name);
        if (name != "-" && !File.Exists(path))
        {
            throw DataSettings.Refuse(key, name, Directory.Exists(path)
                ? $"'{path}' is a folder. Name a file."
                : $"There is no file '{path}'. A path in a spec is relative to the spec.");
        }
        try
        {
            var stream = name == "-" ? input ?? Console.OpenStandardInput() : OpenShared(path);
            return Unwrap(path, name, null, Rereadable(stream, path), 0);
        }
        catch (Exception error) when (FileFaults.Includes(error))
        {
            throw FileFaults.Unreadable(path, error);
        }
    }

    public void Dispose() => opened.ForEach(resource => resource.Dispose());

    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, Shared);

    private static FileStream CreateTemporary() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.Write, Shared, BufferLength, FileOptions.DeleteOnClose);

    private List<Sheet> Unwrap(string file, string innerName, string? sheetName, Func<Stream> open, int depth)
    {
        var magic = new byte[4];
        using (var stream = open())
            stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        return magic switch
        {
            _ when depth > MostWrappers => throw FileFaults.Refuse(file, "It is packed too many times over. Unpack it first."),
            [0x1f, 0x8b, ..] => Unwrap(file, Path.GetFileNameWithoutExtension(innerName), sheetName, Gunzip, depth + 1),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6] => UnwrapZip(file, Seekable(open, file), depth),
            [0xd0, 0xcf, 0x11, 0xe0] => Workbook.Xls(file, Seekable(open, file), notes),
            _ => [TextSheet(file, innerName, sheetName, new(file, open, settings, notes))],
        };

        Stream Gunzip() => new GZipStream(open(), CompressionMode.Decompress);
    }

    private Sheet TextSheet(string file, string innerName, string? sheetName, TextFile text) =>
        innerName.EndsWith(".inp", StringComparison.OrdinalIgnoreCase) || MarkInput.Resembles(text.Opening)
            ? MarkInput.Open(file, sheetName, text, settings)
            : DelimitedText.Open(file, sheetName, text, settings);

    private List<Sheet> UnwrapZip(string file, Func<Stream> open, int depth)
    {
        var zip = Keep(new ZipArchive(open()));
        if (zip.GetEntry("[Content_Types].xml") is not null)
            return zip.Entries.Sum(entry => (double)entry.Length) <= MostWorkbookBytes ? Workbook.Xlsx(file, open) : throw TooLarge(file);
        if (zip.GetEntry("mimetype") is not null)
            throw FileFaults.Refuse(file, "This is an OpenDocument file. Save it as .xlsx or .csv.");
        var entries = zip.Entries.Where(MayHoldData).ToList();
        if (entries.Count is 0 or > MostEntries)
            throw FileFaults.Refuse(file, $"The zip must hold from 1 to {MostEntries:N0} data files. Unpack it, and name the one to read.");
        return [.. entries.SelectMany(entry => Unwrap(file, entry.Name, SheetName(entry), entry.Open, depth + 1))];

        string? SheetName(ZipArchiveEntry entry) => entries.Count > 1 ? Path.GetFileNameWithoutExtension(entry.Name) : null;
    }

    private static bool MayHoldData(ZipArchiveEntry entry) =>
        entry.Name is [not '.', ..]
        && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal)
        && Path.GetExtension(entry.Name).ToUpperInvariant() is not (".PDF" or ".MD" or ".DOCX" or ".DOC" or ".PNG" or ".JPG");

    private Func<Stream> Seekable(Func<Stream> open, string file)
    {
        var stream = open();
        if (!stream.CanSeek)
            return Rereadable(stream, file, MostWorkbookBytes);
        using (stream)
            return stream.Length <= MostWorkbookBytes ? open : throw TooLarge(file);
    }

    /// <summary>
    /// A way to read the stream from its start many times. A pipe is copied, to memory or to a private file that is removed at the end.
    /// </summary>
    private Func<Stream> Rereadable(Stream stream, string file, long most = long.MaxValue)
    {
        const int MostInMemory = 16 << 20;
        Keep(stream);
        if (stream is FileStream { CanSeek: true } plain)
            return () => OpenShared(plain.Name);

        var (buffer, total) = (new byte[BufferLength], 0L);
        Stream copy = new MemoryStream();
        for (int length; (length = stream.Read(buffer)) > 0; copy.Write(buffer, 0, length))
        {
            cancellation.ThrowIfCancellationRequested();
            if ((total += length) > most)
                throw TooLarge(file);
            if (total > MostInMemory && copy is MemoryStream small)
            {
                copy = Keep(CreateTemporary());
                small.WriteTo(copy);
            }
        }
        copy.Flush();
        return copy is MemoryStream memory
            ? () => new MemoryStream(memory.GetBuffer(), 0, (int)total, writable: false)
            : () => OpenShared(((FileStream)copy).Name);
    }

    private T Keep<T>(T resource) where T : IDisposable
    {
        opened.Add(resource);
        return resource;
    }

    private static InputException TooLarge(string file) =>
        FileFaults.Refuse(file, "A workbook may take up to 2 GB unpacked. Save it as .csv, which has no limit.");
}
