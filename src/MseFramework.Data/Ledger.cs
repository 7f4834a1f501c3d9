namespace MseFramework.Data;

/// <summary>Accounts for every row that is read, and gathers the rows that are refused.</summary>
internal sealed class Ledger
{
    private const int MostProblems = 10;

    private readonly List<string> remarks = [], tallies = [];
    private readonly List<Problem> problems = [];
    private readonly SortedDictionary<string, long> merged = new(StringComparer.Ordinal), dropped = new(StringComparer.Ordinal);

    public long Kept { get; set; }

    public long Filtered { get; set; }

    public IReadOnlyList<string> Spare { get; set; } = [];

    /// <summary>Null for inline counts, which have no rows.</summary>
    public RowCounts? Counts =>
        new RowCounts(Kept, merged.Values.Sum(), Filtered, dropped.Values.Sum()) is { Read: > 0 } counts ? counts : null;

    public void Note(string remark)
    {
        if (!remarks.Contains(remark))
            remarks.Add(remark);
    }

    /// <summary>A note on how many rows or people there were of some kind. It names nothing, so any number in it is a count.</summary>
    public void NoteCount(string remark) => tallies.Add(remark);

    public void Merge(string reason) => merged[reason] = merged.GetValueOrDefault(reason) + 1;

    public void Drop(string reason) => dropped[reason] = dropped.GetValueOrDefault(reason) + 1;

    /// <exception cref="InputException">Enough rows have been refused that more would not help.</exception>
    public void Refuse(Problem problem)
    {
        problems.Add(problem);
        if (problems.Count == MostProblems)
        {
            var stop = problem with { Message = "Reading stopped here; later rows may have the same faults." };
            throw new InputException([.. problems, stop]);
        }
    }

    public void ThrowIfRefused()
    {
        if (problems.Count > 0)
            throw new InputException(problems);
    }

    public IReadOnlyList<string> Notes() => [.. remarks, .. CountNotes()];

    public IReadOnlyList<string> CountNotes() => Counts is not { } rows ? tallies : [.. tallies,
        $"{Wording.Count(rows.Read, "row")} read: {rows.Kept:N0} kept, {rows.Merged:N0} merged{Reasons(merged)}, " +
        $"{rows.Filtered:N0} filtered, {rows.Dropped:N0} dropped{Reasons(dropped)}."];

    private static string Reasons(SortedDictionary<string, long> counts) => counts.Count switch
    {
        0 => "",
        1 => $" ({counts.Keys.Single()})",
        _ => $" ({string.Join("; ", counts.Select(reason => $"{reason.Key}: {reason.Value:N0}"))})",
    };
}
