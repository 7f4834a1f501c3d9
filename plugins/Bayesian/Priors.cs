namespace MseFramework.Plugins.Bayesian;

internal static class Priors
{
    public static NoEstimate NoOverlap { get; } = new(
        "Nobody is on more than one list, so only the prior would bound the total. Check how the records were matched, or add a list that overlaps these.")
    { Diverged = true };
}
