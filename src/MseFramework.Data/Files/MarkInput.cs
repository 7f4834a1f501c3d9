using System.Text;

namespace MseFramework.Data.Files;

/// <summary>
/// Program MARK's .inp: a history, one frequency for each group, and a semicolon, with comments between /* and */.
/// It becomes a sheet with the columns history, count and group.
/// </summary>
internal static class MarkInput
{
    private const string Group = "group";

    /// <summary>Whether a file with another name, or with none, opens as one does.</summary>
    public static bool Resembles(string opening)
    {
        var text = opening.TrimStart();
        if (text.StartsWith("/*", StringComparison.Ordinal))
            return text.Contains("*/", StringComparison.Ordinal) && text.Contains(';');
        return text.Split('\n', 2)[0].TrimEnd() is [.. var record, ';']
            && !record.Contains(';')
            && record.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [var history, _, ..]
            && !history.AsSpan().ContainsAnyExcept("01.");
    }

    public static Sheet Open(string file, string? name, TextFile text, DataSettings settings) =>
        new(file, name, () => Rows(new(file, name, 0), text, settings.DividesBy(Group))) { Decimal = DecimalMark.Point };

    private static IEnumerable<RawRow> Rows(Place start, TextFile text, bool usesGroups)
    {
        yield return new(0, usesGroups ? ["history", "count", Group] : ["history", "count"]);
        var width = 0;
        foreach (var (line, record) in Records(start, text))
        {
            var fields = record.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (FaultOf(fields.Length, width, usesGroups) is { } fault)
                throw (start with { Line = line }).Refuse(fault);
            width = fields.Length;
            for (var group = 1; group < width; group++)
                yield return new(line, usesGroups ? [fields[0], fields[group], $"{group}"] : fields);
        }
    }

    private static string? FaultOf(int fields, int earlierFields, bool usesGroups) => fields switch
    {
        < 2 => "A record must be a history, a frequency and a semicolon.",
        _ when earlierFields > 0 && fields != earlierFields =>
            "This record has another number of fields than the first. Is a semicolon missing?",
        > 2 when !usesGroups =>
            "Several numbers follow the history, and the format does not say which are groups and which covariates. " +
            $"Set 'strata: [{Group}]' if all are groups, or choose the groups with 'where: {{{Group}: [1, 2]}}'.",
        _ => null,
    };

    private static IEnumerable<(long Line, string Record)> Records(Place start, TextFile text)
    {
        using var reader = text.Open();
        var (record, line, inComment) = (new StringBuilder(), 1L, false);
        for (int c; (c = reader.Read()) >= 0;)
        {
            line += c == '\n' || (c == '\r' && reader.Peek() != '\n') ? 1 : 0;
            if (c == (inComment ? '*' : '/') && reader.Peek() == (inComment ? '/' : '*'))
            {
                reader.Read();
                inComment = !inComment;
                record.Append(' ');
            }
            else if (!inComment && c == ';')
            {
                reader.EndRow();
                yield return (line, record.ToString());
                record.Clear();
            }
            else if (!inComment)
            {
                record.Append((char)c);
            }
        }
        if (inComment)
            throw (start with { Line = line }).Refuse("A comment is not closed. End it with */.");
        if (record.ToString().Trim().Length > 0)
            throw (start with { Line = line }).Refuse("The last record has no semicolon. End it with one.");
    }
}
