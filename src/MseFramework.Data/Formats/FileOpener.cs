using System.IO.Compression;

namespace MseFramework.Data.Formats;

/// <summary>
/// Finds the sheets inside a file, by its bytes and not its name. It only ever reads the user's files.
/// </summary>
/// <param name="folder">What paths are relative to.</param>
/// <param name="input">Stands in for standard input.</param>
/// <param name="cancellation">Stops a long read.</param>
internal sealed class FileOpener(string folder, Stream? input, CancellationToken cancellation) : IDisposable
{
    private const int MostWrappers = 3;
    private const int MostEntries = 1000;

    private readonly StreamCopies copies = new(cancellation);
    private readonly List<ZipArchive> zips = [];

    // What was slow to read, for a file that is opened again with other settings.
    private readonly Dictionary<Func<Stream>, Func<Content, List<Sheet>>> spooled = [];

    // A pipe can be opened only once.
    private readonly Dictionary<string, Func<Stream>> opened = [];

    /// <summary>The sheets to give for some paths, in place of all that their files hold.</summary>
    public Dictionary<string, List<Sheet>> StandIns { get; set; } = [];

    public Spool Spool { get; } = new();

    public List<FileGlob> Matching(string pattern) => FileGlob.Find(folder, pattern);

    /// <param name="name">A path as the spec gives it, or - for standard input.</param>
    /// <param name="key">The spec's key, for the message if there is no such file.</param>
    /// <param name="settings">What the spec says of the format.</param>
    /// <param name="log">Hears how the bytes were read.</param>
    public IReadOnlyList<Sheet> Open(string name, string key, DataSettings settings, ReadingLog log)
    {
        if (StandIns.TryGetValue(name, out var standIns))
            return standIns;
        var path = name == "-" ? "standard input" : Path.Combine(folder, name);
        if (key is "file" or "files" && FileGlob.IsPattern(name) && !File.Exists(path) && Matching(name).Count > 0)
        {
            throw DataSettings.Refuse(key, name,
                $"'{path}' is a glob. Name one file, " +
                "or set 'imputation: file' if each is a version of the same people.",
                new Cure("each file is a linkage or an imputation", ("imputation", DataSettings.EachFile))
                { IsLikely = settings.Imputation is null });
        }
        if (name != "-" && !File.Exists(path))
        {
            throw DataSettings.Refuse(key, name, Directory.Exists(path)
                ? $"'{path}' is a folder. Name a file."
                : $"There is no file '{path}'. A path in a spec is relative to the spec.");
        }
        try
        {
            if (!opened.TryGetValue(name, out var open))
            {
                var stream = name == "-" ? input ?? Console.OpenStandardInput() : StreamCopies.OpenShared(path);
                open = copies.Rereadable(stream)!;
                opened[name] = open;
            }
            return Unwrap(new(path, name, open, settings, log), 0);
        }
        catch (Exception error) when (FileFaults.Includes(error))
        {
            throw FileFaults.Unreadable(path, error);
        }
    }

    public void Dispose()
    {
        zips.ForEach(zip => zip.Dispose());
        copies.Dispose();
        Spool.Dispose();
    }

    private List<Sheet> Unwrap(Content content, int depth)
    {
        if (depth > MostWrappers)
            throw FileFaults.Refuse(content.File, "It is packed too many times over. Unpack it first.");
        if (spooled.TryGetValue(content.Open, out var again))
            return again(content);
        var opening = OpeningOf(content.Open);
        return opening switch
        {
            [0x1f, 0x8b, ..] => UnwrapGzip(content, depth),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => UnwrapZip(content, depth),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => BinaryWorkbook.Sheets(AsWorkbook(content)),
            _ when StataFile.Resembles(opening) => [StataFile.Open(Seekable(content))],
            _ when SpssFile.Resembles(opening) => [SpssFile.Open(Seekable(content))],
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 32, ..] => Parquet(content),
            _ when ForeignFiles.Advice(opening, content.File) is { } advice =>
                throw FileFaults.Refuse(content.File, advice),
            _ => [TextSheet(content)],
        };
    }

    private static byte[] OpeningOf(Func<Stream> open)
    {
        using var stream = open();
        var opening = new byte[64];
        return opening[..stream.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false)];
    }

    private List<Sheet> Remember(Content content, Func<Content, List<Sheet>> sheets) =>
        (spooled[content.Open] = sheets)(content);

    private List<Sheet> Parquet(Content content)
    {
        var file = ParquetFile.Read(Seekable(content), Spool, cancellation);
        return Remember(content, again => [file.ToSheet(again)]);
    }

    private static Sheet TextSheet(Content content)
    {
        var text = new TextFile(content);
        var isMark = content.Name.EndsWith(".inp", StringComparison.OrdinalIgnoreCase)
            || MarkInput.Resembles(text.Opening);
        return isMark ? MarkInput.Open(content, text) : DelimitedText.Open(content, text);
    }

    private List<Sheet> UnwrapGzip(Content content, int depth)
    {
        Archives.VerifyGzip(content.Open(), cancellation);
        return Unwrap(content with { Name = Path.GetFileNameWithoutExtension(content.Name), Open = Gunzip }, depth + 1);

        Stream Gunzip() => new GZipStream(content.Open(), CompressionMode.Decompress);
    }

    private List<Sheet> UnwrapZip(Content content, int depth)
    {
        var seekable = AsWorkbook(content);
        var zip = new ZipArchive(seekable.Open());
        zips.Add(zip);
        if (ZippedWorkbook.Is(zip))
        {
            // A binary workbook has a note to give at each reading.
            return ZippedWorkbook.Sheets(content, zip, Spool, cancellation) is { } own
                ? Remember(content, _ => own)
                : BinaryWorkbook.Sheets(seekable);
        }
        var entries = zip.Entries.Where(MayHoldData).ToList();
        if (entries.Count is 0 or > MostEntries)
        {
            throw FileFaults.Refuse(content.File,
                $"The zip must hold from 1 to {MostEntries:N0} data files. Unpack it, and name the one to read.");
        }
        entries.ForEach(entry => Archives.Verify(entry, cancellation));
        var sheets = entries.ConvertAll(entry =>
            Unwrap(content with { Name = entry.Name, Open = entry.Open }, depth + 1));
        return sheets is [var only] ? only : ZipNames.Apply(entries.ConvertAll(entry => entry.FullName), sheets);
    }

    private static bool MayHoldData(ZipArchiveEntry entry) =>
        entry.Name is [not '.', ..]
        && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal)
        && Path.GetExtension(entry.Name).ToUpperInvariant()
            is not (".PDF" or ".MD" or ".DOCX" or ".DOC" or ".PNG" or ".JPG");

    private Content Seekable(Content content) => content with { Open = copies.Seekable(content.Open, long.MaxValue)! };

    private Content AsWorkbook(Content content) => content with
    {
        Open = copies.Seekable(content.Open, ZippedWorkbook.MostBytes) ?? throw ZippedWorkbook.TooLarge(content),
    };
}
