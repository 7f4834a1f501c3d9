namespace MseFramework.Progress;

/// <summary>Estimates the time left from the pace of the last half or more of the time so far.</summary>
/// <remarks>The start is left out, because compiling, searching and reading saved parts set no pace.</remarks>
internal sealed class Pace
{
    private const double LeastGain = 1e-4;

    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LeastSpan = TimeSpan.FromSeconds(1);

    private (TimeSpan Time, double Done)? older;
    private (TimeSpan Time, double Done) newer;

    /// <returns>Null while there is no basis.</returns>
    public TimeSpan? Left(TimeSpan elapsed, double done)
    {
        if (elapsed < Settling || done <= 0)
            return null;
        if (older is null)
            older = newer = (elapsed, done);
        if (elapsed >= 2 * newer.Time + LeastSpan)
        {
            older = newer;
            newer = (elapsed, done);
        }
        var span = elapsed - older.Value.Time;
        var gain = done - older.Value.Done;
        return span < LeastSpan || gain < LeastGain ? null : span * ((1 - done) / gain);
    }
}
