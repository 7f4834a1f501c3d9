using MseFramework.Execution;

namespace MseFramework.Parts;

/// <summary>Finds the parts that were saved before, and gathers new ones until they are taken for a shard.</summary>
internal sealed class PartStore(SavedParts saved, TimeSpan leastCost) : IPartStore
{
    private readonly Lock gate = new();
    private PartLines gathered = new();

    public TimeSpan LeastCost => leastCost;

    public T? Find<T>(PartKey key) where T : class => saved.Find<T>(key);

    public void Add<T>(PartKey key, T part) where T : class
    {
        lock (gate)
            gathered.Add(key, part);
    }

    /// <summary>The parts that were added since the last call.</summary>
    public PartLines Take()
    {
        lock (gate)
        {
            var taken = gathered;
            gathered = new();
            return taken;
        }
    }
}
