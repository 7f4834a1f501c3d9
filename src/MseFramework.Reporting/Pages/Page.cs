using MseFramework.Reporting.Blocks;
using MseFramework.Reporting.Figures;

namespace MseFramework.Reporting.Pages;

/// <summary>Collects the blocks of a report, and makes each text printable.</summary>
internal sealed class Page(string title)
{
    private readonly List<Block> blocks = [];

    public Article Article => new(Prose.Printable(title), blocks);

    public void Heading(int level, string text) => blocks.Add(new HeadingBlock(level, Prose.Printable(text)));

    public void Paragraph(string text, bool isLead = false) =>
        blocks.Add(new ParagraphBlock(Prose.Printable(text), isLead));

    public void Bullets(IEnumerable<string> items, bool isWarning = false)
    {
        if (items.Select(Prose.Printable).ToList() is [_, ..] shown)
            blocks.Add(new BulletsBlock(shown, isWarning));
    }

    public void References(IReadOnlyList<Reference> works) => blocks.Add(new ReferencesBlock(works));

    /// <param name="caption">What it shows.</param>
    /// <param name="headers">One that starts with a space is for a column of numbers.</param>
    /// <param name="rows">Nothing is added if there are none.</param>
    public void Table(string caption, IReadOnlyList<string> headers, IEnumerable<IEnumerable<string?>> rows) =>
        NotedTable(caption, headers, rows.Select(Unnoted));

    /// <summary>The same, where a cell may have a second and smaller line, such as an interval.</summary>
    public void NotedTable(
        string caption, IReadOnlyList<string> headers, IEnumerable<IEnumerable<(string Text, string Note)>> rows)
    {
        if (rows.Select(Cells).ToList() is [_, ..] body)
            blocks.Add(new TableBlock(Prose.Printable(caption), Cells(Unnoted(headers)), body));

        List<Entry> Cells(IEnumerable<(string, string)> cells) =>
            [.. cells.Concat(Enumerable.Repeat(("", ""), headers.Count)).Zip(headers, Cell)];

        static Entry Cell((string Text, string Note) cell, string header) =>
            new(Prose.Printable(cell.Text).Trim(), Prose.Printable(cell.Note), header.StartsWith(' '));
    }

    /// <param name="name">Names its file. It is ours, never the user's text.</param>
    /// <param name="caption">What it shows.</param>
    /// <param name="canvas">The drawing.</param>
    public void Figure(string name, string caption, Canvas canvas)
    {
        var file = $"{OutputFolder.Figures}/{name}.svg";
        blocks.Add(new FigureBlock(Prose.Printable(caption), canvas, file, canvas.ToSvg(name, caption)));
    }

    private static IEnumerable<(string Text, string Note)> Unnoted(IEnumerable<string?> texts) =>
        texts.Select(text => (text ?? "", ""));
}
