using MseFramework.Data;
using MseFramework.Pipelines;
using MseFramework.Plugins;
using MseFramework.Specs;

namespace MseFramework;

/// <summary>A spec's text, with what the command line may put in place of its settings.</summary>
/// <param name="Text">YAML.</param>
/// <param name="Path">Its file, which names it in messages and anchors its relative paths; null for the current folder.</param>
internal sealed record SpecSource(string Text, string? Path = null)
{
    public string? DataFile { get; init; }

    public long? Seed { get; init; }

    /// <exception cref="InputException">The file cannot be read.</exception>
    public static SpecSource FromFile(string path) => new(YamlReader.ReadFile(path), path);
}

/// <summary>Checks a spec whole, data and plugin options included, before anything runs.</summary>
internal sealed class Planner(PluginCatalog catalog)
{
    /// <exception cref="InputException">With every problem found.</exception>
    public Plan Prepare(SpecSource source, CancellationToken cancellation = default)
    {
        var problems = new Problems(source.Path);
        var root = YamlReader.Parse(source.Text, problems);
        var spec = new SettingsBinder(problems).Bind<SpecSettings>(root, "a spec");
        var data = ReadData(source, spec, root, problems, cancellation);
        if (spec.Analyses is [])
            problems.Add(root["analyses"], "'analyses' is empty. Add one, such as [{estimator: NAME}]; 'mse plugins' lists the names.");

        var analyses = Distinguished([.. (spec.Analyses ?? []).Select(node => Analysis.Read(node, catalog, problems)).OfType<Analysis>()]);
        List<BoundAnalysis> bound = data is null ? [] : [.. analyses.Select(analysis => analysis.Bind(data.Dataset, problems))];
        problems.ThrowIfAny();
        return new(spec.Title, source.Seed ?? spec.Seed, spec.Level, data!, bound);
    }

    private static LoadedData? ReadData(SpecSource source, SpecSettings spec, Node root, Problems problems, CancellationToken cancellation)
    {
        if (spec.Data is null && source.DataFile is null)
        {
            if (root is Mapping or Scalar { IsNull: true })
                problems.Add(root, "A spec needs 'data', such as {file: lists.csv}, unless --data names the file.");
            return null;
        }

        // Reading with a mistyped setting left out would only add misleading problems.
        var own = new Problems(null);
        if (spec.Data is not null)
            new SettingsBinder(own).Bind<DataSettings>(root["data"], "'data'");
        if (own.Count > 0)
            return null;
        try
        {
            var settings = spec.Data ?? new();
            return source.DataFile is { } file
                ? DataReader.Read(settings with { File = file, Counts = null }, "", cancellation)
                : DataReader.Read(settings, Path.GetDirectoryName(source.Path) ?? "", cancellation);
        }
        catch (InputException refusal)
        {
            foreach (var problem in refusal.Problems)
                problems.Add(source.DataFile is not null && problem.Setting?.Key == "file" ? problem with { Setting = null } : problem, root["data"]);
            return null;
        }
    }

    /// <summary>Numbers analyses that share a name, so that each row of the results can be told apart.</summary>
    private static List<Analysis> Distinguished(List<Analysis> analyses)
    {
        var taken = new HashSet<string>();
        return analyses.ConvertAll(analysis =>
        {
            var name = analysis.Name;
            for (var number = 2; !taken.Add(name); number++)
                name = $"{analysis.Name} ({number})";
            return analysis with { Name = name };
        });
    }
}
