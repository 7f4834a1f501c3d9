using MseFramework.Data.Formats;
using MseFramework.Data.Tables;

namespace MseFramework.Data.Versions;

/// <summary>Finds the versions that <c>imputation</c> names: in a column, in a glob's files, or in sheets.</summary>
internal sealed class VersionSources(
    FileOpener files, DataSettings settings, ReadingLog log, CancellationToken cancellation)
{
    private readonly string name = settings.Imputation!;
    private readonly string key = settings.File is null ? "files" : "file";
    private readonly List<string> paths = settings.File is { } file ? [file] : [.. settings.Files!.Values.Distinct()];
    private readonly List<string> columns = [];

    /// <summary>What tells the versions apart, in words.</summary>
    public string Kind { get; private set; } = "";

    /// <summary>Whether the versions are sheets, so that <c>sheet</c> chooses among them.</summary>
    public bool AreSheets { get; private set; }

    /// <exception cref="InputException">There are none, or some list lacks one.</exception>
    public List<VersionSource> Find()
    {
        var sources = paths.ConvertAll(path => new VersionSource(path));
        if (name == DataSettings.EachFile && paths.Exists(FileGlob.IsPattern))
            sources.ForEach(Expand);
        else
            sources.ForEach(Split);
        var names = sources.SelectMany(source => source.Names).Distinct(Folding.Comparer).ToList();
        if (names.Count == 0)
            throw NoVersions();
        VersionSet.RefuseTooMany(names.Count);
        foreach (var source in sources)
            Check(source, names);
        return sources;
    }

    private void Check(VersionSource source, List<string> names)
    {
        if (!source.Names.Any())
        {
            foreach (var list in settings.Files!.Where(list => list.Value == source.Path))
                log.Note("shared-by-versions", $"The list {list.Key} has no versions, and is the same in all.");
        }
        else if (VersionNames.InOrder(names.Except(source.Names, Folding.Comparer)) is [var lacking, ..])
        {
            throw DataSettings.Refuse(key, source.Path,
                $"'{source.Path}' has no version {Wording.Quote(lacking)}, which other lists have. " +
                "Add it, or take it out of the others.");
        }
    }

    private void Expand(VersionSource source)
    {
        Kind = "one for each file";
        if (!FileGlob.IsPattern(source.Path))
            return;
        var found = files.Matching(source.Path);
        if (found.Count == 0)
        {
            throw DataSettings.Refuse(key, source.Path,
                $"No file matches '{source.Path}'. A path in a spec is relative to the spec.");
        }
        foreach (var file in found)
        {
            // The files of several lists are paired by what their wildcards stand for.
            var version = settings.Files is null ? file.Name : file.Varying;
            if (!source.Files.TryAdd(version, file.Path))
            {
                throw DataSettings.Refuse(key, source.Path,
                    $"Two files would both be the version {Wording.Quote(version)}. Rename one, or narrow the glob.");
            }
        }
    }

    private void Split(VersionSource source)
    {
        var sheets = files.Open(source.Path, key, settings, log);
        var maySplitBySheet = name is DataSettings.SheetColumn or DataSettings.EachFile && sheets[0].Name is not null;
        var choosing = maySplitBySheet ? settings with { Strata = [DataSettings.SheetColumn] } : OfSheetsAsLists();
        var headers = SheetChoice.Of(sheets, choosing, log);
        columns.AddRange(headers.SelectMany(header => header.Names).Where(column => column.Length > 0));
        var hasColumn = headers.Count == 1 && Names.Find(headers[0].Names, name) >= 0;
        if (!maySplitBySheet || hasColumn)
        {
            new VersionColumn(settings, files.Spool, log, cancellation).Split(headers, source);
            Kind = source.Names.Any() ? $"told apart by column {Wording.Quote(name)}" : Kind;
        }
        else if (headers.Count > 1 || settings.Files is null)
        {
            Kind = "one for each sheet";
            AreSheets = true;
            headers.ForEach(header => AddSheet(source, header));
        }
    }

    private static void AddSheet(VersionSource source, Header header)
    {
        if (!source.Sheets.TryAdd(header.Sheet.Name!, [header.Settled()]))
            throw header.Place.Refuse("Another sheet has the same name but for its spelling. Rename one.");
    }

    private DataSettings OfSheetsAsLists() => settings is { File: not null, Id: not null, Source: null }
        ? settings with { Source = DataSettings.SheetColumn }
        : settings;

    private InputException NoVersions() => DataSettings.Refuse("imputation", null, name switch
    {
        DataSettings.EachFile =>
            "'imputation: file' takes each file for a version, so it needs a glob such as 'linkage-*.csv', in quotes.",
        DataSettings.SheetColumn =>
            "'imputation: sheet' takes each sheet for a version, so it needs a workbook or a zip with several.",
        _ => $"There is no column {Wording.Quote(name)} to tell the versions apart. " +
            Wording.Suggest(name, columns.Distinct()),
    });
}
