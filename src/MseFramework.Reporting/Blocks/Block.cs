using MseFramework.Reporting.Figures;

namespace MseFramework.Reporting.Blocks;

/// <summary>A report, from which every format is written. Its texts are masked, printable and free of markup.</summary>
internal sealed record Article(string Title, IReadOnlyList<Block> Blocks)
{
    /// <summary>What even a format that takes only some of the blocks must say; null if there is nothing.</summary>
    public string? Caveat { get; init; }
}

/// <param name="Kind">What the templates call it.</param>
internal abstract record Block(string Kind);

/// <param name="Level">From 2, since the title is 1.</param>
/// <param name="Text">The words.</param>
internal sealed record HeadingBlock(int Level, string Text) : Block("heading");

internal sealed record ParagraphBlock(string Text, bool IsLead) : Block("paragraph");

internal sealed record BulletsBlock(IReadOnlyList<string> Items, bool IsWarning) : Block("bullets");

internal sealed record FigureBlock(string Caption, Canvas Canvas, string File, string Svg) : Block("figure");

internal sealed record ReferencesBlock(IReadOnlyList<Reference> Works) : Block("references")
{
    public IReadOnlyList<string> Items => [.. Works.Select(Bibliography.InWords)];
}

/// <summary>Every row has a cell for each header.</summary>
internal sealed record TableBlock(
    string Caption, IReadOnlyList<Entry> Headers, IReadOnlyList<IReadOnlyList<Entry>> Rows) : Block("table");

/// <summary>One cell of a table.</summary>
/// <param name="Text">The words or the figure.</param>
/// <param name="Note">A second and smaller line, such as an interval; empty if there is none.</param>
/// <param name="IsNumber">Whether its column holds numbers.</param>
internal sealed record Entry(string Text, string Note, bool IsNumber);
