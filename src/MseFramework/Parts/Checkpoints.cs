using System.Diagnostics;
using MseFramework.Execution;
using MseFramework.Sharding;

namespace MseFramework.Parts;

/// <summary>Saves the new parts of a plain run every ten seconds, as further shards.</summary>
/// <remarks>A run that ends before the first is due hashes nothing and writes nothing.</remarks>
internal sealed class Checkpoints : IDisposable
{
    /// <summary>Their numbers start here, beyond those of the shards that are dealt out to tasks.</summary>
    public const int First = 1_000_000_000;

    private const int BytesInShard = 2_000_000;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    private readonly PartStore parts;
    private readonly Lazy<ShardStore> store;
    private readonly Messages messages;
    private readonly Lock gate = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Timer timer;
    private int? next;
    private bool isClosed;

    public Checkpoints(PartStore parts, Lazy<ShardStore> store, Messages messages)
    {
        this.parts = parts;
        this.store = store;
        this.messages = messages;
        timer = new(_ => Save(), null, Interval, Interval);
    }

    /// <summary>Whether the run has lasted long enough that to lose it would matter.</summary>
    public bool IsWorthSaving => Stopwatch.GetElapsedTime(started) >= TimeSpan.FromSeconds(1);

    public void Save()
    {
        lock (gate)
        {
            var lot = parts.Take();
            if (isClosed)
                return;
            try
            {
                foreach (var body in lot.Bodies(BytesInShard))
                {
                    next = (next ?? store.Value.Present.Append(First - 1).Max()) + 1;
                    store.Value.Save(next.Value, body);
                }
            }
            catch (Exception error)
            {
                // The run itself can go on, and this may be a timer's thread, on which an exception ends the process.
                isClosed = true;
                messages.Warn($"This run cannot save its parts, so it could not be resumed. {error.Message}");
            }
        }
    }

    /// <summary>Waits for a save that has begun, and makes no more.</summary>
    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
            isClosed = true;
    }
}
