using MseFramework.Pipelines;
using MseFramework.Resampling;

namespace MseFramework.Simulation;

internal sealed record ScenarioSummary(Scenario Scenario, IReadOnlyList<Performance> Analyses);

/// <summary>A figure with its Monte Carlo standard error. Either is NaN if there are too few runs.</summary>
internal readonly record struct Measured(double Value, double Error);

/// <summary>How one analysis did in one scenario. The figures are over the runs that have an estimate, or an interval.</summary>
internal sealed class Performance
{
    public Performance(Analysis analysis, double truth, List<Trial> trials)
    {
        double[] totals = [.. trials.Where(trial => trial.Status == Status.Ok).Select(trial => trial.Total).Order()];
        var intervals = trials.FindAll(trial => trial.Status == Status.Ok && !double.IsNaN(trial.Lower));
        (Name, Estimator, WithInterval) = (analysis.Name, analysis.Estimator.Id, intervals.Count);
        (Mean, Median) = (MeanOf(totals), MedianOf(totals));
        Bias = Mean with { Value = Mean.Value - truth };
        StandardDeviation = RootOf(MeanOf(totals.Select(total => Math.Pow(total - Mean.Value, 2) * totals.Length / (totals.Length - 1))));
        Rmse = RootOf(MeanOf(totals.Select(total => Math.Pow(total - truth, 2))));
        RmseOfLog = RootOf(MeanOf(totals.Select(total => Math.Pow(Math.Log(total / truth), 2))));
        Coverage = MeanOf(intervals.Select(trial => trial.Lower <= truth && truth <= trial.Upper ? 1.0 : 0));
        MedianWidth = MedianOf([.. intervals.Select(trial => trial.Upper - trial.Lower).Order()]);
        var missing = trials.Count - totals.Length;
        WithoutEstimate = new(missing, Math.Sqrt(missing * (double)totals.Length / trials.Count));
        Middle = (Quantile(totals, 0.025), Quantile(totals, 0.975));
        Statuses = trials.CountBy(trial => trial.Status).OrderBy(status => status.Key).ToDictionary();
        Message = trials.Select(trial => trial.Message).FirstOrDefault(message => message is not null);
    }

    public string Name { get; }

    public string Estimator { get; }

    public Measured Mean { get; }

    public Measured Median { get; }

    public Measured StandardDeviation { get; }

    public Measured Bias { get; }

    public Measured Rmse { get; }

    public Measured RmseOfLog { get; }

    public Measured Coverage { get; }

    public Measured MedianWidth { get; }

    public Measured WithoutEstimate { get; }

    public int WithInterval { get; }

    /// <summary>The range of the middle 95% of the estimates.</summary>
    public (double Low, double High) Middle { get; }

    public IReadOnlyDictionary<Status, int> Statuses { get; }

    /// <summary>The first reason given for failing or not applying.</summary>
    public string? Message { get; }

    private static Measured MeanOf(IEnumerable<double> values)
    {
        var all = values.ToArray();
        var mean = all.Sum() / all.Length;
        var squares = all.Sum(value => (value - mean) * (value - mean));
        return new(mean, all.Length < 2 ? double.NaN : Math.Sqrt(squares / (all.Length - 1) / all.Length));
    }

    private static Measured RootOf(Measured square) =>
        new(Math.Sqrt(square.Value), square.Error == 0 ? 0 : square.Error / (2 * Math.Sqrt(square.Value)));

    // The median's rank has a standard error of √n / 2.
    private static Measured MedianOf(double[] sorted)
    {
        var step = 0.5 / Math.Sqrt(sorted.Length);
        var error = sorted.Length < 2 ? double.NaN : (Quantile(sorted, 0.5 + step) - Quantile(sorted, 0.5 - step)) / 2;
        return new(Quantile(sorted, 0.5), error);
    }

    private static double Quantile(double[] sorted, double share) =>
        sorted.Length == 0 ? double.NaN : BootstrapIntervals.Quantile(sorted, share);
}
