using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace MseFramework.Data;

internal enum MatchRule { All, Any }

internal enum MissingRule { Absent, Drop, Estimate }

internal enum IdFormat { Exact, Loose }

/// <summary>The <c>data</c> section of a spec.</summary>
internal sealed record DataSettings
{
    public const string SheetColumn = "sheet";
    public const string GroupColumn = "group";
    public const string NoCount = "none";
    public const string EachFile = "file";

    [Description(
        "A table of counts, of people or of sightings; - for standard input. The path is relative to the spec.")]
    public string? File { get; init; }

    [Description("One file for each list, such as {gp: gp.csv, deaths: deaths.csv}, joined on 'id'.")]
    public IReadOnlyDictionary<string, string>? Files { get; init; }

    [Description("Inline counts of the people on exactly these lists, such as {A: 40, B: 30, A&B: 6}.")]
    public IReadOnlyDictionary<string, string>? Counts { get; init; }

    [Description("Inline counts of the people on at least these lists, such as {A: 46, B: 36, A&B: 6}.")]
    public IReadOnlyDictionary<string, string>? Overlaps { get; init; }

    [Description("The sheets of a workbook, or the files in a zip, to read: names or globs.")]
    public IReadOnlyList<string>? Sheet { get; init; }

    [Description(
        "The lists to use, as names or globs. By default every on/off column is one. " +
        "With history strings, the lists' names.")]
    public IReadOnlyList<string>? Lists { get; init; }

    [Description("Columns that are no lists, whatever they hold. The lists are found among the others.")]
    public IReadOnlyList<string> NotLists { get; init; } = [];

    [Description("Lists that a person is on whenever the cell is not blank: it holds a date or a record number.")]
    public IReadOnlyList<string> Filled { get; init; } = [];

    [Description("Lists with codes of their own, and the codes that mean 'on the list', such as {survey: 1}.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Coded { get; init; }

    [Description("The column of counts, or none if each row is one person. Several become the stratum 'group'.")]
    public IReadOnlyList<string>? Count { get; init; }

    [Description("The least and the most that each masked count stands for, such as {'<5': [0, 4]}.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Suppressed { get; init; }

    [Description("Lists that also hold outsiders, so that the count of those on one alone is only an upper limit.")]
    public IReadOnlyList<string> Overcounted { get; init; } = [];

    [Description("The column of histories, written as 0110 or as A&B.")]
    public string? History { get; init; }

    [Description("With one row a sighting, the column that names its list.")]
    public string? Source { get; init; }

    [Description("The columns that identify a person.")]
    public IReadOnlyList<string>? Id { get; init; }

    [Description("Whether all the id fields must agree to link two records, or any one.")]
    public MatchRule Match { get; init; }

    [Description(
        "Whether ids that differ only in letter case, " +
        "spaces or leading zeros are different (exact) or the same (loose).")]
    public IdFormat? IdFormat { get; init; }

    [Description(
        "Whether 03/04/20 is in April 2020 (day-first), in March (month-first) or in 2003 (year-first). " +
        "By default its column shows which.")]
    public DateOrder? Dates { get; init; }

    [Description("With sightings, a table of which list covered which stratum, with their exposures.")]
    public string? Coverage { get; init; }

    [Description("Further spellings of 'on the list'.")]
    public IReadOnlyList<string> Present { get; init; } = [];

    [Description("Further spellings of 'not on the list'.")]
    public IReadOnlyList<string> Absent { get; init; } = [];

    [Description(
        "What to do with cells such as N/A: take a list's as absent, estimate a stratum's, or drop their rows. " +
        "Several may be given, such as [estimate, absent].")]
    public IReadOnlyList<MissingRule> Missing { get; init; } = [];

    [Description(
        "The column that tells several linkages or imputations of the same people apart; " +
        "file for a glob of files, or sheet for sheets.")]
    public string? Imputation { get; init; }

    [Description(
        "New columns for 'strata', 'by' and 'where': bands, periods or groups, " +
        "such as {band: {from: age, breaks: [15, 30]}}.")]
    public IReadOnlyDictionary<string, Derivation>? Derive { get; init; }

    [Description(
        "The columns that divide the population, such as [year, sex]. The word sheet stands for a workbook's sheets.")]
    public IReadOnlyList<string> Strata { get; init; } = [];

    [Description("Columns of numbers, such as [age], for the estimators that model a slope.")]
    public IReadOnlyList<string> Covariates { get; init; } = [];

    [Description("Words such as NA that are real levels of the strata here, and not blanks.")]
    public IReadOnlyList<string> Levels { get; init; } = [];

    [Description("Columns of a Stata or SPSS file to read by their codes, and not their value labels: names or globs.")]
    public IReadOnlyList<string> Unlabelled { get; init; } = [];

    [Description("Codes that mean 'not recorded' in some columns, such as {age: [999], sex: [U]}.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Blanks { get; init; }

    [Description(
        "What totals are divided by for rates: one number, the column of each stratum's years or area, " +
        "or a census such as {file: census.csv, column: residents}.")]
    public ExposureSettings? Exposure { get; init; }

    [Description("In a table of counts, the on/off columns that say which identifying fields the records have.")]
    public IReadOnlyList<string> Tags { get; init; } = [];

    [Description("Keeps some rows, such as {year: [2019, 2020], age: {from: 15, below: 65}, district: {not: Dale}}.")]
    public IReadOnlyDictionary<string, Filter>? Where { get; init; }

    [Description("Lists to join into one, such as {police: [PF, NCA]}.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Merge { get; init; }

    [Description("The line or row that holds the column names. By default it is found.")]
    [Range(1, 1000)]
    public int? Header { get; init; }

    [Description("The character between fields, or the word tab or space. By default it is found.")]
    public string? Delimiter { get; init; }

    [Description(
        "The text's encoding, such as windows-1251. By default UTF-8, UTF-16 or Windows-1252, as the bytes show.")]
    public string? Encoding { get; init; }

    [Description("The decimal mark, which settles whether 1.234 is a thousand and more.")]
    public DecimalMark? Decimal { get; init; }

    /// <summary>
    /// Columns that only another analysis divides by. They are no lists and no counts. No spec sets this.
    /// </summary>
    internal IReadOnlyList<string> SetAside { get; init; } = [];

    /// <summary>Whether these settings read the census of <c>exposure</c>. No spec sets this.</summary>
    internal bool IsCensus { get; init; }

    /// <summary>The data's own column of exposures, if they have one.</summary>
    public string? ExposureColumn => Exposure is { File: null, Number: null } ? Exposure.Column : null;

    public static InputException Refuse(string key, string? value, string message, params IReadOnlyList<Cure> cures) =>
        new(new Problem(message) { Setting = (key, value), Cures = cures });

    /// <summary>A map of names, such as <c>coded</c>, with one more entry.</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<string>> With(
        IReadOnlyDictionary<string, IReadOnlyList<string>>? map, string name, params IReadOnlyList<string> values) =>
        new Dictionary<string, IReadOnlyList<string>>(map?.ToDictionary() ?? []) { [name] = values };

    /// <summary>
    /// The strata, and the groups of several counts. Those share a row's exposure, so with one they must be named.
    /// </summary>
    public IReadOnlyList<string> Factors()
    {
        var addsGroups = Count is { Count: > 1 } && ExposureColumn is null && Names.Find(Strata, GroupColumn) < 0;
        return addsGroups ? [.. Strata, GroupColumn] : Strata;
    }

    /// <summary>The same with every path changed, except that of standard input.</summary>
    public DataSettings WithPaths(Func<string, string> change)
    {
        return this with
        {
            File = Changed(File),
            Files = Files?.ToDictionary(list => list.Key, list => Changed(list.Value)!),
            Coverage = Changed(Coverage),
            Exposure = Exposure is null ? null : Exposure with { File = Changed(Exposure.File) },
        };

        string? Changed(string? path) => path is null or "-" ? path : change(path);
    }

    /// <summary>The cure that rules these columns out as lists, and leaves the others to be judged as before.</summary>
    public Cure RulingOut(string condition, IEnumerable<string> columns) =>
        new(condition, ("not-lists", NotLists.Concat(columns)));

    public bool IsTotalLabel(string text) =>
        IsCensus ? Data.Spellings.IsEveryone(text) : Data.Spellings.IsTotalLabel(text);

    public Spellings Spellings() => new(Present, Absent);

    /// <summary>The cure that takes this text in this column for a blank.</summary>
    public Cure Blanking(string column, string text) => new($"{Wording.Quote(text)} means not recorded",
        ("blanks", With(Blanks, column, [.. Blanks?.GetValueOrDefault(column) ?? [], text])));

    /// <summary>Whether <c>strata</c> or <c>where</c> names this column, or one that is made from it.</summary>
    public bool DividesBy(string column) =>
        Strata.Contains(column, Folding.Comparer)
        || Where?.Keys.Contains(column, Folding.Comparer) == true
        || UsedDerivations().Any(made => Folding.Comparer.Equals(made.Value.From, column));

    /// <summary>Whatever some key gives as the name of a column.</summary>
    public IEnumerable<string> NamedColumns() =>
    [
        .. Lists ?? [], .. NotLists, .. Filled, .. Coded?.Keys ?? [], .. Count ?? [], .. Id ?? [], .. Tags,
        .. Strata, .. SetAside, .. Covariates, .. Unlabelled, .. Blanks?.Keys ?? [], .. Where?.Keys ?? [],
        .. Derive?.Values.Select(made => made.From) ?? [], .. Merge?.Values.SelectMany(members => members) ?? [],
        .. new[] { History, Source, Imputation, Exposure?.Column }.OfType<string>(),
    ];

    /// <summary>The entries of <c>derive</c> that some other key names.</summary>
    public IEnumerable<KeyValuePair<string, Derivation>> UsedDerivations()
    {
        string[] named = [.. Strata, .. SetAside, .. Where?.Keys ?? [], .. Id ?? []];
        return Derive?.Where(made => named.Contains(made.Key, Folding.Comparer)) ?? [];
    }
}
