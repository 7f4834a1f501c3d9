namespace MseFramework.Plugins.PartialStratification;

internal enum FittingMethod { Scoring, Em }

internal sealed record PartialStratificationOptions
{
    [Description("Fisher scoring, or the published EM algorithm, which reaches the same fit more slowly.")]
    public FittingMethod Method { get; init; }

    [Description("A small-sample constant, added to every observable cell and taken off the total again.")]
    [Range(0.0, 1000.0)]
    public double Add { get; init; }
}

[Estimator("partial-stratification")]
internal sealed class PartialStratificationEstimator : Estimator<PartialStratificationOptions>
{
    public override EstimatorInfo Info { get; } = new(
        "One log-linear model over all strata, for lists that are idle in some of them.",
        "Sutherland (2003), chapter 2")
    {
        Recommended = "[select: {search: forward, criterion: aic}, bootstrap]",
        Handles = DataFeatures.Strata | DataFeatures.IdleLists,
        IsFirstChoice = true,
        References =
        [
            new(["Sutherland, J. M."], 2003,
                "Multi-list methods in closed populations with stratified or incomplete information")
            {
                Source = "PhD thesis, Simon Fraser University",
            },
        ],
    };

    public override IReadOnlyList<Generator> Generators { get; } = [new IdleListsGenerator()];

    protected override Binding Bind(Dataset data, PartialStratificationOptions options)
    {
        if (LogLinearFitter.Unsuitable(data) is { } unsuitable)
            return unsuitable;
        var observable = new List<Cell>();
        foreach (var stratum in data.Cells.GroupBy(cell => cell.Stratum))
        {
            var idle = stratum.CountBy(cell => cell.Unknown).MaxBy(pattern => pattern.Value).Key;
            var others = stratum.Where(cell => cell.Unknown != idle).ToList();
            if (others.Count > 0)
                return IdleListsDiffer(data, stratum.First(cell => cell.Unknown == idle), others);

            // Every non-empty subset of the active lists could have been seen, so one with no row is a zero.
            var active = data.AllLists.Except(idle).Mask;
            for (var on = active; on != 0; on = (on - 1) & active)
                observable.Add(new(new(on), stratum.Key) { Unknown = idle });
        }
        return new StratifiedFitter(data.Including(observable), options);
    }

    private static Refusal IdleListsDiffer(Dataset data, Cell usual, List<Cell> others)
    {
        var reason = $"The idle lists ('.') differ within the stratum {data.NameOf(data.Strata[usual.Stratum])}: " +
            $"most rows have [{data.NameOf(usual.Unknown, ", ")}], " +
            $"but some have [{data.NameOf(others[0].Unknown, ", ")}]. " +
            "Correct them, or add to 'strata' whatever decides which lists are active.";
        return new(reason) { Cells = [usual, .. others] };
    }
}
