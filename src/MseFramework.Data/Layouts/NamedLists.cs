namespace MseFramework.Data.Layouts;

/// <summary>The lists that texts such as A&amp;B mention, narrowed by <c>lists</c>.</summary>
internal sealed class NamedLists
{
    private readonly List<string> lists;

    public NamedLists(IEnumerable<string> texts, DataSettings settings)
    {
        var (all, alone) = (new List<string>(), texts.Select(Split).Where(names => names.Length == 1).Select(names => names[0]).ToHashSet());
        foreach (var name in texts.SelectMany(Split).Where(name => !all.Contains(name)))
        {
            if (name.ToUpperInvariant().Split(' ') is ["ALL" or "BOTH"] or ["ALL", "THREE" or "FOUR" or "FIVE" or "LISTS" or "SOURCES"] or [_, .., "ONLY"] or ["ONLY", _, ..]
                || name.Split(" and ").All(part => part != name && alone.Contains(part)))
            {
                throw DataSettings.Refuse("", name, $"{Wording.Quote(name)} reads like a description and not a list's name. Name the lists alone, joined by &, as in A or A&B.");
            }
            if (!alone.Contains(name) && alone.FirstOrDefault(other => Names.AreNearlyAlike(name, other)) is { } meant)
                throw DataSettings.Refuse("", name, $"{Wording.Quote(name)} stands only in overlaps, and may be a slip for {Wording.Quote(meant)}. Correct it, or give it a count of its own, even 0.");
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
