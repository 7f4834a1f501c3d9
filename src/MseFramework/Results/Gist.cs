namespace MseFramework.Results;

internal static class Gist
{
    /// <summary>A message up to its first stop, colon or figure in brackets, so that like messages can be gathered.</summary>
    public static string Of(string message) => message.StartsWith("Fewer than ten resamples", StringComparison.Ordinal)
        ? "A limit rests on fewer than ten resamples"
        : message.Split([". ", " (deviance", ": the fit", ": R-hat"], 2, StringSplitOptions.None)[0].TrimEnd('.');
}
