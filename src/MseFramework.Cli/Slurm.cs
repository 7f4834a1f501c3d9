using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using MseFramework.Reporting;

namespace MseFramework.Cli;

/// <summary>Hands shards to Slurm: a job array that runs them, and a job that waits for it and merges them.</summary>
/// <param name="folder">The study's output folder, which every node must be able to reach.</param>
/// <param name="arguments">The arguments of <c>mse</c> that name the study, as from the current folder.</param>
/// <param name="requests">Flags for both jobs, such as <c>--partition=short</c>.</param>
internal sealed class Slurm(OutputFolder folder, IReadOnlyList<string> arguments, IReadOnlyList<string> requests)
{
    private const int MostTasks = 1000;

    /// <returns>The ids of the array and of the job that merges.</returns>
    /// <exception cref="InputException">Slurm is absent, or refused a job.</exception>
    public (string Array, string Merge) Submit(IReadOnlyList<int> shards, int threads)
    {
        var tasks = Math.Min(shards.Count, ArrayLimit());
        var lots = shards.Index().GroupBy(shard => shard.Index % tasks, shard => shard.Item).Select(lot => string.Join(',', lot));
        var (table, work) = ($"lots=({string.Join(' ', lots)})\n", $"--threads {threads} --shards \"${{lots[$SLURM_ARRAY_TASK_ID]}}\"");
        var array = Submit("mse-shards", table, work, $"--array=0-{tasks - 1}", $"--cpus-per-task={threads}");
        // 'afterany', so that a task that fails ends in a message and not in a job that waits for ever.
        return (array, Submit("mse-merge", "", "--merge", $"--dependency=afterany:{array}"));
    }

    private static string Quoted(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static int ArrayLimit()
    {
        var limit = Call("scontrol", ["show", "config"]).Split(['\n', ','])
            .Select(line => line.Split('=', StringSplitOptions.TrimEntries))
            .Where(parts => parts is [.., "MaxArraySize" or "max_array_tasks", _])
            .Select(parts => int.TryParse(parts[^1], out var size) ? size : MostTasks)
            .Append(MostTasks).Min();
        return limit > 0 ? limit : throw new InputException(new Problem(
            "This cluster allows no job arrays. Run 'mse simulate' without --slurm, inside a job of your own."));
    }

    private static string Call(string program, IEnumerable<string> words)
    {
        try
        {
            var setup = new ProcessStartInfo(program, words) { RedirectStandardOutput = true, RedirectStandardError = true };
            using var process = Process.Start(setup)!;
            var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new InputException(new Problem(
                $"Slurm refused. {errors.Result.Trim()} Mend that and give the same command again; finished shards are kept."));
        }
        catch (Win32Exception)
        {
            throw new InputException(new Problem($"--slurm needs '{program}', which is not on the PATH. " +
                "Give the command on the cluster's login node, or leave out --slurm."));
        }
    }

    private string Submit(string name, string preamble, string work, params string[] flags)
    {
        var program = Environment.ProcessPath!;
        string[] self = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [program, Environment.GetCommandLineArgs()[0]] : [program];
        var command = string.Join(' ', self.Concat(arguments).Select(Quoted));
        var script = $"slurm/{name}.sh";
        folder.Write(script, Encoding.UTF8.GetBytes(
            $"#!/bin/bash\nset -e\n{preamble}cd {Quoted(Environment.CurrentDirectory)}\nexec {command} {work}\n"));
        // Requests go on the command line, where no name can be taken for a directive.
        var path = Path.GetFullPath(folder.PathOf(script));
        string[] words = ["--parsable", $"--job-name={name}", $"--chdir={Path.GetDirectoryName(path)}", .. flags, .. requests, path];
        return Call("sbatch", words).Trim().Split(';')[0];
    }
}
