using MseFramework.Data.Formats;
using MseFramework.Data.Tables;
using MseFramework.Data.Versions;

namespace MseFramework.Data;

/// <summary>
/// Reads each linkage or imputation as if it were a file of its own, so that every layout and check serves it.
/// Only the counts of the earlier ones are held meanwhile.
/// </summary>
/// <param name="files">Opens the files, and stands a version's part in for the whole.</param>
/// <param name="settings">The spec's <c>data</c>, with <c>imputation</c>.</param>
/// <param name="readOne">Reads data that have no versions.</param>
/// <param name="cancellation">Stops a long read.</param>
internal sealed class VersionReader(
    FileOpener files, DataSettings settings, Func<DataSettings, LoadedData> readOne, CancellationToken cancellation)
{
    private const long LeastWorthCollecting = 32 << 20;

    private readonly ReadingLog log = new();
    private readonly VersionSet set = new();
    private readonly List<Doubt> doubts = [];
    private long bytesKept = GC.GetTotalMemory(forceFullCollection: false);

    /// <exception cref="InputException">The settings or some version were refused.</exception>
    public LoadedData Read()
    {
        var finder = new VersionSources(files, settings, log, cancellation);
        var sources = finder.Find();
        var common = settings with
        {
            Imputation = null,
            Sheet = finder.AreSheets ? null : settings.Sheet,
            Where = settings.Where?.Where(filter => !IsOfVersions(filter.Key)).ToDictionary(),
            // Records are linked within a version in any case.
            Id = settings.Id?.Where(id => !IsOfVersions(id)).ToList(),
        };
        LoadedData? all = null;
        foreach (var name in Wanted(sources))
        {
            var one = ReadVersion(name, sources, common);
            Gather(name, one, isFirst: all is null);
            all = all is null ? one : Joined(all, one);
            CollectGarbage();
        }
        set.Describe(finder.Kind, log);
        return all! with
        {
            Versions = set.Versions.Count > 1
                ? [.. set.Versions.Select(one => new DataVersion(one.Name, one.Data))]
                : [],
            Notes = Notes(all),
            Doubts = [.. log.Doubts.Union(doubts)],
            Settings = AsGiven(all.Settings),
        };
    }

    /// <summary>Left to itself, the runtime lets the workings of many versions pile up.</summary>
    private void CollectGarbage()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) - bytesKept < Math.Max(LeastWorthCollecting, bytesKept))
            return;
        GC.Collect();
        bytesKept = GC.GetTotalMemory(forceFullCollection: false);
    }

    private bool IsOfVersions(string column) => Folding.Comparer.Equals(column, settings.Imputation);

    /// <summary>The versions that <c>where</c> keeps, found by filtering a table of their names.</summary>
    private List<string> Wanted(List<VersionSource> sources)
    {
        var names = VersionNames.InOrder(sources.SelectMany(source => source.Names).Distinct(Folding.Comparer));
        if (settings.Where?.Where(filter => IsOfVersions(filter.Key)).ToDictionary() is not { Count: > 0 } filters)
        {
            var hasOriginal = names is ["0", _, ..] && VersionNames.StartsWithOriginal(settings.Imputation!);
            return hasOriginal ? throw OriginalAmongVersions() : names;
        }
        var sheet = new Sheet(sources[0].Path, null, () => names.Select(name => new RawRow(2, [name, "0"])))
        {
            Header = (1, [settings.Imputation!, "row"], 0),
        };
        var table = Table.Of([sheet], new() { Where = filters }, new(), cancellation);
        var own = new ReadingLog();
        var kept = table.Rows(own).Select(row => row.Cells[0]).ToList();
        if (own.IdleExclusions.Count > 0)
            throw new InputException(own.IdleExclusions);
        if (kept.Count == 0)
            throw DataSettings.Refuse("where", null, $"'where' keeps none of the versions {Wording.Some(names, 10)}.");
        log.Note("versions-chosen", $"'where' keeps {kept.Count} of the {Wording.Count(names.Count, "version")}.");
        return kept;
    }

    private InputException OriginalAmongVersions()
    {
        var where = settings.Where?.ToDictionary() ?? [];
        where[settings.Imputation!] = new() { Not = ["0"] };
        return DataSettings.Refuse("imputation", null,
            $"In column {Wording.Quote(settings.Imputation!)}, 0 marks the data before imputation, which are no " +
            "version to pool. Leave them out with 'where'.",
            new Cure("version 0 is the original", ("where", where)) { IsLikely = true });
    }

    private LoadedData ReadVersion(string name, List<VersionSource> sources, DataSettings common)
    {
        var parts = sources.Where(source => source.Sheets.Count > 0);
        files.StandIns = parts.ToDictionary(source => source.Path, source => source.Sheets[name]);
        try
        {
            return readOne(common with
            {
                File = common.File is null ? null : PathOf(common.File),
                Files = common.Files?.ToDictionary(list => list.Key, list => PathOf(list.Value)),
            });
        }
        catch (InputException refusal) when (set.Versions.Count > 0)
        {
            // A fault with a line shows its version by that.
            throw new InputException([.. refusal.Problems.Select(problem => problem.Line > 0
                ? problem
                : problem with { Message = $"In version {Wording.Quote(name)}: {problem.Message}" })]);
        }
        finally
        {
            files.StandIns = [];
        }

        string PathOf(string path) => sources.Find(source => source.Path == path)!.Files.GetValueOrDefault(name, path);
    }

    /// <summary>Keeps the counts, and the doubts of any kind that no earlier version raised.</summary>
    private void Gather(string name, LoadedData one, bool isFirst)
    {
        set.Add(name, one.Dataset);
        var known = doubts.Select(doubt => (doubt.Notice.Code, doubt.Factor)).ToHashSet();
        foreach (var (notice, factor) in one.Doubts.Where(doubt => !known.Contains((doubt.Notice.Code, doubt.Factor))))
        {
            var placed = new Notice(notice.Code, $"In version {Wording.Quote(name)}: {notice.Summary}", notice.Advice);
            doubts.Add(new(isFirst ? notice : placed, factor));
        }
    }

    /// <summary>The first version's reading, with what any later one makes unsafe to take for granted.</summary>
    private static LoadedData Joined(LoadedData all, LoadedData one) => all with
    {
        IncompleteFactors = all.IncompleteFactors.Union(one.IncompleteFactors).ToHashSet(),
        CopyingFactors = all.CopyingFactors.Union(one.CopyingFactors).ToHashSet(),
        IdleExclusions = [.. all.IdleExclusions.IntersectBy(one.IdleExclusions.Select(SettingOf), SettingOf)],
        Settings = all.Settings with
        {
            Lists = one.Settings.Lists is null ? null : all.Settings.Lists,
            Count = (one.Settings.Count ?? []).SequenceEqual(all.Settings.Count ?? []) ? all.Settings.Count : null,
        },
    };

    private static (string, string?)? SettingOf(Problem problem) => problem.Setting;

    private List<Notice> Notes(LoadedData first)
    {
        var isLeading = log.Notes.ToLookup(note => note.Code is "versions" or "one-version");
        var told = log.Notes.Select(note => note.Code).ToHashSet();
        return [.. isLeading[true], .. isLeading[false], .. first.Notes.Where(note => !told.Contains(note.Code))];
    }

    private DataSettings AsGiven(DataSettings found) => found with
    {
        File = settings.File,
        Files = settings.Files,
        Sheet = settings.Sheet,
        Where = settings.Where,
        Imputation = settings.Imputation,
    };
}
