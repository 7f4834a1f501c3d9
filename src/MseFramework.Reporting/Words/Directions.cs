using System.Text.RegularExpressions;

namespace MseFramework.Reporting;

/// <summary>Office puts Arabic and Hebrew in their order only where it is told which they are.</summary>
internal static partial class Directions
{
    private const string RightToLeft = @"[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]";

    /// <summary>The text in pieces that each run one way.</summary>
    public static IEnumerable<(string Text, bool IsRightToLeft)> Split(string text) => RightToLeftPhrase().Split(text)
        .Select((piece, i) => (Text: piece, int.IsOddInteger(i)))
        .Where(piece => piece.Text != "");

    [GeneratedRegex($"({RightToLeft}(?: *{RightToLeft})*)")]
    private static partial Regex RightToLeftPhrase();
}
