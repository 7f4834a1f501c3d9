namespace MseFramework.Plugins.Classical;

/// <summary>What the classical formulas share.</summary>
internal static class Frequencies
{
    public static NoEstimate NoOverlap { get; } = new(
        "Nobody is on more than one list, so nothing bounds the total. " +
        "Check how the records were matched, or add a list that overlaps these.")
    { Diverged = true };

    public static NotApplicable? NeedsLists(Dataset data, int least) => data.Lists.Length < least
        ? new($"It needs at least {least} lists, and the data have {data.Lists.Length}.")
        : null;

    public static Model Independence(Dataset data) =>
        Model.Of(data.AllLists.Members().Select(list => new Term(ListSet.Of(list))));
}
