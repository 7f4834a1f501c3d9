using System.IO.Compression;

namespace MseFramework.Data.Files;

/// <summary>Finds the sheets inside a file, by its bytes and not its name. It only ever reads the user's files.</summary>
internal sealed class FileOpener(string folder, DataSettings settings, Stream? input, CancellationToken cancellation) : IDisposable
{
    public const long MostWorkbookBytes = 2L << 30;

    private const int MostWrappers = 3, MostEntries = 1000;

    private readonly List<IDisposable> opened = [];
    private readonly List<string> notes = [];

    public CancellationToken Cancellation => cancellation;

    public IEnumerable<string> Notes => notes.Distinct();

    /// <summary>Whether an exception means that a file is unreadable or damaged, and not that we are at fault.</summary>
    public static bool IsFaultOfFile(Exception error) => error is IOException or InvalidDataException or UnauthorizedAccessException;

    public static InputException Unreadable(string file, Exception error) =>
        new(new Problem($"The file cannot be read, or is damaged. {error.Message.ReplaceLineEndings(" ")} Export or copy it again.") { File = file });

    /// <param name="name">A path as the spec gives it, or - for standard input.</param>
    /// <param name="key">The spec's key, for the message if there is no such file.</param>
    public IReadOnlyList<Sheet> Open(string name, string key)
    {
        var path = name == "-" ? "standard input" : Path.Combine(folder, name);
        if (name != "-" && !File.Exists(path))
            throw DataSettings.Refuse(key, name, Directory.Exists(path) ? $"'{path}' is a folder. Name a file." : $"There is no file '{path}'. A path in a spec is relative to the spec.");
        try
        {
            return Unwrap(path, name, null, Rereadable(name == "-" ? input ?? Console.OpenStandardInput() : OpenShared(path), path), 0);
        }
        catch (Exception error) when (IsFaultOfFile(error))
        {
            throw Unreadable(path, error);
        }
    }

    public void Dispose() => opened.ForEach(resource => resource.Dispose());

    // A spreadsheet program may hold the file open.
    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    private List<Sheet> Unwrap(string file, string innerName, string? sheetName, Func<Stream> open, int depth)
    {
        var magic = new byte[4];
        using (var stream = open())
            stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        return magic switch
        {
            _ when depth > MostWrappers => throw Refuse(file, "It is packed too many times over. Unpack it first."),
            [0x1f, 0x8b, ..] => Unwrap(file, Path.GetFileNameWithoutExtension(innerName), sheetName, () => new GZipStream(open(), CompressionMode.Decompress), depth + 1),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6] => UnwrapZip(file, Seekable(open, file), depth),
            [0xd0, 0xcf, 0x11, 0xe0] => Workbook.Sheets(file, Seekable(open, file)),
            _ when innerName.EndsWith(".inp", StringComparison.OrdinalIgnoreCase) => [MarkInput.Open(file, sheetName, new(file, open, settings, notes), settings)],
            _ => [TextSheet(file, sheetName, new(file, open, settings, notes))],
        };
    }

    private Sheet TextSheet(string file, string? name, TextFile text) =>
        MarkInput.Resembles(text.Opening) ? MarkInput.Open(file, name, text, settings) : DelimitedText.Open(file, name, text, settings);

    private List<Sheet> UnwrapZip(string file, Func<Stream> open, int depth)
    {
        var zip = Keep(new ZipArchive(open()));
        if (zip.GetEntry("[Content_Types].xml") is not null)
            return zip.Entries.Sum(entry => (double)entry.Length) <= MostWorkbookBytes ? Workbook.Sheets(file, open) : throw TooLarge(file);
        if (zip.GetEntry("mimetype") is not null)
            throw Refuse(file, "This is an OpenDocument file. Save it as .xlsx or .csv.");
        var entries = zip.Entries.Where(entry => entry.Name.Length > 0 && entry.Name[0] != '.' && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal)
            && Path.GetExtension(entry.Name).ToUpperInvariant() is not (".PDF" or ".MD" or ".DOCX" or ".DOC" or ".PNG" or ".JPG")).ToList();
        if (entries.Count is 0 or > MostEntries)
            throw Refuse(file, $"The zip must hold from 1 to {MostEntries:N0} data files. Unpack it, and name the one to read.");
        return [.. entries.SelectMany(entry => Unwrap(file, entry.Name, entries.Count > 1 ? Path.GetFileNameWithoutExtension(entry.Name) : null, entry.Open, depth + 1))];
    }

    private Func<Stream> Seekable(Func<Stream> open, string file)
    {
        var stream = open();
        if (!stream.CanSeek)
            return Rereadable(stream, file, MostWorkbookBytes);
        using (stream)
            return stream.Length <= MostWorkbookBytes ? open : throw TooLarge(file);
    }

    /// <summary>A way to read the stream from its start many times. A pipe is copied, to memory or to a private file that is removed at the end.</summary>
    private Func<Stream> Rereadable(Stream stream, string file, long most = long.MaxValue)
    {
        const int MostInMemory = 16 << 20;
        Keep(stream);
        if (stream is FileStream { CanSeek: true } plain)
            return () => OpenShared(plain.Name);

        var (buffer, total) = (new byte[1 << 16], 0L);
        Stream copy = new MemoryStream();
        for (int length; (length = stream.Read(buffer)) > 0; copy.Write(buffer, 0, length))
        {
            cancellation.ThrowIfCancellationRequested();
            if ((total += length) > most)
                throw TooLarge(file);
            if (total > MostInMemory && copy is MemoryStream small)
                small.WriteTo(copy = Keep(new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 1 << 16, FileOptions.DeleteOnClose)));
        }
        copy.Flush();
        return copy is MemoryStream memory ? () => new MemoryStream(memory.GetBuffer(), 0, (int)total, writable: false) : () => OpenShared(((FileStream)copy).Name);
    }

    private T Keep<T>(T resource) where T : IDisposable
    {
        opened.Add(resource);
        return resource;
    }

    private static InputException TooLarge(string file) => Refuse(file, "A workbook may take up to 2 GB unpacked. Save it as .csv, which has no limit.");

    private static InputException Refuse(string file, string message) => new(new Problem(message) { File = file });
}
