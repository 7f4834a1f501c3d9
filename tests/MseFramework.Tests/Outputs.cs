using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace MseFramework.Tests;

/// <summary>The files that a spec gives, made in this process.</summary>
internal sealed class Outputs
{
    private readonly Dictionary<string, byte[]> files;

    public Outputs(string spec, ReportFormats formats = ReportFormats.None, params Estimator[] extra)
    {
        var result = Mse.Prepare(spec, 1, extra).Run();
        files = result.ToFiles(result, formats);
    }

    public IEnumerable<string> Names => files.Keys;

    public JsonNode Json => JsonNode.Parse(this["results.json"])!;

    /// <summary>The Markdown report, as a reader sees its text.</summary>
    public string Report => WebUtility.HtmlDecode(this["report.md"].Replace("\\", "", StringComparison.Ordinal));

    public string Methods => Report[Report.IndexOf("## Methods", StringComparison.Ordinal)..];

    public string this[string name] => Encoding.UTF8.GetString(files[name]);

    public MemoryStream Open(string name) => new(files[name], writable: false);

    public void Shows(params string[] texts) => Assert.All(texts, text => Assert.Contains(text, Report, StringComparison.Ordinal));

    public void States(params string[] texts) => Assert.All(texts, text => Assert.Contains(text, Methods, StringComparison.Ordinal));
}
