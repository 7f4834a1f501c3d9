using System.Text.Json;

namespace MseFramework.Tests;

/// <summary>Runs that the tests of the formats share.</summary>
internal static class FormatSamples
{
    public const ReportFormats All = ReportFormats.Docx | ReportFormats.Xlsx | ReportFormats.Bibtex | ReportFormats.Latex;

    public static readonly string[] HostileLists = ["=cmd|' /C calc'!A0", @"<w:p>\input{x}%$#_x0041_", "قائمة الشرطة"];

    public static readonly string[] HostileLevels = ["+1", "@x", "a\u0001b\u202ec", "[1em]^^5c", new('W', 40_000)];

    public static string Stroke { get; } = Mse.SpecOf(Mse.Published("stroke"),
        "estimator: log-linear, stages: [select, bootstrap: {replicates: 20}]}, {estimator: chao}, {estimator: headline");

    public static Outputs Named(string name) => name switch
    {
        "stroke" => new(Stroke, All),
        "masked" => Table(Sites, "strata: [site]", "mask: 5,"),
        "no estimate" => new(Mse.SpecOf("{counts: {A: 40, B: 30}}", "estimator: petersen"), All),
        "wide" => Table(Crossed([.. "abcdefg".Select(site => $"{site}")], 8, scale: 1_000_000), "strata: [site, year]", by: "site, year"),
        _ => Table(Crossed(HostileLevels, 2, lists: HostileLists), "strata: [site, year]", by: "site, year"),
    };

    /// <summary>The east has 3 people, and 2 + 1 are on both lists.</summary>
    public static string Sites => "A,B,site,count\n1,0,west,40\n0,1,west,30\n1,1,west,2\n1,0,east,1\n0,1,east,1\n1,1,east,1\n";

    public static Outputs Table(string csv, string keys, string top = "", string by = "site")
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["data.csv"], csv);
        var data = $"{{file: {JsonSerializer.Serialize(folder["data.csv"])}, count: count, {keys}}}";
        return new($"{{{top} data: {data}, analyses: [{{estimator: log-linear, stages: [fit], by: [{by}]}}]}}", All);
    }

    private static string Crossed(string[] sites, int years, int scale = 1, string[]? lists = null)
    {
        var rows =
            from site in sites
            from year in Enumerable.Range(2000, years)
            from history in Enumerable.Range(1, 7)
            select $"{history & 1},{history >> 1 & 1},{history >> 2},{site},{year},{scale * (30 - 3 * history + year % 5)}";
        return string.Join('\n', rows.Prepend($"{string.Join(',', lists ?? ["A", "B", "C"])},site,year,count"));
    }
}
