using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace MseFramework.Sharding;

/// <summary>How one of Slurm's commands ended, and what it printed.</summary>
internal sealed partial record SlurmReply(bool Succeeded, string Output, string Errors)
{
    /// <summary>Whether a limit on submitted jobs, of a QOS or an association, may be why a job was refused.</summary>
    /// <remarks>Slurm names the limit on a line of its own, or else lists every kind that it could be.</remarks>
    public bool MayBeSubmitLimit => LimitName().Match(Errors) is { Success: true } limit
        ? limit.Value.Contains("Submit", StringComparison.Ordinal)
        : Errors.Contains("submit limit", StringComparison.Ordinal);

    /// <summary>Whether the whole cluster is at its MaxJobCount. By then sbatch has waited and tried again.</summary>
    public bool IsQueueFull => QueueFull().IsMatch(Errors);

    /// <summary>The errors, as one sentence.</summary>
    public string Reason
    {
        get
        {
            if (string.IsNullOrWhiteSpace(Errors))
                return "It gave no reason.";
            var lines = Errors.Split('\n', StringSplitOptions.TrimEntries).Distinct();
            return string.Join(' ', lines).TrimEnd(' ', '.') + ".";
        }
    }

    public static SlurmReply From(string program, params IEnumerable<string> words)
    {
        try
        {
            var setup = new ProcessStartInfo(program, words)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            using var process = Process.Start(setup)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new(process.ExitCode == 0, output, errors.Result);
        }
        catch (Win32Exception)
        {
            return new(false, "", $"'{program}' is not on the PATH. " +
                "Give the command on the cluster's login node, or leave out --slurm.");
        }
    }

    [GeneratedRegex(@"\b(QOS|Assoc|Max|Grp)(Max|Min|Grp|Submit)\w+")]
    private static partial Regex LimitName();

    [GeneratedRegex("queue full|temporarily unable to accept job|Unable to create job record|MaxJobCount")]
    private static partial Regex QueueFull();
}
