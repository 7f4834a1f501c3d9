using MseFramework.Data;

namespace MseFramework.Planning;

/// <summary>Applies <c>merge-to</c>: merges the two smallest lists, again and again.</summary>
internal sealed class SmallLists
{
    private const int MostInName = 3;

    private readonly Dataset whole;
    private readonly List<ListSet> groups;

    private SmallLists(Dataset whole, int most, ListSet keptApart)
    {
        this.whole = whole;
        var sized = whole.AllLists.Except(keptApart).Members().Select(list => Sized(ListSet.Of(list))).ToList();
        while (sized.Count > Math.Max(1, most - keptApart.Count))
        {
            sized = [.. sized.OrderBy(group => group.Size)];
            sized = [Sized(sized[0].Lists | sized[1].Lists), .. sized.Skip(2)];
        }
        groups = [.. sized.Select(group => group.Lists).Concat(keptApart.Members().Select(list => ListSet.Of(list)))
            .OrderBy(group => group.Members().First())];

        (ListSet Lists, double Size) Sized(ListSet lists) =>
            (lists, whole.Counts.Where((_, i) => whole.Cells[i].On.Overlaps(lists)).Sum());
    }

    public Notice Notice => new("lists-joined", $"The smallest lists were merged until {groups.Count} remained",
        $"These count as one list each: {string.Join(", ", Merged.Select(group => whole.NameOf(group, "+")))}.");

    private IEnumerable<ListSet> Merged => groups.Where(group => group.Count > 1);

    /// <summary>Where some overlaps or counts are unknown, so is the union of two lists.</summary>
    public static bool CanMerge(Dataset data) => (data.Features() & DatasetShape.Unknowns) == 0 && !data.HasRanges();

    /// <returns>Null if there is nothing to merge, or no way to.</returns>
    public static SmallLists? Of(Analysis analysis, Dataset data)
    {
        if (analysis.MergeTo is not { } most || data.Lists.Length <= most || !CanMerge(data))
            return null;
        // An option that names a list speaks of that list alone.
        var named = analysis.Use.ListNames().Select(option => option.Name.Text).Where(data.Lists.Contains);
        var merging = new SmallLists(data, most, data.ListsNamed([.. named]));
        return merging.Merged.Any() ? merging : null;
    }

    /// <summary>The same merging, for any version of the data.</summary>
    public Dataset Apply(Dataset data)
    {
        var rows = data.Rows().Select(row => KeyValuePair.Create(row.Key with { On = Touched(row.Key.On) }, row.Value));
        return new(groups.Select(NameOf), rows, data.Factors, data.Strata, data.Tags);
    }

    private ListSet Touched(ListSet lists)
    {
        var mask = 0UL;
        for (var group = 0; group < groups.Count; group++)
            mask |= groups[group].Overlaps(lists) ? 1UL << group : 0;
        return new(mask);
    }

    private string NameOf(ListSet group)
    {
        var name = group.Count <= MostInName
            ? whole.NameOf(group, "+")
            : $"{whole.Lists[group.Members().First()]}+{group.Count - 1} more";
        return group.Count > 1 && whole.Lists.Contains(name) ? $"{name} (merged)" : name;
    }
}
