using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace MseFramework.Data.Files;

/// <summary>CSV and its relatives.</summary>
internal static class DelimitedText
{
    // In order of trust: commas also turn up inside names and numbers.
    private const string Candidates = "\t;|,";
    private const char NoDelimiter = '\u001f';

    public static Sheet Open(string file, string? name, TextFile text, DataSettings settings)
    {
        var lines = text.Opening.Split(['\r', '\n']).Where(line => line.Trim().Length > 0).Take(200).ToList();
        var delimiter = settings.Delimiter switch
        {
            null => lines.FirstOrDefault()?.Trim('"') is ['s', 'e', 'p', '=', var declared] ? declared : Detect(lines),
            "tab" => '\t',
            "space" => ' ',
            [not ('"' or '\r' or '\n') and var given] => given,
            _ => throw DataSettings.Refuse("delimiter", null, "'delimiter' takes one character, or the word tab or space."),
        };
        return new(file, name, () => Rows(new(file, name, 0), text, delimiter))
        {
            Decimal = delimiter switch { ',' => DecimalMark.Point, ';' => DecimalMark.Comma, _ => null },
        };
    }

    private static char Detect(List<string> lines)
    {
        var (best, mostLines) = (NoDelimiter, 0);
        foreach (var candidate in Candidates)
        {
            var count = lines.Count(line => HasOutsideQuotes(line, candidate));
            // A title or a footnote with a comma must not outvote the table.
            if (count > mostLines && (mostLines == 0 ? 2 * count > lines.Count || count >= 3 : 2 * mostLines < count))
                (best, mostLines) = (candidate, count);
        }
        var isSpaced = best == NoDelimiter && lines.Count > 1 && lines.Skip(1).All(IsSpacedData);
        return isSpaced ? ' ' : best;
    }

    private static bool IsSpacedData(string line) =>
        line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } words
        && words.Select(word => word.Trim('"')).Any(word => Spellings.IsOnOrOff(word) || !word.AsSpan().ContainsAnyExcept('0', '1'));

    private static bool HasOutsideQuotes(string line, char delimiter) =>
        line.Split('"').Where((_, part) => part % 2 == 0).Any(part => part.Contains(delimiter));

    private static IEnumerable<RawRow> Rows(Place start, TextFile text, char delimiter)
    {
        var isMisquoted = false;
        using var reader = text.Open();
        using var parser = new CsvParser(reader, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
            BadDataFound = _ => isMisquoted = true,
            ExceptionMessagesContainRawData = false,
        });
        for (var line = 1L; parser.Read(); isMisquoted = false)
        {
            reader.EndRow();
            var (cells, extraLines) = (new string[parser.Count], 0);
            for (var i = 0; i < cells.Length; i++)
            {
                var cell = parser[i];
                extraLines += cell.AsSpan().ContainsAny('\r', '\n') ? cell.ReplaceLineEndings("\n").AsSpan().Count('\n') : 0;
                cells[i] = Sheet.Clean(cell);
            }
            if (extraLines > 0 && (isMisquoted || parser.RawRecord.AsSpan().Count('"') % 2 == 1))
            {
                throw (start with { Line = line }).Refuse(
                    "A quote opens here and is not closed, so it would swallow the next lines. Close or remove it.");
            }
            yield return new(line, delimiter == ' ' ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
            line += 1 + extraLines;
        }
    }
}
