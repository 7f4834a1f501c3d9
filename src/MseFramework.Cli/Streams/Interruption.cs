using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace MseFramework.Cli.Streams;

/// <summary>Makes Ctrl+C end the process soon, even if a plugin never looks at the token.</summary>
internal static class Interruption
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    // 'timeout' signals the process and then its group, which is not somebody pressing twice.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(50);

    private static volatile bool isInHand;

    /// <summary>From the first signal on, a second one ends the process at once.</summary>
    public static void Watch(CancellationToken interrupt) =>
        interrupt.Register(() => new Thread(AfterSignal) { IsBackground = true }.Start());

    /// <summary>
    /// Waits for the work or for Ctrl+C, whichever comes first. The caller then has the time to write what it has.
    /// </summary>
    /// <returns>The work's thread, which after Ctrl+C may still be running.</returns>
    public static Thread Outlast(Action work, CancellationToken interrupt)
    {
        var failure = new TaskCompletionSource<ExceptionDispatchInfo?>();
        var worker = new Thread(() => failure.SetResult(FailureOf(work))) { IsBackground = true };
        isInHand = true;
        worker.Start();
        try
        {
            failure.Task.Wait(interrupt);
        }
        catch (OperationCanceledException)
        {
            return worker;
        }
        if (!interrupt.IsCancellationRequested)
            failure.Task.Result?.Throw();
        return worker;
    }

    private static ExceptionDispatchInfo? FailureOf(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (Exception error)
        {
            return ExceptionDispatchInfo.Capture(error);
        }
    }

    private static void AfterSignal()
    {
        Thread.Sleep(Echo);
        using var again = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Exit());
        using var toldToEnd = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Exit());
        Thread.Sleep(Grace - Echo);
        if (isInHand)
            Thread.Sleep(Timeout.Infinite);
        Exit();
    }

    private static void Exit() => Environment.Exit(Terminal.ReportInterrupt());
}
