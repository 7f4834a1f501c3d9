using MseFramework.Data;
using MseFramework.Pipelines;
using MseFramework.Specs;

namespace MseFramework;

/// <summary>Gets a spec its data, and gives each of the reader's refusals its place in the spec.</summary>
internal sealed class SpecData(SpecSource source, Node root, List<Analysis> analyses, Problems problems)
{
    /// <returns>Null if the data were refused.</returns>
    public LoadedData? Load(DataSettings? given, CancellationToken cancellation)
    {
        if (source.Dataset is { } own)
            return Adopt(own, given);
        if (given is null && source.DataFile is null)
        {
            if (root is Mapping or Scalar { IsNull: true })
                problems.Add(root, "A spec needs 'data', such as {file: lists.csv}, unless --data names the file.");
            return null;
        }

        // Reading with a mistyped setting left out would only add misleading problems.
        var typos = new Problems(null);
        if (given is not null)
            new SettingsBinder(typos).Bind<DataSettings>(root["data"], "'data'");
        try
        {
            return typos.Count > 0 ? null : Read(given ?? new(), cancellation);
        }
        catch (InputException refusal)
        {
            foreach (var problem in refusal.Problems)
                Place(problem, given);
            return null;
        }
    }

    private LoadedData Read(DataSettings settings, CancellationToken cancellation)
    {
        settings = settings with { Strata = [.. settings.Strata.Union(analyses.SelectMany(analysis => analysis.By))] };
        if (source.DataFile is not { } file)
            return DataReader.Read(settings, source.Folder, cancellation);
        var coverage = settings.Coverage is null ? null : Path.Combine(source.Folder, settings.Coverage);
        settings = settings with { File = file, Files = null, Counts = null, Overlaps = null, Coverage = coverage };
        return DataReader.Read(settings, "", cancellation);
    }

    private void Place(Problem problem, DataSettings? given)
    {
        if (problem.Setting is ("strata", var name) && root["data"]["strata"] == root["data"]
            && analyses.Find(analysis => analysis.By.Any(column => column == (name ?? column))) is { } owner)
        {
            var isInline = name is null && given?.File is null;
            var message = isInline ? "Inline counts have no strata. Remove 'by', or read a file." : problem.Message;
            problems.Add(owner.Node["by"].Find(name), message);
            return;
        }
        var isFromFlag = source.DataFile is not null && problem.Setting?.Key == "file";
        problems.Add(isFromFlag ? problem with { Setting = null } : problem, root["data"]);
    }

    private LoadedData? Adopt(Dataset data, DataSettings? given)
    {
        var before = problems.Count;
        if (given is not null)
            problems.Add(root["data"], "The spec has 'data', and a dataset was passed too. Remove one.");
        if (data.Total == 0 || !data.Counts.All(double.IsInteger))
            problems.Add(root, "The dataset's counts must be whole numbers of people, and not all zero.");
        var factors = data.Factors.Select(factor => factor.Name).ToList();
        foreach (var analysis in analyses)
        {
            foreach (var name in analysis.By.Except(factors))
                problems.Add(analysis.Node["by"].Find(name), $"No factor is named {Wording.Quote(name)}. {Wording.Suggest(name, factors)}");
        }
        return problems.Count == before ? new(data, []) : null;
    }
}
