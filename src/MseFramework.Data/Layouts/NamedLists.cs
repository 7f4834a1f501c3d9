namespace MseFramework.Data.Layouts;

/// <summary>The lists that texts such as A&amp;B mention, narrowed by <c>lists</c>.</summary>
internal sealed class NamedLists
{
    private readonly List<string> lists;

    public NamedLists(IEnumerable<string> texts, DataSettings settings)
    {
        var all = new List<string>();
        foreach (var name in texts.SelectMany(Split).Where(name => !all.Contains(name)))
        {
            if (all.Find(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } twin)
                throw DataSettings.Refuse("", name, $"The lists {Wording.Quote(twin)} and {Wording.Quote(name)} differ only in letter case. Spell each list one way.");
            all.Add(all.Count < 10 * ListSet.Capacity ? name : throw Tabulator.TooManyLists(""));
        }
        lists = ListMerger.SourcesOf(settings) is { } wanted ? Names.Pick(all, wanted, "lists", "list").ConvertAll(list => all[list]) : all;
        if (lists.Count > ListSet.Capacity)
            throw Tabulator.TooManyLists("");
    }

    public IReadOnlyList<string> Lists => lists;

    public static string[] Split(string text) => text.Split('&', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static bool MeansNone(string text) => text.ToUpperInvariant() is "" or "NONE" or "NO LIST" or "NEITHER";

    public ListSet Parse(string text) => ListSet.Of([.. Split(text).Select(name => lists.IndexOf(name)).Where(list => list >= 0)]);
}
