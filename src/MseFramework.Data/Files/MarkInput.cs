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
    public static bool Resembles(string opening) =>
        opening.TrimStart() is var text && (text.StartsWith("/*", StringComparison.Ordinal) ? text.Contains("*/", StringComparison.Ordinal) && text.Contains(';')
            : text.Split('\n', 2)[0].TrimEnd() is [.. var record, ';'] && record.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [var history, _, ..]
                && !history.AsSpan().ContainsAnyExcept("01.") && !record.Contains(';'));

    public static Sheet Open(string file, string? name, TextFile text, DataSettings settings) =>
        new(file, name, () => Rows(new(file, name, 0), text, UsesGroups(settings))) { Decimal = DecimalMark.Point };

    private static bool UsesGroups(DataSettings settings) => settings.Strata.Contains(Group) || settings.Where?.ContainsKey(Group) == true;

    private static IEnumerable<RawRow> Rows(Place start, TextFile text, bool usesGroups)
    {
        yield return new(0, usesGroups ? ["history", "count", Group] : ["history", "count"]);
        var width = 0;
        foreach (var (line, record) in Records(start, text))
        {
            var fields = record.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            var fault = fields.Length < 2 ? "A record must be a history, a frequency and a semicolon."
                : width > 0 && fields.Length != width ? "This record has another number of fields than the first. Is a semicolon missing?"
                : fields.Length > 2 && !usesGroups ? "Several numbers follow the history, and the format does not say which are groups and which covariates. " +
                    $"Set 'strata: [{Group}]' if all are groups, or choose the groups with 'where: {{{Group}: [1, 2]}}'."
                : null;
            if (fault is not null)
                throw new InputException((start with { Line = line }).Fault(fault));
            width = fields.Length;
            for (var group = 1; group < width; group++)
                yield return new(line, usesGroups ? [fields[0], fields[group], $"{group}"] : fields);
        }
    }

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
        if (inComment || record.ToString().Trim().Length > 0)
            throw new InputException((start with { Line = line }).Fault(inComment ? "A comment is not closed. End it with */." : "The last record has no semicolon. End it with one."));
    }
}
