using System.CommandLine;

namespace MseFramework.Cli.Commands;

internal sealed class RunCommand : EstimatingCommand
{
    private readonly Argument<string> spec = new("SPEC") { Description = "A YAML file that names the data and the analyses." };
    private readonly Option<string> data = Flag<string>("--data", "FILE", "Replaces the spec's data file; - for standard input.");

    public RunCommand() : base("run", "Run a spec, print the comparison and write the report.")
    {
        Add(spec);
        Add(data);
    }

    protected override int Execute(Invocation call)
    {
        var path = call.Parsed.GetRequiredValue(spec);
        var source = SpecSource.FromFile(path) with { DataFile = call.Parsed.GetValue(data), Seed = call.Seed };
        return Estimate(call, call.Get<Planner>().Prepare(source, call.Interrupt), FolderFor(call, path), []);
    }
}
