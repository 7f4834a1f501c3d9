using System.CommandLine;
using System.Text;
using MseFramework.Reporting;

namespace MseFramework.Cli.Commands;

internal sealed class InitCommand : MseCommand
{
    private readonly Argument<string> data = new("DATA") { Description = "The data file." };

    public InitCommand() : base("init", "Write a commented spec for a data file, as NAME.yaml or where --out says, and print it.", estimates: false) => Add(data);

    protected override int Execute(Invocation call)
    {
        var file = call.Parsed.GetRequiredValue(data);
        var path = call.Out is { } given && Path.GetExtension(given) is ".yaml" or ".yml" ? given : Path.Combine(call.Out ?? "", NameOf(file) + ".yaml");
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        var spec = Encoding.UTF8.GetBytes(call.Get<StarterSpec>().Write(file, folder, call.Interrupt));
        if (new FileInfo(path) is { Exists: true, Length: > 0 } && !File.ReadAllBytes(path).AsSpan().SequenceEqual(spec))
            throw new InputException(new Problem($"'{path}' exists, and was left as it is. Remove it, or name another file with --out."));
        new OutputFolder(folder).Write(Path.GetFileName(path), spec);
        call.Terminal.Print(spec);
        call.Terminal.Note($"The spec is in {path}. Run it with: mse run {(path.Contains(' ') ? $"\"{path}\"" : path)}");
        return ExitCode.Ran;
    }
}
