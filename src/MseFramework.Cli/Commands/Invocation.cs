using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace MseFramework.Cli.Commands;

/// <summary>One use of a command, with the shared flags read.</summary>
internal sealed record Invocation(ParseResult Parsed, IServiceProvider Services, Terminal Terminal, CancellationToken Interrupt)
{
    public bool Json { get; init; }

    public string? Out { get; init; }

    public long? Seed { get; init; }

    public int? ThreadsGiven { get; init; }

    public int Threads => ThreadsGiven ?? Environment.ProcessorCount;

    public IReadOnlyList<string> PluginFolders { get; init; } = [];

    public T Get<T>() where T : notnull => Services.GetRequiredService<T>();

    /// <summary>The one file that a command writes: what <c>--out</c> names if it has such an extension, or else a file in it.</summary>
    public string OutFile(string name, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(Out)) ? Out! : Path.Combine(Out ?? "", name);
}
