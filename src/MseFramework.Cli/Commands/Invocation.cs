using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MseFramework.Cli.Hosting;
using MseFramework.Cli.Streams;
using MseFramework.Cli.Views;

namespace MseFramework.Cli.Commands;

/// <summary>One use of a command, with the shared flags read.</summary>
internal sealed record Invocation(ParseResult Parsed, IServiceProvider Services)
{
    public bool Json { get; init; }

    public string? Out { get; init; }

    public ReportFormats Formats { get; init; }

    public long? Seed { get; init; }

    public MseRunner Runner => Services.GetRequiredService<MseRunner>();

    public CommandSettings Settings => Services.GetRequiredService<CommandSettings>();

    public CancellationToken Interrupt => Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;

    public void Note(string message) => Log(LogLevel.Information, message);

    public void Warn(string message) => Log(LogLevel.Warning, message);

    public void NoteReport(OutputFolder folder)
    {
        Note($"The report is {folder.PathOf("report.html")}");
        if (Formats != ReportFormats.None)
            Note($"Beside it: {string.Join(", ", Formats.FileNames())}");
    }

    /// <returns>Null if the user wants quiet.</returns>
    public ProgressBar? StartBar(Func<BarReading> read) => Settings.IsQuiet ? null : new(read);

    /// <summary>
    /// The one file that a command writes: what <c>--out</c> names if it has such an extension, or a file in it.
    /// </summary>
    public string OutFile(string name, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(Out)) ? Out! : Path.Combine(Out ?? "", name);

    /// <summary>Where the results go; null if they only go to standard output.</summary>
    public OutputFolder? FolderFor(string name)
    {
        if (!Json || Out is not null)
            return new(Out ?? Path.Combine("mse-results", name));
        return Formats == ReportFormats.None
            ? null
            : throw new InputException(new Problem("--format asks for files, but --json writes none. Add --out DIR."));
    }

    /// <summary>Prints a small document of the command's own.</summary>
    public static void Print(JsonObject document)
    {
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(StandardStream.Output, options))
            document.WriteTo(json);
        Terminal.Print("\n");
    }

    private void Log(LogLevel level, string message) => Services.GetRequiredService<ILoggerFactory>()
        .CreateLogger(nameof(MseFramework))
        .Log(level, default, message, null, static (text, _) => text);
}
