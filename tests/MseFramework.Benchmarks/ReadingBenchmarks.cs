using BenchmarkDotNet.Attributes;
using MseFramework.Data;
using MseFramework.TestSupport;

namespace MseFramework.Benchmarks;

public sealed class Files : IDisposable
{
    private readonly TempFolder folder = new();

    public string Write(string header, IEnumerable<string> rows)
    {
        var path = folder[$"{Guid.NewGuid()}.csv"];
        File.WriteAllLines(path, rows.Prepend(header));
        return path;
    }

    public void Dispose() => folder.Dispose();
}

[WarmupCount(0)]
public class ReadingBenchmarks : IDisposable
{
    private readonly Files files = new();
    private string people = "";

    [Params(1_000_000, 10_000_000)]
    public int Rows { get; set; }

    [GlobalSetup]
    public void Write()
    {
        var random = new Random(1);
        people = files.Write("id,A,B,C,D,E", Enumerable.Range(0, Rows)
            .Select(row => $"P{row},{string.Join(',', Enumerable.Range(0, 5).Select(_ => random.Next(3) / 2))}"));
    }

    [Benchmark(Description = "one row a person")]
    public object People() => DataReader.Read(new() { File = people }, "");

    [GlobalCleanup]
    public void Dispose()
    {
        Console.WriteLine($"// Peak memory of this process: {System.Diagnostics.Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
        files.Dispose();
        GC.SuppressFinalize(this);
    }
}

public class LinkingBenchmarks : IDisposable
{
    private readonly Files files = new();
    private string records = "";

    [Params(100_000, 1_000_000)]
    public int Records { get; set; }

    [GlobalSetup]
    public void Write()
    {
        var random = new Random(1);
        records = files.Write("list,first,second", Enumerable.Range(0, int.MaxValue)
            .SelectMany(person => new[] { $"A,x{person},", $"B,x{person},y{person}", $"C,,y{person}" })
            .Where(_ => random.Next(3) == 0).Take(Records));
    }

    [Benchmark(Description = "match: any")]
    public object Any() => DataReader.Read(new() { File = records, Source = "list", Id = ["first", "second"], Match = MatchRule.Any }, "");

    [Benchmark(Description = "match: all")]
    public object All() => DataReader.Read(new() { File = records, Source = "list", Id = ["first", "second"] }, "");

    [GlobalCleanup]
    public void Dispose()
    {
        files.Dispose();
        GC.SuppressFinalize(this);
    }
}
