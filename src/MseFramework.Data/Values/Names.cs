using System.IO.Enumeration;

namespace MseFramework.Data;

/// <summary>How the names in a spec find those in a file.</summary>
internal static class Names
{
    /// <summary>
    /// The position of the one name that matches, exactly or else in another spelling; −1 if there is none.
    /// </summary>
    public static int Find(IReadOnlyList<string> names, string wanted)
    {
        var key = Folding.Key(wanted.Trim());
        var alike = Positions(names, name => Folding.Key(name) == key);
        return alike is [var only] ? only : alike.FirstOrDefault(i => names[i] == wanted.Trim(), -1);
    }

    /// <summary>The positions that some names and globs pick, in the order given, each once.</summary>
    /// <param name="names">What there is.</param>
    /// <param name="wanted">What the spec says.</param>
    /// <param name="key">The spec's key, for the message.</param>
    /// <param name="kind">What the names are of, for the message.</param>
    public static List<int> Pick(IReadOnlyList<string> names, IEnumerable<string> wanted, string key, string kind)
    {
        var picked = new List<int>();
        var problems = new List<Problem>();
        foreach (var pattern in wanted)
        {
            var exact = Find(names, pattern);
            var found = exact >= 0 ? [exact] : Positions(names, name => MatchesGlob(pattern, name));
            if (found.Count == 0)
            {
                var suggestion = Wording.Suggest(pattern, names.Where(name => name.Length > 0));
                var message = $"No {kind} is named {Wording.Quote(pattern)}. {suggestion}";
                problems.Add(new(message) { Setting = (key, pattern) });
            }
            picked.AddRange(found.Where(i => !picked.Contains(i) && names[i].Length > 0));
        }
        return problems.Count == 0 ? picked : throw new InputException(problems);
    }

    /// <summary>Whether one of these names and globs picks this name.</summary>
    public static bool AnyPicks(IEnumerable<string> wanted, string name) =>
        wanted.Any(pattern => Folding.Comparer.Equals(pattern.Trim(), name) || MatchesGlob(pattern, name));

    /// <summary>
    /// Whether one name could be a slip for the other. Names that differ in their digits, as L1 and L2 do, are not.
    /// </summary>
    public static bool AreNearlyAlike(string slip, string meant)
    {
        if (!slip.Where(char.IsAsciiDigit).SequenceEqual(meant.Where(char.IsAsciiDigit)))
            return false;
        var a = Letters(slip);
        var b = Letters(meant);
        return a == b
            || (b.Length >= 2 && a.Contains(b, StringComparison.Ordinal))
            || (a.Length < 100 && Fastenshtein.Levenshtein.Distance(a, b) <= Math.Min(2, b.Length / 2));

        static string Letters(string name) => string.Concat(Folding.Key(name).Where(char.IsLetter));
    }

    /// <summary>Whether two values differ only as Bogotá and Bogota do, or St. Mary and St Mary.</summary>
    public static bool MayBeOneValue(string left, string right)
    {
        var a = Bare(left);
        var b = Bare(right);
        return a.Length == b.Length && a.Count(char.IsLetter) >= 3 && a.Zip(b).All(pair => pair.First == pair.Second
            || (IsAccented(pair.First) && char.IsAsciiLetter(pair.Second))
            || (IsAccented(pair.Second) && char.IsAsciiLetter(pair.First)));

        // Between digits, punctuation tells 1-15 from 11-5.
        static string Bare(string text) => text.Any(char.IsDigit)
            ? Folding.Key(text).Replace(" ", "", StringComparison.Ordinal)
            : string.Concat(Folding.Key(text).Where(c => c is not (' ' or '.' or ',' or '-' or '_' or '\'')));

        static bool IsAccented(char c) => c is (>= 'À' and <= 'ɏ') or (>= 'Ḁ' and <= 'ỿ');
    }

    /// <summary>
    /// A file's name without the extension that tells its format. The full stop in St. Mary starts none.
    /// </summary>
    public static string WithoutExtension(string file) =>
        IsExtension(Path.GetExtension(file)) ? Path.GetFileNameWithoutExtension(file) : Path.GetFileName(file);

    /// <summary>
    /// Orders numbers by value, also at the start of a text, so that 9 precedes 10 and 5-14 precedes 15-24.
    /// </summary>
    public static int CompareNaturally(string left, string right)
    {
        var a = LeadingDigits(left);
        var b = LeadingDigits(right);
        return a > 0 && b > 0 && a != b ? a - b : string.CompareOrdinal(left, right);

        static int LeadingDigits(string text) =>
            text.AsSpan().IndexOfAnyExceptInRange('0', '9') is >= 0 and var length ? length : text.Length;
    }

    // A word in one letter case, as csv and CSV are and Mary is not.
    private static bool IsExtension(string ending) =>
        ending is ['.', var first, ..] and { Length: <= 5 }
        && char.IsAsciiLetter(first)
        && ending[1..].All(char.IsAsciiLetterOrDigit)
        && !(ending.Any(char.IsUpper) && ending.Any(char.IsLower));

    private static List<int> Positions(IReadOnlyList<string> names, Func<string, bool> matches) =>
        [.. Enumerable.Range(0, names.Count).Where(i => matches(names[i]))];

    private static bool MatchesGlob(string pattern, string name) => pattern.AsSpan().ContainsAny('*', '?')
        && FileSystemName.MatchesSimpleExpression(Comparable(pattern), Comparable(name));

    private static string Comparable(string name) => Folding.Caseless(Folding.Plain(name));
}
