namespace MseFramework.Cli.Streams;

/// <summary>Lines at the foot of the terminal that are drawn over and over, below all that is printed.</summary>
/// <remarks>The cursor rests at their start, and is never hidden, so that a kill leaves a sound terminal.</remarks>
internal static class StatusLines
{
    private const string EraseBelow = "\e[J", EraseRight = "\e[K", NoWrap = "\e[?7l", Wrap = "\e[?7h", Up = "\e[A";

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(200);
    private static readonly Lock Gate = new();
    private static bool isShown;

    public static bool AreSupported =>
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static void Show(params string[] lines)
    {
        var text = string.Join("\r\n", lines.Select(line => EraseRight + Terminal.Harmless(line)));
        var back = string.Concat(Enumerable.Repeat(Up, lines.Length - 1));
        lock (Gate)
        {
            Terminal.Errors.Write($"\r{NoWrap}{text}{Wrap}\r{back}");
            isShown = true;
        }
    }

    public static void Erase() => Above(() => { });

    /// <summary>Prints in their place. They come back below it when they are next drawn.</summary>
    public static void Above(Action print)
    {
        // A full pipe can hold the lock for good, and that must not keep Ctrl+C from ending the process.
        var isHeld = Gate.TryEnter(Patience);
        try
        {
            if (isShown)
                Terminal.Errors.Write($"\r{EraseBelow}");
            isShown = false;
            print();
        }
        finally
        {
            if (isHeld)
                Gate.Exit();
        }
    }
}
