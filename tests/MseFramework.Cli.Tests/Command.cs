using System.Diagnostics;
using System.Text.Json.Nodes;

namespace MseFramework.Cli.Tests;

/// <summary>One finished run of the real command.</summary>
internal sealed record Command(int Exit, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public static ProcessStartInfo Setup(TempFolder folder, params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "mse.dll"), .. arguments])
        {
            WorkingDirectory = folder.Path,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["MSE_PLUGINS"] = folder["user-plugins"], ["MSE_PARTS"] = folder["user-parts"] },
        };

    public static Process Start(TempFolder folder, params string[] arguments) => Process.Start(Setup(folder, arguments))!;

    public static Command Run(TempFolder folder, params string[] arguments) => Finish(Start(folder, arguments));

    /// <summary>Sends Ctrl+C once such a line has come on standard error.</summary>
    public static Command Interrupt(ProcessStartInfo setup, Func<string, bool> isCue)
    {
        // A test run that was started in the background inherits an ignored SIGINT, which a shell cannot undo.
        if (OperatingSystem.IsLinux())
        {
            setup.ArgumentList.Insert(0, setup.FileName);
            setup.ArgumentList.Insert(0, "--default-signal=INT");
            setup.FileName = "env";
        }
        var process = Process.Start(setup)!;
        while (!isCue(process.StandardError.ReadLine() ?? throw new InvalidOperationException("It ended too soon.")))
        {
        }
        Process.Start("sh", ["-c", $"kill -INT {process.Id}"]).WaitForExit();
        return Finish(process);
    }

    public static Command Finish(Process process)
    {
        using (process)
        {
            process.StandardInput.Close();
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
                process.Kill();
            return new(process.ExitCode, output.Result, errors.Result);
        }
    }

    public void Says(params string[] words) => Assert.All(words, word => Assert.Contains(word, Errors, StringComparison.Ordinal));

    public void Shows(params string[] words) => Assert.All(words, word => Assert.Contains(word, Output, StringComparison.Ordinal));
}
