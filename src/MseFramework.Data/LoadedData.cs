namespace MseFramework.Data;

/// <summary>A dataset with the account of how it was read.</summary>
/// <param name="Dataset">The counts.</param>
/// <param name="Notes">
/// Sentences on every choice that the reader made. They hold no path and no cell of the file but names of lists and strata.
/// </param>
internal sealed record LoadedData(Dataset Dataset, IReadOnlyList<string> Notes)
{
    /// <summary>Those of the notes whose numbers count rows or people.</summary>
    public IReadOnlyList<string> CountNotes { get; init; } = [];

    public RowCounts? Rows { get; init; }

    /// <summary>The settings with what the reader found out written in.</summary>
    public DataSettings Settings { get; init; } = new();

    /// <summary>Columns that nothing uses, and whose few values could be strata.</summary>
    public IReadOnlyList<string> Spare { get; init; } = [];

    /// <summary>Where each cell first stood, for messages.</summary>
    public IReadOnlyDictionary<Cell, Place> Origins { get; init; } = new Dictionary<Cell, Place>();
}

/// <summary>What became of the rows below the header: read = kept + merged + filtered + dropped.</summary>
internal sealed record RowCounts(long Kept, long Merged, long Filtered, long Dropped)
{
    public long Read => Kept + Merged + Filtered + Dropped;
}
