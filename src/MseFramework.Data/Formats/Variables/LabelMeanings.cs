namespace MseFramework.Data.Formats;

/// <summary>Finds which value labels say "on the list", and which "not on it".</summary>
internal static class LabelMeanings
{
    private const int MostLabels = 8;

    // By custom, codes from here on, and negative ones, stand for answers that were not given.
    private const int FirstSpareCode = 7;

    private static readonly string[] Negators = "NO NOT NON UN NICHT KEIN PAS NÃO NIET НЕ".Split(' ');
    private static readonly string[] Absences = "ABSENT MISSED OFF AUSENTE".Split(' ');

    private static readonly string[] Findings =
        ("IN ON LIST LISTED REGISTER REGISTERED RECORD RECORDED CAPTURED CAUGHT FOUND SEEN OBSERVED REPORTED " +
        "NOTIFIED IDENTIFIED DETECTED CHECKED SELECTED MENTIONED PRESENT PRÉSENT PRESENTE SOURCE " +
        "INSCRIT ENREGISTRÉ REGISTRADO ERFASST GEMELDET").Split(' ');

    /// <param name="labels">Each code's label.</param>
    /// <param name="mayBeList">
    /// Whether something else speaks for a list. "Smoker" and "Non-smoker" are not enough by themselves.
    /// </param>
    /// <returns>
    /// The codes that are on and off; none if the labels say nothing of it; null if they say something else.
    /// </returns>
    public static Dictionary<string, Mark>? Of(Dictionary<string, string> labels, Func<bool> mayBeList)
    {
        if (labels.Count > MostLabels)
            return null;
        var words = labels.ToDictionary(entry => entry.Key, entry => WordsOf(entry.Value));
        var marks = new Dictionary<string, Mark>();
        foreach (var (code, own) in words)
        {
            var denied = words.Keys.FirstOrDefault(other => Denies(own, words[other]));
            if (denied is not null && (words[denied].Any(Findings.Contains) || mayBeList()))
            {
                marks[denied] = Mark.On;
                marks[code] = Mark.Off;
            }
            else if (Answer(labels[code]) is (Mark.On or Mark.Off) and var answer)
            {
                marks.TryAdd(code, answer);
            }
        }
        var rest = labels.Keys.Except(marks.Keys).Where(code => !IsNoAnswer(code, labels[code])).ToList();
        if (marks.Count == 0 && rest.FindAll(code => IsAbsence(words[code])) is [var off] && rest.Count == 2)
        {
            var on = rest.Single(code => code != off);
            var isFinding = words[on].Any(Findings.Contains) && !words[on].Any(Negators.Contains);
            return isFinding ? new() { [on] = Mark.On, [off] = Mark.Off } : null;
        }
        if (marks.Count == 0)
            return rest.Count == labels.Count || rest.Count > 1 ? marks : null;
        // Beside a 0 that says no, the 1 may be named after its list.
        if (rest is ["1"] && marks.Count == 1 && marks.GetValueOrDefault("0") == Mark.Off)
            marks["1"] = Mark.On;
        return rest.TrueForAll(marks.ContainsKey) ? marks : null;
    }

    /// <summary>Reads "Yes", "2. No" and "Yes, twice", but not "No answer".</summary>
    private static Mark Answer(string label)
    {
        var text = string.Concat(label.SkipWhile(c => !char.IsLetter(c)).TakeWhile(c => !",:;(.".Contains(c))).Trim();
        // A single letter may be anything: X for a sex, N for north.
        return Spellings.Usual.Of(text.Length > 1 ? text : label);
    }

    private static bool IsNoAnswer(string code, string label) =>
        Spellings.MayBeBlank(label) || Numbers.Parse(code, DecimalMark.Point) is < 0 or >= FirstSpareCode;

    private static bool IsAbsence(string[] words) => words.Any(Absences.Contains) || words.Any(Negators.Contains);

    /// <summary>Whether one label is the other with a "not" or an "un" in it.</summary>
    private static bool Denies(string[] label, string[] other) =>
        label.Any(Negators.Contains) && !other.Any(Negators.Contains) && other.Length > 0
        && label.Where(word => !Negators.Contains(word)).SequenceEqual(other);

    private static string[] WordsOf(string label)
    {
        var letters = string.Concat(Folding.Caseless(Folding.Plain(label)).Select(c => char.IsLetter(c) ? c : ' '));
        return [.. letters.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(Parts)];

        static string[] Parts(string word) =>
            word is ['U', 'N', .. var stem] && Findings.Contains(stem) ? ["UN", stem] : [word];
    }
}
