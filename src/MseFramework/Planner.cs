using MseFramework.Data;
using MseFramework.Pipelines;
using MseFramework.Plugins;
using MseFramework.Specs;

namespace MseFramework;

/// <summary>A spec's text, with what the command line or a program may put in place of its settings.</summary>
/// <param name="Text">YAML.</param>
/// <param name="Path">Its file, which names it in messages and anchors its relative paths; null for the current folder.</param>
internal sealed record SpecSource(string Text, string? Path = null)
{
    public string? DataFile { get; init; }

    public long? Seed { get; init; }

    /// <summary>The part of the text that is the spec, if it stands within a larger document.</summary>
    public Node? Root { get; init; }

    /// <summary>What the spec's <c>data</c> gives, if that has been read already.</summary>
    public LoadedData? Data { get; init; }

    /// <summary>A program's own data, for a spec that has no <c>data</c>.</summary>
    public Dataset? Dataset { get; init; }

    public string Folder => System.IO.Path.GetDirectoryName(Path) ?? "";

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
        var data = source.Data ?? new SpecData(source, root, analyses, problems).Load(spec.Data, cancellation);

        // A column that only 'by' names is a stratum for that analysis alone.
        var covariates = source.Dataset?.Factors.Select(factor => factor.Name) ?? spec.Data?.Strata ?? [];
        var bound = data is null ? [] : analyses.ConvertAll(analysis => new AnalysisBinder(analysis, catalog, problems) { Source = data }
            .Bind(Slices.Pool(data.Dataset, [.. covariates, .. analysis.By])));
        problems.ThrowIfAny();
        return new(spec.Title, source.Seed ?? spec.Seed, spec.Level, data!, bound) { Mask = spec.Mask };
    }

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
