namespace MseFramework.Reporting.Markup;

/// <summary>Text that TeX prints and cannot obey.</summary>
internal static class Tex
{
    /// <summary>The braces in the result always balance, as BibTeX needs, which counts escaped ones too.</summary>
    public static string Escape(string text) => string.Concat(Prose.Printable(text).Select(Escape));

    private static string Escape(char c) => c switch
    {
        '#' or '$' or '%' or '&' or '_' => $"\\{c}",
        '\\' => @"\textbackslash{}",
        '{' => @"\textbraceleft{}",
        '}' => @"\textbraceright{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '`' => @"\textasciigrave{}",
        // Some languages make the quote a command, and a command before the text could take the others for its own.
        '"' or '[' or ']' or '*' or '@' => $"{{\\char{(int)c}}}",
        // pdfLaTeX does not know these signs of the report's.
        '≥' => @"\ensuremath{\geq}",
        '≤' => @"\ensuremath{\leq}",
        '∞' => @"\ensuremath{\infty}",
        'χ' => @"\ensuremath{\chi}",
        'Δ' => @"\ensuremath{\Delta}",
        '√' => @"\ensuremath{\surd}",
        '⅔' => "2/3",
        '−' => @"\ensuremath{-}",
        _ => $"{c}",
    };
}
