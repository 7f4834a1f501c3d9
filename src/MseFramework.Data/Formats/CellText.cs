using System.Globalization;
using System.Text;

namespace MseFramework.Data.Formats;

/// <summary>The text of a cell, the same whichever format held the value.</summary>
internal static class CellText
{
    /// <summary>Stands for a formula that was saved without its value, as scripts often leave one.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    // Spreadsheets put the marks of direction around values in right-to-left text.
    private static readonly char[] Invisible = ['\u200b', '\u200e', '\u200f', '\u061c', '\ufeff'];

    public static string Trimmed(string? cell)
    {
        if (cell is null or "")
            return "";
        var isClean = char.IsAsciiLetterOrDigit(cell[0]) && char.IsAsciiLetterOrDigit(cell[^1]);
        return isClean ? cell : cell.Trim().Trim(Invisible).Trim();
    }

    // Most cells are small numbers, whose strings .NET keeps ready.
    public static string OfUtf8(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [>= (byte)'0' and <= (byte)'9' and var digit] => Of(digit - '0'),
        [>= (byte)'1' and <= (byte)'9' and var tens, >= (byte)'0' and <= (byte)'9' and var units] =>
            Of(10 * (tens - '0') + units - '0'),
        _ => Encoding.UTF8.GetString(bytes),
    };

    public static string Of(long number) => number.ToString(CultureInfo.InvariantCulture);

    // Past 15 digits a spreadsheet has lost some, and the exponent lets that be seen.
    public static string Of(double number) => Math.Abs(number) switch
    {
        >= 1e15 => number.ToString("E14", CultureInfo.InvariantCulture),
        _ when double.IsInteger(number) => Of((long)number),
        _ => number.ToString("G15", CultureInfo.InvariantCulture),
    };

    /// <summary>The same for single precision, which loses digits past 2^24.</summary>
    public static string Of(float number) => Math.Abs(number) switch
    {
        > 1 << 24 => number.ToString("E8", CultureInfo.InvariantCulture),
        _ when float.IsInteger(number) => Of((long)number),
        _ => number.ToString(CultureInfo.InvariantCulture),
    };

    public static string Of(DateTime date) => date.TimeOfDay == TimeSpan.Zero
        ? DateOnly.FromDateTime(date).ToString("O", CultureInfo.InvariantCulture)
        : date.ToString("s", CultureInfo.InvariantCulture);

    /// <summary>A moment, to the second; null if it is outside the calendar.</summary>
    public static string? After(DateTime start, double seconds)
    {
        // Rounding up could move the last moment of a year into the next.
        var whole = Math.Floor(seconds + 1e-4) + start.Ticks / TimeSpan.TicksPerSecond;
        var isInCalendar = whole >= 0 && whole < DateTime.MaxValue.Ticks / TimeSpan.TicksPerSecond;
        return isInCalendar ? Of(new DateTime((long)whole * TimeSpan.TicksPerSecond)) : null;
    }
}
