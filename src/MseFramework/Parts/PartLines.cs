using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MseFramework.Execution;

namespace MseFramework.Parts;

/// <summary>The body of a run's shard: a line for each part, with its key's fingerprint and then its JSON.</summary>
internal sealed class PartLines
{
    private readonly List<(PartKey Key, Func<byte[]> Write)> parts = [];

    public static Dictionary<string, ReadOnlyMemory<byte>> Read(byte[] body)
    {
        var found = new Dictionary<string, ReadOnlyMemory<byte>>();
        foreach (var range in MemoryExtensions.Split(body, (byte)'\n'))
        {
            if (body.AsMemory(range) is { Length: > Fingerprints.Length } line)
                found[Encoding.UTF8.GetString(line.Span[..Fingerprints.Length])] = line[Fingerprints.Length..];
        }
        return found;
    }

    /// <summary>Only notes the part, since a short run will never write it.</summary>
    public void Add<T>(PartKey key, T part) where T : class
    {
        // A stage may yet add to the details, which are the one thing in a part that can change.
        if (part is Outcome { Details: { } details } outcome)
            part = (T)(object)(outcome with { Details = (JsonObject)details.DeepClone() });
        parts.Add((key, () => PartJson.Write(part)));
    }

    /// <summary>All the parts as one body.</summary>
    public byte[] ToBytes() => Bodies(int.MaxValue).SingleOrDefault() ?? [];

    /// <summary>The parts in bodies that each end once they have this many bytes.</summary>
    public IEnumerable<byte[]> Bodies(int enough)
    {
        using var body = new MemoryStream();
        foreach (var (key, write) in parts)
        {
            TryWrite(body, key, write);
            if (body.Length < enough)
                continue;
            yield return body.ToArray();
            body.SetLength(0);
        }
        if (body.Length > 0)
            yield return body.ToArray();
    }

    private static void TryWrite(MemoryStream body, PartKey key, Func<byte[]> write)
    {
        try
        {
            var json = write();
            body.Write(Encoding.UTF8.GetBytes($"{Fingerprints.Of(key)} "));
            body.Write(json);
            body.WriteByte((byte)'\n');
        }
        catch (Exception error) when (error is NotSupportedException or JsonException or InvalidOperationException)
        {
            // A plugin gave something that cannot be kept exactly, so it will be worked out again.
        }
    }
}
