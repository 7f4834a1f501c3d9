namespace MseFramework.Execution;

/// <summary>Where the host says what belongs to no result, such as that a plugin or a shard was passed over.</summary>
internal sealed record Messages(Action<string> Warn, Action<string> Note)
{
    public static Messages None { get; } = new(_ => { }, _ => { });
}
