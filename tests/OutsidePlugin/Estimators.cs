using System.ComponentModel.DataAnnotations;
using System.Runtime.Loader;
using MseFramework;

namespace OutsidePlugin;

public sealed record MultiplierOptions([Range(0.0, 100.0)] double Factor = 2, [ListNames] string? List = null);

[Estimator("multiplier")]
public sealed class Multiplier : Formula<MultiplierOptions>
{
    public override EstimatorInfo Info => new("One list, times a factor.", "None");

    protected override Outcome Fit(Dataset data, MultiplierOptions options)
    {
        Console.WriteLine("chatter from a plugin");
        return new Estimate(options.Factor * data.Margin(data.ListsNamed(options.List ?? data.Lists[0])))
        {
            Details = new()
            {
                ["context"] = AssemblyLoadContext.GetLoadContext(GetType().Assembly)!.Name,
                ["yaml"] = typeof(YamlDotNet.Core.Parser).Assembly.GetName().Version!.Major,
                ["limit"] = double.PositiveInfinity,
            },
        };
    }
}

[Estimator("throws")]
public sealed class Throws : Formula<NoOptions>
{
    public override EstimatorInfo Info => new("Throws in every fit.", "None");

    protected override Outcome Fit(Dataset data, NoOptions options) => throw new InvalidOperationException("on purpose");
}

[Estimator("stillborn")]
public sealed class Stillborn : Formula<NoOptions>
{
    public Stillborn() => throw new InvalidOperationException("in the constructor");

    public override EstimatorInfo Info => new("Cannot be created.", "None");

    protected override Outcome Fit(Dataset data, NoOptions options) => new Estimate(data.Total);
}

[Estimator("deaf")]
public sealed class Deaf : Formula<NoOptions>
{
    public override EstimatorInfo Info => new("Never returns, and never looks at the cancellation token.", "None");

    protected override Binding? Check(Dataset data, NoOptions options) =>
        data.Lists.Length < 3 ? new NotApplicable("It needs three lists.") : null;

    protected override Outcome Fit(Dataset data, NoOptions options)
    {
        Thread.Sleep(Timeout.Infinite);
        return new Estimate(data.Total);
    }
}
