using MseFramework.Plugins;
using MseFramework.Testing.Checks;

namespace MseFramework.Testing;

/// <summary>The plugin contract as named checks. What an estimator declares decides which apply; its name never does.</summary>
public static class Conformance
{
    private const string Description = "description";

    private static readonly Check[] Checks =
    [
        new RecommendedStages(), new Repeatable(), new ThreadSafe(), new AtLeastObserved(), new RowOrder(), new DegenerateTables(),
        new ManyAtOnce(), new Bounds(),
    ];

    /// <summary>Runs every check that applies.</summary>
    /// <param name="estimator">Its class must be marked with <see cref="EstimatorAttribute"/>.</param>
    /// <param name="options">YAML, in place of <see cref="EstimatorInfo.ExampleOptions"/>.</param>
    /// <param name="tables">Tables of your own, to try besides the built-in ones.</param>
    /// <param name="cancellation">Stops the checks.</param>
    /// <exception cref="ArgumentException">The class has no valid id.</exception>
    public static ConformanceReport Verify(
        Estimator estimator, string? options = null, IEnumerable<Dataset>? tables = null, CancellationToken cancellation = default) =>
        Invariant.Run(() => Verify(InstalledEstimator.Of(estimator), options, [.. tables ?? []], cancellation));

    internal static ConformanceReport Verify(
        InstalledEstimator estimator, string? options, IReadOnlyList<Dataset> tables, CancellationToken cancellation)
    {
        if (Subject.Of(estimator, options, tables, cancellation, out var fault) is not { } subject)
        {
            var skipped = Checks.Select(check => new CheckResult(check.Name, CheckStatus.Skipped, "The first failure must be mended."));
            return new(estimator.Id, [new(Description, CheckStatus.Failed, fault), .. skipped]);
        }
        var results = Checks.Select(check => check.Run(subject)).ToList();
        var described = "It has a summary, a citation and options that a spec can hold." +
            (subject.NeverEstimates() ? " But it gave no estimate on any table, so the other checks show little." : "");
        return new(estimator.Id, [new(Description, CheckStatus.Passed, described), .. results]);
    }
}
