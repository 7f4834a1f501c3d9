namespace MseFramework.Data.Layouts;

/// <summary>Counts written in the spec itself.</summary>
internal static class InlineLayout
{
    public static void Read(DataSettings settings, Tabulator tally)
    {
        var (key, given) = settings.Counts is { } counts ? ("counts", counts) : ("overlaps", settings.Overlaps!);
        var all = new NamedLists(given.Keys, new());
        var (cells, problems) = (new Dictionary<ulong, Entry>(), new List<Problem>());
        foreach (var (name, text) in given)
        {
            var (lists, count) = (all.Parse(name), Numbers.Parse(text, text.Contains(',') ? DecimalMark.Point : settings.Decimal));
            var fault = FaultOf(name, lists, text, count);
            if (fault is null && !cells.TryAdd(lists.Mask, new(name, lists, count!.Value)))
                fault = $"{Wording.Quote(name)} is the same cell as {Wording.Quote(cells[lists.Mask].Name)}. Keep one.";
            if (fault is not null)
                problems.Add(new(fault) { Setting = (key, name) });
        }
        if (problems.Count > 0)
            throw new InputException(problems);

        var picked = new NamedLists(given.Keys, settings);
        tally.Lists = picked.Lists;
        var stratum = tally.StratumOf([]);
        foreach (var (name, _, count) in settings.Counts is null ? Exactly([.. cells.Values], all) : [.. cells.Values])
        {
            if (picked.Parse(name) is { IsEmpty: false } on)
                tally.Add(new(on, stratum), count);
        }
    }

    private static string? FaultOf(string name, ListSet lists, string text, double? count)
    {
        if (lists.IsEmpty || lists.Count != name.Split('&').Length)
            return $"{Wording.Quote(name)} must name different lists, joined by &.";
        // Inline counts have no columns to choose from.
        var reason = Numbers.FaultOfCount(text, count)?.Replace(", or name another column with 'count'", "", StringComparison.Ordinal);
        return reason is null ? null : $"The count {Wording.Quote(text)} of {Wording.Quote(name)} {reason}";
    }

    /// <summary>
    /// Turns "on at least these lists" into "on exactly these", from the largest sets down. An overlap that is not given is empty.
    /// </summary>
    private static List<Entry> Exactly(List<Entry> overlaps, NamedLists names)
    {
        var (exact, given) = (new List<Entry>(), overlaps.Select(overlap => overlap.Lists.Mask).ToHashSet());
        foreach (var overlap in overlaps.OrderByDescending(overlap => overlap.Lists.Count))
        {
            foreach (var part in overlap.Lists.Members().Select(list => overlap.Lists.Except(ListSet.Of(list))))
            {
                if (!part.IsEmpty && overlap.Count > 0 && !given.Contains(part.Mask))
                {
                    var missing = string.Join('&', part.Members().Select(list => names.Lists[list]));
                    throw DataSettings.Refuse("overlaps", overlap.Name,
                        $"{Wording.Quote(overlap.Name)} is given but {Wording.Quote(missing)} is not, " +
                        "and it must hold at least as many. Add it.");
                }
            }
            var within = exact.FindAll(other => other.Lists.Includes(overlap.Lists) && other.Count > 0);
            var shared = within.Sum(other => other.Count);
            if (shared > overlap.Count)
            {
                throw DataSettings.Refuse("overlaps", overlap.Name,
                    $"{Wording.Quote(overlap.Name)} has {overlap.Count:N0} people, " +
                    $"but its overlaps ({Wording.Some(within.ConvertAll(other => other.Name), 6)}) need {shared:N0}. " +
                    "Correct them, or use 'counts' if each number is of people on exactly those lists.");
            }
            exact.Add(overlap with { Count = overlap.Count - shared });
        }
        return exact;
    }

    private sealed record Entry(string Name, ListSet Lists, double Count);
}
