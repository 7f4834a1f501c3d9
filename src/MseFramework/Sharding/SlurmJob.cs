using System.Text.RegularExpressions;

namespace MseFramework.Sharding;

/// <summary>A submitted job. Its id is unique only within its cluster, which is null for the local one.</summary>
internal sealed partial record SlurmJob(string Id, string? Cluster)
{
    /// <summary>The flag, if one is needed, that sends a command to this job's cluster.</summary>
    public string[] ClusterFlag => Cluster is null ? [] : [$"--clusters={Cluster}"];

    /// <summary>The lines of sbatch's output that look like a job. A site may print others around them.</summary>
    public static List<SlurmJob> FoundIn(string output) =>
    [
        .. from line in Colour().Replace(output, "").Split('\n', StringSplitOptions.TrimEntries)
           let match = JobLine().Match(line)
           where match.Success
           let cluster = match.Groups["cluster"]
           select new SlurmJob(match.Groups["id"].Value, cluster.Success ? cluster.Value : null),
    ];

    public override string ToString() => Cluster is null ? Id : $"{Id} on cluster {Cluster}";

    /// <summary>"ID" or "ID;CLUSTER", or the usual sentence where a site's wrapper drops --parsable.</summary>
    [GeneratedRegex(@"^(Submitted batch job )?(?<id>[0-9]+)((;| on cluster )(?<cluster>[^\s;]+))?$")]
    private static partial Regex JobLine();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colour();
}
