using System.ComponentModel;

namespace MseFramework.Data;

/// <summary>The <c>data</c> section of a spec.</summary>
internal sealed record DataSettings
{
    [Description("A table of counts, or of one row a person. The path is relative to the spec.")]
    public string? File { get; init; }

    [Description("Inline counts of the people on exactly these lists, such as {A: 40, B: 30, A&B: 6}.")]
    public IReadOnlyDictionary<string, string>? Counts { get; init; }

    [Description("The columns that are lists. By default every on/off column is one.")]
    public IReadOnlyList<string>? Lists { get; init; }

    [Description("The column of counts.")]
    public string? Count { get; init; }

    [Description("Lists to join into one, such as {police: [PF, NCA]}.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Merge { get; init; }
}
