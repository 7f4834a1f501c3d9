using System.Text;

namespace MseFramework.Data.Formats;

/// <summary>Knows the formats that are not read, and the line that converts each.</summary>
internal static class ForeignFiles
{
    private const string RPackage = "pass the data frame to estimate() in the R package mseframework";

    /// <returns>Null if these first bytes are of no such format.</returns>
    public static string? Advice(ReadOnlySpan<byte> opening, string file)
    {
        var path = InR(file);
        return Encoding.Latin1.GetString(opening) switch
        {
            ['X' or 'B', '\n', '\0' or '\u0002' or '\u0003', '\0', '\0', ..]
                or ['A', '\n', '2' or '3', '\n', _, _, _, _, _, _, '\n', ..] =>
                $"This is an R object. Either {RPackage}, or convert it in R: {ToCsv($"readRDS({path})")}",
            ['R', 'D', 'X' or 'A' or 'B', '2' or '3', '\n', ..] =>
                $"This is an R workspace. Either {RPackage}, or convert it in R: {ToCsv($"get(load({path})[1])")}",
            ['\u00fd', '7', 'z', 'X', 'Z', ..] or ['B', 'Z', 'h', _, '1', 'A', 'Y', ..] =>
                $"This is packed with xz or bzip2, so unpack it first. If R saved it, {RPackage}, " +
                $"or convert it in R: {ToCsv(IsRds(file) ? $"readRDS({path})" : $"get(load({path})[1])")}",
            var text when text.StartsWith("\0\0\0\0\0\0\0\0\0\0\0\0\u00c2\u00ea\u0081", StringComparison.Ordinal) =>
                $"This is a SAS file. Convert it in R: {ToSav($"read_sas({path})")}",
            var text when text.StartsWith("HEADER RECORD*******LIB", StringComparison.Ordinal) =>
                $"This is a SAS transport file. Convert it in R: {ToSav($"read_xpt({path})")}",
            var text when text.Contains("ENCRYPTEDSAV", StringComparison.Ordinal) =>
                "This SPSS file is locked with a password. Save a copy without one.",
            var text when text.Contains("SPSS PORT FILE", StringComparison.Ordinal) =>
                $"This is an SPSS portable file. Save it as .sav, or convert it in R: {ToSav($"read_por({path})")}",
            [>= (char)102 and < (char)StataHeader.FirstRelease, '\u0001' or '\u0002', '\u0001', ..] =>
                "This file is from before Stata 8. Open it in a later Stata, and save it again.",
            ['A', 'R', 'R', 'O', 'W', '1', '\0', ..] or ['F', 'E', 'A', '1', '\0', ..] =>
                $"This is a Feather file. Convert it in R: {ToCsv($"arrow::read_feather({path})")}",
            ['P', 'A', 'R', 'E', < ' ', ..] => "This Parquet file is encrypted. Save a copy that is not.",
            _ => null,
        };
    }

    private static bool IsRds(string file) => file.EndsWith(".rds", StringComparison.OrdinalIgnoreCase);

    private static string ToCsv(string frame) => $"write.csv({frame}, \"people.csv\", row.names = FALSE, na = \"\")";

    private static string ToSav(string read) => $"haven::write_sav(haven::{read}, \"people.sav\")";

    /// <summary>A path as a string of R, which nothing in it can end.</summary>
    private static string InR(string path) => $"\"{string.Concat(path.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        < ' ' => $"\\x{(int)c:x2}",
        _ => $"{c}",
    }))}\"";
}
