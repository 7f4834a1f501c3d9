using System.Text.Encodings.Web;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using MseFramework.Numerics;

namespace MseFramework.Cli.Startup;

/// <summary>
/// Most of a short run is the runtime loading and compiling code on first use. A spare core meets that code first, on
/// a toy input, while the main thread reads the arguments and the spec.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1)
            new Thread(() => Run(args)) { IsBackground = true }.Start();
    }

    private static void Run(string[] args)
    {
        var data = DataSource.FromBytes([.. "A,B,count\n1,0,5\n0,1,4\n1,1,3\n"u8]).Read().Dataset;
        var independence = Model.Of(new Term(ListSet.Of(0)), new Term(ListSet.Of(1)));
        new LogLinearFitter(data).Fit(new(data.Counts.AsMemory(), independence));
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var json = new Utf8JsonWriter(Stream.Null, options);
        json.WriteStringValue("toy");
        Normal.InvCDF(0, 1, 0.975);
        if (args is ["run" or "compare", ..] && (!args.Contains("--json") || args.Contains("--out")))
            MseResultExtensions.WarmUpReports();
    }
}
