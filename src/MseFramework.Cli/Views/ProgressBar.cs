using System.Diagnostics;
using MseFramework.Cli.Streams;

namespace MseFramework.Cli.Views;

/// <summary>What a bar shows.</summary>
/// <param name="Doing">What is running.</param>
/// <param name="Done">From 0 to 1.</param>
/// <param name="Outlook">What is known of the time left; null if nothing is.</param>
internal sealed record BarReading(string Doing, double Done, string? Outlook = null);

/// <summary>
/// A bar on standard error that appears only once work has proved long, and is gone when the work ends.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Cells = 24;

    private static readonly TimeSpan DelayBeforeShowing = TimeSpan.FromSeconds(0.7);
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(100);

    private readonly ManualResetEventSlim finished = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Func<BarReading> read;
    private readonly Thread painter;
    private readonly Lock gate = new();
    private List<string>? held = [];

    public ProgressBar(Func<BarReading> read)
    {
        this.read = read;
        painter = new(Paint) { IsBackground = true };
        painter.Start();
    }

    /// <summary>A time, no more exactly than an estimate deserves.</summary>
    public static string Roughly(TimeSpan time) => time.TotalSeconds switch
    {
        < 10 and var seconds => $"{Math.Max(1, Math.Ceiling(seconds))} s",
        < 90 and var seconds => $"{5 * Math.Round(seconds / 5)} s",
        < 90 * 60 => $"{time.TotalMinutes:0} min",
        _ => $"{time.TotalHours:#,0.#} h",
    };

    /// <summary>Prints a line that stays. Short work has no need of it, so it waits until the bar is due.</summary>
    public void Say(string line)
    {
        lock (gate)
        {
            if (held is null)
                Terminal.Tell(Terminal.Harmless(line));
            else
                held.Add(line);
        }
    }

    public void Dispose()
    {
        finished.Set();
        painter.Join();
        finished.Dispose();
        StatusLines.Erase();
    }

    private void Paint()
    {
        if (finished.Wait(DelayBeforeShowing))
            return;
        lock (gate)
        {
            var lines = held!;
            held = null;
            lines.ForEach(Say);
        }
        if (!StatusLines.AreSupported)
            return;
        do
        {
            var (doing, done, outlook) = read();
            var filled = (int)(done * Cells);
            var elapsed = Stopwatch.GetElapsedTime(started);
            var clock = $"{(int)elapsed.TotalMinutes}:{elapsed.Seconds:00}";
            var bar = $"{new string('━', filled)}{new string('·', Cells - filled)} {(int)(100 * done),2}%";
            StatusLines.Show(doing, $"{bar}  {clock}  {outlook}");
        }
        while (!finished.Wait(RefreshInterval));
    }
}
