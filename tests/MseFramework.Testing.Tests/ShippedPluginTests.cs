using MseFramework.Plugins;

namespace MseFramework.Testing.Tests;

public class ShippedPluginTests
{
    private static readonly PluginCatalog Shipped = new([PluginCatalog.Shipped], Assert.Fail);

    public static TheoryData<string> Ids => [.. Shipped.Estimators.Select(estimator => estimator.Id)];

    [Theory]
    [MemberData(nameof(Ids))]
    public void Each_of_our_estimators_passes_every_check_that_applies(string id)
    {
        var report = Conformance.Verify(Shipped.Find(id)!.Instance!);
        Assert.True(report.Passed, report.ToString());
        var skipped = report.Checks.Where(check => check.Status == CheckStatus.Skipped).Select(check => check.Name);
        Assert.Empty(skipped.Except(["many-at-once", "bounds"]));
    }
}
