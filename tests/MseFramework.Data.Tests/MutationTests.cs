using System.IO.Compression;

namespace MseFramework.Data.Tests;

/// <summary>Damages good files at random. Set MSE_MUTATIONS for a longer run.</summary>
public sealed class MutationTests : Reader
{
    private const long MostBytesAllocated = 200 << 20;

    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("MSE_MUTATIONS"), out var rounds) ? rounds : 200;

    private static readonly uint[] Extremes = [0, 1, 0x7f, 0xff, 0xffff, 0x7fff_ffff, 0x8000_0000, 0xffff_ffff, 0x07ff_ffff];

    [Theory]
    [InlineData("haven-8.dta")]
    [InlineData("pandas-117-big-endian.dta")]
    [InlineData("pandas-119-big-endian.dta")]
    [InlineData("haven-plain.sav")]
    [InlineData("haven.sav")]
    [InlineData("haven.zsav")]
    [InlineData("pspp-weighted.sav")]
    [InlineData("arrow.parquet")]
    [InlineData("arrow-runs.parquet")]
    [InlineData("arrow-checked.parquet")]
    [InlineData("calc.ods")]
    public void A_damaged_file_is_read_or_refused(string name) => Try(FormatTests.Sample(name));

    [Fact]
    public void So_is_a_damaged_table_of_people()
    {
        var people = People.Draw(seed: 1, population: 40);
        Try(Saving.Workbook(("people", Grid(people.Csv("id,a,b,c", person => $"P{person.Number},{person.Pattern}")))));
        Try(StataWriter.Of([.. "abc".Select((name, list) =>
            new Written($"{name}", people.Select(person => (double)Person.Bit(person.On[list])), "0=Not seen|1=Seen"))]));
    }

    // Wherever it falls, as at the start of a packed page.
    [Fact]
    public void A_claim_of_a_gigabyte_takes_no_memory()
    {
        var file = FormatTests.Sample("arrow.parquet");
        for (var at = 4; at < 200; at++)
            Try([.. file[..at], 0x80, 0x80, 0x80, 0x80, 0x04, .. file[(at + 5)..]], $"Byte {at}");
    }

    private static byte[] Mutated(byte[] file, Random random)
    {
        var bytes = file.ToList();
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Count > 8; changes--)
        {
            var at = random.Next(bytes.Count - 4);
            var length = random.Next(1, Math.Min(40, bytes.Count - at));
            byte[] written = random.Next(6) switch
            {
                0 => [(byte)(bytes[at] ^ 1 << random.Next(8))],
                1 => [(byte)random.Next(256)],
                2 => BitConverter.GetBytes(Extremes[random.Next(Extremes.Length)]),
                3 => [(byte)random.Next('0', '9' + 1)],
                _ => [],
            };
            bytes.RemoveRange(at, written.Length > 0 ? written.Length : random.Next(2) * length);
            bytes.InsertRange(at, written.Length > 0 ? written : file.AsSpan(random.Next(file.Length - 4), 4 * random.Next(2)));
        }
        return [.. bytes];
    }

    // A zip's checksums would stop nearly all damage at the door.
    private static byte[] MutatedInside(byte[] file, Random random)
    {
        using var zip = new ZipArchive(new MemoryStream(file));
        var chosen = random.Next(zip.Entries.Count);
        return Saving.Zip([.. zip.Entries.Select((entry, i) =>
        {
            using var part = new MemoryStream();
            entry.Open().CopyTo(part);
            return (entry.FullName, i == chosen || entry.Name is "content.xml" or "sheet1.xml" ? Mutated(part.ToArray(), random) : part.ToArray());
        })]);
    }

    private void Try(byte[] file)
    {
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            var damaged = file is [(byte)'P', (byte)'K', ..] && seed % 4 > 0 ? MutatedInside(file, random) : Mutated(file, random);
            Try(damaged, $"Seed {seed}");
        }
    }

    private void Try(byte[] damaged, string name)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var error = Record.Exception(() => Read(damaged));
        Assert.True(error is null or InputException, $"{name}: {error}");
        Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostBytesAllocated, $"{name} took too much memory.");
    }
}
