using System.CommandLine;

namespace MseFramework.Cli.Commands;

/// <summary><c>--format</c>, which asks for further files.</summary>
/// <param name="offered">What the command can write.</param>
internal sealed class FormatFlag(ReportFormats offered)
{
    // Spelt out, because listing an enum's names would slow every start.
    private static readonly Choice[] Choices =
    [
        new("docx", ReportFormats.Docx),
        new("xlsx", ReportFormats.Xlsx),
        new("bibtex", ReportFormats.Bibtex),
        new("latex", ReportFormats.Latex),
    ];

    public Option<string[]> Option { get; } = new("--format")
    {
        HelpName = "FORMATS",
        Description = $"Further files to write, with commas between: {string.Join(", ", Words(offered))}.",
        Hidden = offered == ReportFormats.None,
    };

    public static IEnumerable<string> Words(ReportFormats formats) =>
        Choices.Where(choice => formats.HasFlag(choice.Format)).Select(choice => choice.Word);

    public ReportFormats Read(ParseResult parsed)
    {
        var formats = ReportFormats.None;
        foreach (var given in parsed.GetValue(Option) ?? [])
        {
            foreach (var word in given.Split(',', StringSplitOptions.TrimEntries))
                formats |= Named(word, parsed.CommandResult.Command.Name);
        }
        return formats;
    }

    private ReportFormats Named(string word, string command)
    {
        var choice = Array.Find(Choices, choice => choice.Word.Equals(word, StringComparison.OrdinalIgnoreCase));
        if (choice is not null && offered.HasFlag(choice.Format))
            return choice.Format;
        throw new InputException(new Problem(offered == ReportFormats.None
            ? $"'mse {command}' writes no report, so it takes no --format."
            : $"'mse {command}' has no --format {Wording.Quote(word)}. " + (choice is null
                ? Wording.Suggest(word, Words(offered))
                : $"Choose from: {string.Join(", ", Words(offered))}.")));
    }

    private sealed record Choice(string Word, ReportFormats Format);
}
