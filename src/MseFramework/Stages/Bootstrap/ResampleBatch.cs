namespace MseFramework.Stages;

/// <summary>What some consecutive jobs of a bootstrap gave.</summary>
/// <param name="Totals">The total of each.</param>
/// <param name="Unhidden">How many were fitted on their whole counts.</param>
/// <param name="Choices">How often each model was chosen; null if none was.</param>
internal sealed record ResampleBatch(double[] Totals, int Unhidden, Dictionary<string, Repeater.Choice>? Choices);
