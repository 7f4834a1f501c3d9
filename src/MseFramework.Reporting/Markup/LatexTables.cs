using System.Text;
using MseFramework.Reporting.Blocks;

namespace MseFramework.Reporting.Markup;

/// <summary>Every table of a report, for a paper to <c>\input</c> or to copy from.</summary>
internal static class LatexTables
{
    /// <summary>The ems of small type in a line of the standard classes.</summary>
    private const double Room = 41;

    private const int LongestUnbroken = 16;

    private const string Opening = """
        % Compile this file, or \input it into a document that loads array, booktabs and longtable.
        \def\mseEnd{}
        \expandafter\ifx\csname @nodocument\endcsname\relax\else
          \documentclass{article}
          \ifdefined\Umathchar\else\usepackage[T1]{fontenc}\fi
          \usepackage{lmodern,array,booktabs,longtable}
          \begin{document}
          \def\mseEnd{\end{document}}
        \fi
        """;

    public static byte[] Of(Article article)
    {
        List<string> lines = [Opening];
        if (article.Caveat is { } caveat)
            lines.Add($@"\noindent\textbf{{{Breakable(caveat)}}}");
        var section = "";
        foreach (var block in article.Blocks)
        {
            if (block is HeadingBlock heading)
                section = $"{heading.Text}. ";
            if (block is TableBlock table)
                lines.AddRange(FittedTable.PartsOf(table, Room).SelectMany((part, i) => Lines(part, section, i > 0)));
        }
        return Encoding.UTF8.GetBytes(string.Join('\n', [.. lines, "", @"\mseEnd", ""]).ReplaceLineEndings("\n"));
    }

    /// <summary>The caption names the section, since "Parameters." alone would not say whose.</summary>
    private static string[] Lines(FittedTable part, string section, bool isContinued)
    {
        var (table, widths) = part;
        var columns = string.Concat(table.Headers.Zip(widths, Column));
        var header = $@"\toprule {Row(table.Headers)} \midrule";
        return
        [
            "",
            @"{\footnotesize\setlength{\tabcolsep}{0.5em}" + (isContinued ? @"\addtocounter{table}{-1}" : ""),
            $@"\begin{{longtable}}{{{columns}}}",
            isContinued ? @"\caption[]{Continued.} \\" : $@"\caption{{{Breakable(section + table.Caption)}}} \\",
            $@"{header} \endfirsthead",
            $@"{header} \endhead",
            @"\bottomrule \endlastfoot",
            .. table.Rows.Select(Row),
            @"\end{longtable}}",
        ];
    }

    private static string Column(Entry header, double width)
    {
        var alignment = header.IsNumber ? "raggedleft" : "raggedright";
        var share = Math.Floor(1000 * width / Room) / 1000;
        return $@">{{\{alignment}\arraybackslash}}p{{\dimexpr {share:0.000}\linewidth-2\tabcolsep}}";
    }

    private static string Row(IReadOnlyList<Entry> cells) => string.Join(" & ", cells.Select(Cell)) + @" \\";

    private static string Cell(Entry cell) =>
        Breakable(cell.Text)
        + (cell.Note == "" ? "" : $@"\par{{\fontsize{{6}}{{7}}\selectfont {Breakable(cell.Note)}}}");

    /// <summary>TeX would let a long name run out of its column.</summary>
    private static string Breakable(string text) => string.Join(' ', text.Split(' ').Select(word =>
        word.Length <= LongestUnbroken
            ? Tex.Escape(word)
            : string.Join("\\allowbreak%\n{}", word.EnumerateRunes().Chunk(LongestUnbroken / 2).Select(Piece))));

    private static string Piece(Rune[] runes) => Tex.Escape(string.Concat(runes));
}
