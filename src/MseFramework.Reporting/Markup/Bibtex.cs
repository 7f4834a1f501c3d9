using System.Text;
using MseFramework.Reporting.Blocks;

namespace MseFramework.Reporting.Markup;

/// <summary>The references of a report as a BibTeX database.</summary>
internal static class Bibtex
{
    private const int LongestKey = 30;

    public static byte[] Of(Article article)
    {
        var keys = new HashSet<string>();
        var works = article.Blocks.OfType<ReferencesBlock>().SelectMany(block => block.Works);
        var entries = works.Select(work => Entry(work, UnusedKey(work, keys)));
        // BibTeX has no comments: an at sign starts an entry wherever it stands.
        var caveat = article.Caveat is { } words ? $"% {words.Replace('@', ' ')}\n\n" : "";
        return Encoding.UTF8.GetBytes(caveat + string.Join('\n', entries));
    }

    private static string Entry(Reference work, string key)
    {
        var isArticle = work is { Authors.Count: > 0, Year: { }, Title: { }, Source: { }, Volume: { } };
        (string Name, string? Value)[] fields =
        [
            // BibTeX sorts by the key where there is no author.
            work.Authors.Count > 0 ? ("author", string.Join(" and ", work.Authors.Select(Author))) : ("key", key),
            // The second braces keep a style from changing the capitals.
            ("title", work.Title is null ? null : $"{{{Tex.Escape(work.Title)}}}"),
            (isArticle ? "journal" : "howpublished", Escape(work.Source)),
            ("year", work.Year?.ToString(provider: null)),
            ("volume", Escape(work.Volume)),
            ("pages", Escape(work.Pages)?.Replace("–", "--", StringComparison.Ordinal)),
            // Styles print a DOI verbatim, so it is not escaped, but loses what could be a command.
            ("doi", work.Doi is { } doi ? string.Concat(doi.Where(IsOfDoi)) : null),
        ];
        var lines = fields.Where(field => field.Value is not null)
            .Select(field => $"  {field.Name} = {{{field.Value}}}");
        return $"@{(isArticle ? "article" : "misc")}{{{key},\n{string.Join(",\n", lines)}\n}}\n";
    }

    private static string? Escape(string? text) => text is null ? null : Tex.Escape(text);

    private static bool IsOfDoi(char c) => char.IsAsciiLetterOrDigit(c) || "./-_:;()<>[]+".Contains(c);

    /// <summary>Braces keep BibTeX from reading an organisation as given names and a family name.</summary>
    private static string Author(string name) =>
        name.Count(c => c == ',') == 1 ? Tex.Escape(name) : $"{{{Tex.Escape(name)}}}";

    /// <summary>The first author's family name and the year, as in chao1987.</summary>
    private static string UnusedKey(Reference work, HashSet<string> used)
    {
        var name = work.Authors is [var first, ..] ? first.Split(',')[0] : work.Title ?? "";
        var letters = string.Concat(name.Where(char.IsAsciiLetterOrDigit).Take(LongestKey)).ToLowerInvariant();
        var stem = $"{(letters == "" ? "work" : letters)}{work.Year}";
        var key = stem;
        for (var twin = 2; !used.Add(key); twin++)
            key = $"{stem}-{twin}";
        return key;
    }
}
