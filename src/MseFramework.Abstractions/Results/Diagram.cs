namespace MseFramework;

/// <summary>Boxes in columns, joined by arrows whose width shows a quantity.</summary>
/// <param name="Caption">What the boxes and the arrows stand for.</param>
/// <param name="Boxes">The boxes.</param>
/// <param name="Arrows">The arrows.</param>
public sealed record Diagram(string Caption, IReadOnlyList<DiagramBox> Boxes, IReadOnlyList<DiagramArrow> Arrows);

/// <summary>One box of a <see cref="Diagram"/>.</summary>
/// <param name="Label">Its text. It should hold no count of people, because masking cannot hide one here.</param>
/// <param name="Column">Its column, from 0 on the left.</param>
public sealed record DiagramBox(string Label, int Column);

/// <summary>One arrow of a <see cref="Diagram"/>.</summary>
/// <param name="From">The position of a box in <see cref="Diagram.Boxes"/>.</param>
/// <param name="To">The position of another.</param>
/// <param name="Value">The quantity, such as a rate.</param>
public sealed record DiagramArrow(int From, int To, double Value);
