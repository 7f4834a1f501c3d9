using MseFramework.Execution;
using MseFramework.Numerics;
using MseFramework.Parts;
using MseFramework.Sharding;
using MseFramework.Stages;

namespace MseFramework.Planning;

/// <summary>The saved parts of one plan in one folder.</summary>
internal sealed class RunFolder(string folder, Plan plan, bool withSensitivity, Messages messages)
{
    public const string Subfolder = "parts";
    public const string Others = "spec, data, seed or version";

    /// <summary>Made only when it is needed, because hashing the data would slow a short run.</summary>
    public Lazy<ShardStore> Store { get; } =
        new(() => new(folder, Subfolder, IdentityOf(plan, withSensitivity)) { IsPrivate = plan.Mask > 0 });

    /// <summary>Every part that is there, of which the user is told.</summary>
    public SavedParts Resume()
    {
        if (!Directory.Exists(Path.Combine(folder, Subfolder)))
            return new();
        Store.Value.ClearLeftovers();
        var saved = new SavedParts(Store.Value, Store.Value.Present);
        ShardSet.WarnOfUnused(Store.Value, saved.Damaged, Others, messages);
        if (saved.Count > 0)
            messages.Note($"Already done: {Wording.Count(saved.Count, "part")} of this run.");
        return saved;
    }

    /// <summary>What an earlier plain run left. A task has no use for the other tasks' shards.</summary>
    public SavedParts Checkpointed() =>
        new(Store.Value, Store.Value.Present.Where(shard => shard >= Checkpoints.First));

    private static string IdentityOf(Plan plan, bool withSensitivity)
    {
        var analyses = plan.Analyses.Select(planned => planned.Analysis).ToList();
        // An author rebuilds a plugin without raising its version, so the builds themselves are named.
        var builds = analyses
            .SelectMany(analysis => analysis.PluginStages.Select(stage => (object?)stage.Instance)
                .Append(analysis.Estimator.Instance))
            .Select(plugin => plugin?.GetType())
            .Concat([typeof(Plan), typeof(Dataset), typeof(SeededRandom)])
            .Select(type => $"{type?.FullName} {type?.Module.ModuleVersionId}");
        var data = plan.Analyses.SelectMany(planned => planned.Data.Versions().Select(Fingerprints.Of).Append(""));
        var settings = FormattableString.Invariant($"{plan.Seed} {plan.Level:R} {withSensitivity}");
        var versions = plan.Versions.Select(version => $"{version.Key} {version.Value}");
        return string.Join('\n', [settings, .. versions, .. builds, .. data, plan.SpecText]);
    }
}
