using OxyPlot;

namespace MseFramework.Reporting.Figures;

/// <summary>The measures of the type on paper, in ems.</summary>
internal static class Arial
{
    public const double Ascent = 0.905, Descent = 0.212;

    /// <summary>For Latin-1 these are Helvetica's widths, which Arial shares. The others are averages.</summary>
    public static IEnumerable<double> Advances(string text, bool isBold)
    {
        var font = StandardFonts.Helvetica.GetFont(isBold, italic: false);
        return text.Select(c => c switch
        {
            <= '\u00ff' => font.Widths[c - font.FirstChar] / 1000.0,
            '\u200b' or (>= '\u0300' and <= '\u036f') or (>= '\udc00' and <= '\udfff') => 0,
            '\u05d5' or '\u05d9' or '\u05df' or '\u0627' or '\u0644' => 0.25, // Thin letters of Hebrew and Arabic
            >= '\u0600' and <= '\u08ff' => 0.47, // The rest of Arabic
            '…' or '—' or >= '\u2e80' => 1,
            _ => char.IsUpper(c) ? 0.72 : 0.58,
        });
    }
}
