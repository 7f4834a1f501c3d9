namespace MseFramework;

/// <summary>A published work, for a report's list of references. Every part is plain text, with no markup.</summary>
/// <param name="Authors">Each as <c>Chao, A.</c>, or the name of an organisation.</param>
/// <param name="Year">When it was published.</param>
/// <param name="Title">Null if it is not known.</param>
public sealed record Reference(IReadOnlyList<string> Authors, int? Year, string? Title)
{
    /// <summary>The journal, if there is a <see cref="Volume"/>; otherwise the publisher or the like.</summary>
    public string? Source { get; init; }

    /// <summary>The journal's volume.</summary>
    public string? Volume { get; init; }

    /// <summary>Such as <c>783–791</c>.</summary>
    public string? Pages { get; init; }

    /// <summary>Such as <c>10.2307/2531532</c>.</summary>
    public string? Doi { get; init; }
}
