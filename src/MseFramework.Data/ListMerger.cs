namespace MseFramework.Data;

/// <summary>Applies <c>merge</c>: a person is on the merged list if they are on any of its members.</summary>
internal static class ListMerger
{
    /// <summary>The names and globs that <c>lists</c> picks from the file: a merged list stands for its members, which are always wanted.</summary>
    public static IReadOnlyList<string>? SourcesOf(DataSettings settings) => settings is { Lists: { } lists, Merge: { } merges }
        ? [.. lists.SelectMany(name => merges.GetValueOrDefault(name) ?? [name]).Concat(merges.Values.SelectMany(members => members)).Distinct()]
        : settings.Lists;

    public static LoadedData Apply(LoadedData loaded, DataSettings settings, Ledger ledger)
    {
        if (settings.Merge is not { Count: > 0 } merges)
            return loaded;
        var data = loaded.Dataset;
        var renamed = new string?[data.Lists.Length];
        foreach (var (name, wanted) in merges)
        {
            var members = Names.Pick(data.Lists, wanted, "merge", "list");
            var set = ListSet.Of([.. members]);
            if (members.Count == 0 || name.Trim().Length == 0)
                throw DataSettings.Refuse("merge", name, "Each entry of 'merge' needs a name and some lists, such as {police: [PF, NCA]}.");
            if (members.FirstOrDefault(list => renamed[list] is not null, -1) is >= 0 and var twice)
                throw DataSettings.Refuse("merge", name, $"{Wording.Quote(data.Lists[twice])} is merged into two lists. Keep it in one.");
            if (data.Cells.Any(cell => cell.Unknown.Overlaps(set) && !cell.Unknown.Includes(set) && cell.MissingTags == 0))
                throw DataSettings.Refuse("merge", name, $"The lists of {Wording.Quote(name)} are unknown ('.') in different rows, so their union is not known. Merge others.");
            members.ForEach(list => renamed[list] = name);
            ledger.Note($"Merged into {name}: {data.NameOf(set, ", ")}.");
        }
        if (data.Lists.Where((name, list) => renamed[list] is null && merges.ContainsKey(name)).FirstOrDefault() is { } clash)
            throw DataSettings.Refuse("merge", clash, $"There is already a list named {Wording.Quote(clash)}. Name it among the members, or choose another name.");

        var names = data.Lists.Select((name, list) => renamed[list] ?? name).ToList();
        var lists = names.Distinct().ToList();
        var origins = new Dictionary<Cell, Place>();
        foreach (var (cell, place) in loaded.Origins)
            origins.TryAdd(Move(cell), place);
        return loaded with
        {
            Dataset = new(lists, data.Cells.Select((cell, i) => KeyValuePair.Create(Move(cell), data.Counts[i])), data.Factors, data.Strata, data.Tags),
            Origins = origins,
        };

        Cell Move(Cell cell) => cell with { On = Map(cell.On), Unknown = Map(cell.Unknown).Except(Map(cell.On)) };

        ListSet Map(ListSet set) => ListSet.Of([.. set.Members().Select(list => lists.IndexOf(names[list]))]);
    }
}
