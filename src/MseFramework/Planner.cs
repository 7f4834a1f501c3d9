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

    /// <summary>The part of the text that is the spec, if it stands within a larger document.</summary>
    public Node? Root { get; init; }

    /// <summary>The data, if they have been read already.</summary>
    public LoadedData? Data { get; init; }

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
        var root = source.Root ?? YamlReader.Parse(source.Text, problems);
        var spec = new SettingsBinder(problems).Bind<SpecSettings>(root, "a spec");
        if (spec.Analyses is [])
            problems.Add(root["analyses"], "'analyses' is empty. Add one, such as [{estimator: NAME}]; 'mse plugins' lists the names.");
        var analyses = Distinguished([.. (spec.Analyses ?? []).Select(node => Analysis.Read(node, catalog, problems)).OfType<Analysis>()]);
        var data = source.Data ?? ReadData(source, spec, root, analyses, problems, cancellation);

        // A column that only 'by' names is a stratum for that analysis alone.
        List<BoundAnalysis> bound = data is null ? [] : analyses.ConvertAll(analysis =>
            new AnalysisBinder(analysis, catalog, problems) { Source = data }.Bind(Slices.Pool(data.Dataset, [.. spec.Data?.Strata ?? [], .. analysis.By])));
        problems.ThrowIfAny();
        return new(spec.Title, source.Seed ?? spec.Seed, spec.Level, data!, bound) { Mask = spec.Mask };
    }

    private static LoadedData? ReadData(SpecSource source, SpecSettings spec, Node root, List<Analysis> analyses, Problems problems, CancellationToken cancellation)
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
            var settings = (spec.Data ?? new()) with { Strata = [.. (spec.Data?.Strata ?? []).Union(analyses.SelectMany(analysis => analysis.By))] };
            return source.DataFile is { } file
                ? DataReader.Read(settings with { File = file, Files = null, Counts = null, Overlaps = null, Coverage = Beside(source, settings.Coverage) }, "", cancellation)
                : DataReader.Read(settings, Path.GetDirectoryName(source.Path) ?? "", cancellation);
        }
        catch (InputException refusal)
        {
            foreach (var problem in refusal.Problems)
            {
                if (problem.Setting is ("strata", var name) && root["data"]["strata"] == root["data"] && analyses.Find(analysis => analysis.By.Any(column => column == (name ?? column))) is { } owner)
                    problems.Add(owner.Node["by"].Find(name), name is null && spec.Data?.File is null ? "Inline counts have no strata. Remove 'by', or read a file." : problem.Message);
                else
                    problems.Add(source.DataFile is not null && problem.Setting?.Key == "file" ? problem with { Setting = null } : problem, root["data"]);
            }
            return null;
        }
    }

    private static string? Beside(SpecSource source, string? path) => path is null ? null : Path.Combine(Path.GetDirectoryName(source.Path) ?? "", path);

    /// <summary>Numbers analyses that share a name, so that each row of the results can be told apart.</summary>
    public static List<Analysis> Distinguished(List<Analysis> analyses)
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
