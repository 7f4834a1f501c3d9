using System.CommandLine;
using System.Globalization;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using MseFramework.Cli.Hosting;

namespace MseFramework.Cli.Commands;

internal sealed class CompareCommand : EstimatingCommand
{
    public const string SavedSpec = "spec.yaml";

    private const long LargestTarget = 1_000_000_000_000;

    private readonly Argument<string> data = new("DATA")
    {
        Description = "The data file.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> by =
        Flag<string>("--by", "COLUMNS", "Columns whose strata to run apart, with commas between.");

    private readonly Option<string[]> target = Flag<string[]>("--target", "N",
        "Report how strongly the lists would have to interact for the total to be N. May be repeated.");

    private readonly Option<string> per =
        Flag<string>("--per", "N", "State every rate for N of the exposure, such as 100000.");

    private readonly Option<string[]> missed = Flag<string[]>("--missed", "RATE",
        "Report the leading total if this share of the true matches was missed, such as 0.1. May be repeated.");

    private readonly Option<string[]> @false = Flag<string[]>("--false", "RATE",
        "Report the leading total if this share of the declared matches is false. May be repeated.");

    private readonly Dictionary<string, Option<string[]>> pluginFlags = [];

    public CompareCommand()
        : base("compare", "Run every estimator that suits a data file, and write the report and the spec that it used.")
    {
        Add(data);
        Add(by);
        Add(target);
        Add(per);
        Add(missed);
        Add(@false);
    }

    public override bool AddPluginFlags(IServiceProvider services)
    {
        var offered = services.GetRequiredService<MseRunner>().ComparisonFlags;
        foreach (var option in offered.Where(option => Options.All(own => own.Name != $"--{option.Name}")))
        {
            var value = option.Takes.Trim('[', ']').Split(", ...")[0].ToUpperInvariant();
            var description = option.IsList ? $"{option.Flag} May be repeated." : option.Flag!;
            pluginFlags[option.Name] = Flag<string[]>($"--{option.Name}", value, description);
            Add(pluginFlags[option.Name]);
        }
        return pluginFlags.Count > 0;
    }

    protected override int Execute(Invocation call)
    {
        var source = DataWithoutSpec(call, call.Parsed.GetValue(data));
        var folder = call.FolderFor(source.Name);
        var request = new ComparisonRequest(source)
        {
            By = DataFlags.Split(call.Parsed.GetValue(by)),
            Targets = [.. (call.Parsed.GetValue(target) ?? []).Select(TargetOf)],
            Per = CommandSettings.WholeNumber(call.Parsed.GetValue(per), per.Name, 1, LargestTarget) ?? 1,
            MissedRates = RatesOf(call, missed),
            FalseRates = RatesOf(call, @false),
            Seed = call.Seed ?? 1,
            Mask = MaskGiven(call),
            SpecFolder = folder?.Location ?? ".",
        };
        foreach (var (name, flag) in pluginFlags)
            request.Flags[name] = call.Parsed.GetValue(flag) ?? [];
        var plan = call.Runner.PrepareComparison(request, call.Interrupt);
        var output = OutputFor(call, plan, folder, SavedSpec);
        return Estimate(call, plan, output, new() { [SavedSpec] = Encoding.UTF8.GetBytes(plan.SpecText) });
    }

    private static List<double> RatesOf(Invocation call, Option<string[]> flag)
    {
        return [.. (call.Parsed.GetValue(flag) ?? []).Select(RateOf)];

        double RateOf(string text)
        {
            var whole = text.EndsWith('%') ? 100 : 1;
            var isNumber = decimal.TryParse(
                text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
            return isNumber && number >= 0 && number < whole
                ? (double)(number / whole)
                : throw new InputException(new Problem(
                    $"{flag.Name} takes a share below 1, such as 0.05 or 5%, not {Wording.Quote(text)}."));
        }
    }

    private double TargetOf(string text) => CommandSettings.WholeNumber(text, target.Name, 1, LargestTarget)!.Value;
}
