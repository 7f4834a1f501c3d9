using Microsoft.Extensions.Logging;
using MseFramework.Cli.Streams;

namespace MseFramework.Cli.Hosting;

/// <summary>
/// Writes each message as one line of standard error, at once, so that it keeps its place among the others.
/// </summary>
internal sealed class TerminalLogger : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        var prefix = logLevel switch { >= LogLevel.Error => "error: ", LogLevel.Warning => "warning: ", _ => "" };
        Terminal.Tell(prefix + Terminal.Harmless(formatter(state, exception)));
    }

    public void Dispose()
    {
    }
}
