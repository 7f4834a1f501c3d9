using MseFramework.Data;
using MseFramework.Execution;
using MseFramework.Plugins;
using MseFramework.Specs;
using MseFramework.Stages;

namespace MseFramework.Planning;

/// <summary>Checks a spec whole, data and plugin options included, before anything runs.</summary>
internal sealed class Planner(PluginCatalog catalog, int threads)
{
    public Messages Messages { get; init; } = Messages.None;

    /// <exception cref="InputException">With every problem found.</exception>
    public Plan Prepare(Spec source, CancellationToken cancellation) => Prepare(source, null, [], cancellation);

    /// <param name="source">The spec.</param>
    /// <param name="alreadyRead">What the spec's <c>data</c> gives, if that is known.</param>
    /// <param name="ruledOut">Analyses to report after the spec's own.</param>
    /// <param name="cancellation">Stops a long read.</param>
    /// <exception cref="InputException">With every problem found.</exception>
    public Plan Prepare(
        Spec source, LoadedData? alreadyRead, IReadOnlyList<PlannedAnalysis> ruledOut, CancellationToken cancellation)
    {
        var problems = new Problems(source.Path);
        var root = source.Root ?? YamlReader.Parse(source.Text, problems);
        var spec = new SettingsBinder(problems, StageList.Homes).Bind<SpecSettings>(root, "a spec");
        if (spec.Analyses is [] && ruledOut.Count == 0)
        {
            problems.Add(root["analyses"],
                "'analyses' is empty. Add one, such as [{estimator: NAME}]; 'mse plugins' lists the names.");
        }
        var analyses = Analysis.ReadAll(spec.Analyses ?? [], catalog, problems);

        using var reader = source.Data.OpenReader(cancellation);
        var specData = new SpecData(source, root, spec.Data, analyses, problems, reader);
        var all = alreadyRead ?? specData.Load();
        // Analyses may drop different rows. The plan describes the reading that kept the most people.
        var fullest = all;
        var planned = new List<PlannedAnalysis>();
        foreach (var analysis in analyses)
        {
            if (all is null || specData.For(analysis, all) is not { } data)
                continue;
            planned.Add(Tie(analysis, data, specData.Covariates, spec.Per).Check(problems));
            if (data.Dataset.Total > fullest!.Dataset.Total)
                fullest = data;
        }
        if (spec.Per != 1 && planned.Count > 0 && planned.TrueForAll(analysis => analysis.Rating is null))
        {
            problems.Add(root["per"],
                "'per' scales rates, and there is nothing to divide by. Add 'exposure' under 'data', or remove 'per'.");
        }
        problems.ThrowIfAny();
        return new(fullest!, [.. planned, .. ruledOut], threads)
        {
            Messages = Messages,
            SpecText = source.Text,
            Title = spec.Title,
            Seed = source.Seed ?? spec.Seed,
            Level = spec.Level,
            Per = spec.Per,
            Mask = source.Mask ?? spec.Mask,
        };
    }

    /// <summary>Every installed estimator with its default options, for data that have no spec.</summary>
    public List<PlannedAnalysis> TryAll(Dataset data, IReadOnlyList<string> by, bool mayMerge = false) =>
        [.. catalog.Estimators.OrderByDescending(Leads).Select(estimator => Try(estimator, data, by, "{}", mayMerge))];

    /// <summary>One estimator with these options, in YAML. What would refuse a spec only makes it not apply.</summary>
    public PlannedAnalysis Try(
        InstalledEstimator estimator, Dataset data, IReadOnlyList<string> by, string options, bool mayMerge = false)
    {
        var problems = new Problems(null);
        var yaml = $"{{estimator: '{estimator.Id}', by: {YamlText.Of(by)}, options: {options}}}";
        var entry = YamlReader.Parse(yaml, problems);
        var analysis = Analysis.Read(entry, catalog, problems)!;
        if (mayMerge && estimator.Info?.MergesAbove < data.Lists.Length && SmallLists.CanMerge(data))
            analysis = analysis with { MergeTo = estimator.Info.MergesAbove };
        var planned = new PlannedAnalysis(analysis, data, catalog);
        var handles = estimator.Info?.Handles ?? DataFeatures.None;
        if (handles.HasFlag(DataFeatures.Covariates) && !data.HasCovariates())
        {
            return planned.Unsuited("It is for data with numeric covariates; on these it would only repeat another's " +
                "answer. Name some with 'covariates' under 'data'.");
        }
        var special = handles & DatasetShape.Unknowns;
        if (special != DataFeatures.None && (data.Features() & DatasetShape.Unknowns) == 0 && !Leads(estimator))
        {
            return planned.Unsuited(
                $"It is for data with {Words(special)}; on these it would only repeat another's answer.");
        }
        planned.Check(problems);
        return problems.Count == 0 ? planned : planned.Unsuited(problems.All[0].Message);
    }

    /// <summary>A plan that only says what each estimator makes of data that have no spec.</summary>
    public Plan Survey(LoadedData data) => new(data, TryAll(data.Dataset, []), threads);

    private static bool Leads(InstalledEstimator estimator) => estimator.Info?.Leads == true;

    private static string Words(DataFeatures features) =>
        Setting.KeyFor(features.ToString().Replace(", ", "Or", StringComparison.Ordinal)).Replace('-', ' ');

    private PlannedAnalysis Tie(Analysis analysis, LoadedData data, IReadOnlyList<string> covariates, double per)
    {
        List<string> factors = [.. covariates, .. analysis.By];
        var doubts = data.Doubts.Where(doubt => doubt.Factor is null || factors.Contains(doubt.Factor))
            .OrderBy(doubt => factors.IndexOf(doubt.Factor ?? ""));
        var respelt = analysis with { Use = analysis.Use.SpeltAs(data.Dataset) };
        var versions = data.Datasets.Select(version => version.AsReadWith(factors)).ToList();
        return new(respelt, VersionedData.Of(versions), catalog, data)
        {
            Doubts = [.. doubts.Select(doubt => doubt.Notice)],
            Rating = Rating.Of(data, versions, covariates, per),
        };
    }
}
