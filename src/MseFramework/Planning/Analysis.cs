using MseFramework.Plugins;
using MseFramework.Specs;
using MseFramework.Stages;

namespace MseFramework.Planning;

/// <summary>One entry of a spec's <c>analyses</c>, read but not yet tied to data.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Use">The estimator and its options.</param>
/// <param name="Stages">Its stages, or the recommended ones, from the innermost outwards.</param>
/// <param name="By">The factors whose strata are analysed apart.</param>
internal sealed record Analysis(string Name, EstimatorUse Use, IReadOnlyList<StageUse> Stages, IReadOnlyList<string> By)
{
    public InstalledEstimator Estimator => Use.Estimator;

    /// <summary>How many lists it takes at most; the smallest are merged.</summary>
    public int? MergeTo { get; init; }

    public string? Note { get; init; }

    public Node Place => Use.Place;

    public IEnumerable<InstalledStage> PluginStages => Stages.Select(use => use.Installed).Where(stage => !stage.IsOwn);

    /// <summary>The id and the version of each plugin that it uses.</summary>
    public IEnumerable<(string Id, string Version)> Versions =>
        PluginStages.Select(stage => (stage.Id, stage.Version)).Prepend((Estimator.Id, Estimator.Version));

    /// <summary>
    /// Reads them all, and numbers those that share a name, so that each row of the results can be told apart.
    /// </summary>
    public static List<Analysis> ReadAll(IEnumerable<Node> nodes, PluginCatalog catalog, Problems problems)
    {
        var taken = new HashSet<string>();
        return [.. nodes.Select(node => Read(node, catalog, problems)).OfType<Analysis>().Select(Distinguished)];

        Analysis Distinguished(Analysis analysis)
        {
            var name = analysis.Name;
            for (var number = 2; !taken.Add(name); number++)
                name = $"{analysis.Name} ({number})";
            return analysis with { Name = name };
        }
    }

    /// <returns>Null if the entry names no installed estimator.</returns>
    public static Analysis? Read(Node node, PluginCatalog catalog, Problems problems)
    {
        if (node is Scalar word)
        {
            // A bare word is short for {estimator: word}.
            var key = new Scalar("estimator", isQuoted: false, word.Line, word.Column);
            node = new Mapping([new(key, word)], word.Line, word.Column);
        }
        var binder = new SettingsBinder(problems, StageList.Homes);
        var settings = binder.Bind<AnalysisSettings>(node, "an analysis");
        var stages = settings.Stages is { } given ? new StageList(catalog, problems).Read(given) : null;
        if (settings.Estimator is not { } id)
            return null;
        if (catalog.Find(id) is not { } estimator)
        {
            problems.Add(node["estimator"], catalog.NoSuch(id));
            return null;
        }

        var use = new EstimatorUse(estimator, null, node) { Fault = estimator.Fault };
        try
        {
            if (estimator.Instance is { } instance)
            {
                var before = problems.Count;
                var givenOptions = settings.Options ?? Scalar.BlankAt(node);
                var options = binder.Bind(instance.OptionsType, givenOptions, $"'options' of {id}");
                use = use with { Options = problems.Count == before ? options : null };
                stages ??= Recommended(estimator.Info!, node, catalog);
            }
        }
        catch (Exception error)
        {
            use = use with { Options = null, Fault = PluginFaults.Describe(error) };
        }
        return new(settings.Name ?? id, use, stages ?? [], [.. settings.By.Distinct()])
        {
            MergeTo = settings.MergeTo,
            Note = settings.Note,
        };
    }

    private static List<StageUse> Recommended(EstimatorInfo info, Node place, PluginCatalog catalog)
    {
        var faults = new Problems(null);
        var stages = new StageList(catalog, faults).Read(YamlReader.Parse(info.Recommended, faults));
        if (faults.Count > 0)
            throw new InvalidOperationException($"Its recommended stages are not valid. {faults.All[0]}");
        // A problem with these settings has no line of its own in the user's spec.
        return stages.ConvertAll(stage => stage.At(Scalar.BlankAt(place)));
    }
}
