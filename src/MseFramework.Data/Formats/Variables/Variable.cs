namespace MseFramework.Data.Formats;

/// <summary>A column of a format that keeps its names apart from its rows, as Stata, SPSS and Parquet do.</summary>
internal sealed record Variable(string Name)
{
    /// <summary>The cell for a missing value that has a code of its own, which a blank among ticks has not.</summary>
    public const string CodedMissing = "N/A";

    /// <summary>What the file says that it holds; empty if it says nothing.</summary>
    public string Label { get; init; } = "";

    /// <summary>The label of each code that has one.</summary>
    public IReadOnlyDictionary<string, string> ValueLabels { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether the file weights its rows by it.</summary>
    public bool IsWeight { get; init; }
}
