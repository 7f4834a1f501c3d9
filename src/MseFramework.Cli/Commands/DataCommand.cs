using System.CommandLine;
using MseFramework.Cli.Streams;

namespace MseFramework.Cli.Commands;

/// <summary>
/// A command that reads data. It takes every key of <c>data</c>, and answers a refusal with commands to paste.
/// </summary>
internal abstract class DataCommand : MseCommand
{
    private const int MostCures = 6;

    private readonly DataFlags flags = new();

    protected DataCommand(string name, string description, ReportFormats offered = ReportFormats.None)
        : base(name, description, offered)
    {
        foreach (var option in flags.Options)
            Add(option);
    }

    protected IEnumerable<Option> DataOptions => flags.Options;

    protected static bool IsSpec(string file) =>
        Path.GetExtension(file).ToUpperInvariant() is ".YAML" or ".YML" or ".JSON";

    /// <summary>This file, if one is named, with the keys that the flags give.</summary>
    protected DataSource DataOf(Invocation call, string? file) =>
        flags.Apply(call.Parsed, file is null ? DataSource.Empty : DataSource.FromFile(file));

    /// <summary>The same for a command that takes no spec.</summary>
    protected DataSource DataWithoutSpec(Invocation call, string? file) => file is not null && IsSpec(file)
        ? throw Refuse($"'{file}' is named like a spec. Give the data file here, or the spec to 'mse run'.")
        : DataOf(call, file);

    protected override int ReportRefusal(InputException refusal, ParseResult parsed)
    {
        var exit = base.ReportRefusal(refusal, parsed);
        // The cures of later problems may depend on how the first is settled.
        var cures = refusal.Problems.FirstOrDefault(problem => problem.Cures.Count > 0)?.Cures ?? [];
        foreach (var line in Commands(cures, parsed))
            Terminal.Errors.WriteLine(line);
        return exit;
    }

    /// <summary>Two lines for each cure: when it is right, and the command that was given with its settings.</summary>
    protected IEnumerable<string> Commands(IEnumerable<Cure> cures, ParseResult parsed) => cures.Take(MostCures)
        .SelectMany(cure => new[] { $"If {cure.Condition}:", $"  {flags.Corrected(parsed, cure)}" })
        .Select(Terminal.Harmless);
}
