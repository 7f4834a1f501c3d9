using MseFramework.Execution;
using MseFramework.Sharding;

namespace MseFramework.Parts;

/// <summary>The parts in some shards. Memory holds only where each is, and the shard that was last read.</summary>
internal sealed class SavedParts
{
    private readonly Dictionary<string, int> shardOf = [];
    private readonly ShardStore? store;
    private volatile Opened? latest;

    public SavedParts()
    {
    }

    public SavedParts(ShardStore store, IEnumerable<int> shards)
    {
        this.store = store;
        foreach (var shard in shards)
        {
            var body = store.Load(shard);
            Damaged += body is null ? 1 : 0;
            foreach (var fingerprint in PartLines.Read(body ?? []).Keys)
                shardOf[fingerprint] = shard;
        }
    }

    public int Count => shardOf.Count;

    /// <summary>How many of the shards could not be used.</summary>
    public int Damaged { get; }

    /// <returns>Null if it is not there, or no longer.</returns>
    public T? Find<T>(PartKey key) where T : class
    {
        if (Count == 0)
            return null;
        var fingerprint = Fingerprints.Of(key);
        if (!shardOf.TryGetValue(fingerprint, out var shard))
            return null;
        var opened = latest;
        if (opened?.Shard != shard)
            latest = opened = new(shard, PartLines.Read(store!.Load(shard) ?? []));
        return opened.Parts.TryGetValue(fingerprint, out var json) ? PartJson.Read<T>(json.Span) : null;
    }

    private sealed record Opened(int Shard, Dictionary<string, ReadOnlyMemory<byte>> Parts);
}
