using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using MseFramework.Execution;

namespace MseFramework.Parts;

/// <summary>Short names that change whenever anything in a dataset or a key does.</summary>
internal static class Fingerprints
{
    public const int Length = 32;

    private static readonly ConditionalWeakTable<Dataset, string> Known = [];

    public static string Of(PartKey key)
    {
        var context = key.Context;
        object[] facts =
        [
            key.Analysis, key.What, key.Data.Select(Of), context.Seed.Value, context.Level,
            context.IsTotalOnly, context.SkipsInterval, context.IsUnreported, context.PooledRuns,
        ];
        return Of(PartJson.Write(facts));
    }

    public static string Of(Dataset data) => Known.GetValue(data, _ =>
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(PartJson.Write<object[]>([data.Lists, data.Factors, data.Strata, data.Tags]));
        foreach (var (i, cell) in data.Cells.Index())
        {
            writer.Write(cell.On.Mask);
            writer.Write(cell.Unknown.Mask);
            writer.Write(cell.Stratum);
            writer.Write(cell.MissingTags);
            writer.Write(cell.IsDoubtful);
            writer.Write(data.Counts[i]);
        }
        return Of(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    });

    private static string Of(ReadOnlySpan<byte> content) =>
        Convert.ToHexStringLower(SHA256.HashData(content))[..Length];
}
