using System.CommandLine;
using System.Text;

namespace MseFramework.Cli.Commands;

internal sealed class CompareCommand : EstimatingCommand
{
    public const string SavedSpec = "spec.yaml";

    private readonly Argument<string> data = new("DATA") { Description = "The data file. For more settings, start from 'mse init'." };
    private readonly Option<string[]> absorbing =
        Flag<string[]>("--absorbing", "LIST", "A list after which nobody joins another, such as deaths. May be repeated.");
    private readonly Option<string> lists = Flag<string>("--lists", "A,B", "The lists to use, as names or globs with commas between.");
    private readonly Option<string> tags =
        Flag<string>("--tags", "COLUMNS", "Columns that say whether a record has each field needed for matching.");
    private readonly Option<string> by = Flag<string>("--by", "COLUMNS", "Columns whose strata to run apart, with commas between.");

    public CompareCommand() : base("compare", "Run every estimator that suits a data file, and write the report and the spec that it used.")
    {
        Add(data);
        Add(absorbing);
        Add(lists);
        Add(tags);
        Add(by);
    }

    protected override int Execute(Invocation call)
    {
        var file = DataFile(call.Parsed.GetRequiredValue(data));
        var folder = FolderFor(call, file);
        var request = new ComparisonRequest(new() { File = file, Lists = Split(lists), Tags = Split(tags) ?? [] },
            Split(by) ?? [], call.Parsed.GetValue(absorbing) ?? [], call.Seed ?? 1, MaskGiven(call));
        var (plan, spec) = call.Get<Comparison>().Prepare(request, folder?.Location ?? ".", call.Interrupt);
        return Estimate(call, plan, folder, new() { [SavedSpec] = Encoding.UTF8.GetBytes(spec) });

        string[]? Split(Option<string> option) =>
            call.Parsed.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }
}
