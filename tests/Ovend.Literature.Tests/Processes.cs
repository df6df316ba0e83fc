using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Ovend.Literature.Tests;

internal sealed record Outcome(int Status, string Output, string Errors);

/// <summary>Runs ovend itself, and the CBC solver.</summary>
internal static partial class Processes
{
    public static Outcome RunOvend(string input, params string[] arguments) =>
        Run(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "ovend.dll"), .. arguments], input);

    /// <summary>The proven optimum of a program in LP format. Without CBC the test is skipped, or fails when CI is set.</summary>
    public static double OptimumByCbc(string program)
    {
        var cbc = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "cbc.exe" : "cbc")).FirstOrDefault(File.Exists);
        var isCi = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI"));
        Assert.SkipWhen(cbc is null && !isCi, "CBC is not installed (coinor-cbc).");
        Assert.True(cbc is not null, "CI is set, and CBC is not installed (coinor-cbc).");
        var folder = Directory.CreateTempSubdirectory("ovend-");
        try
        {
            var (model, solution) = (Path.Combine(folder.FullName, "model.lp"), Path.Combine(folder.FullName, "solution.txt"));
            File.WriteAllText(model, program);
            var outcome = Run(cbc, [model, "cuts", "off", "heuristics", "off", "solve", "solution", solution], "");
            var found = Optimal().Match(File.Exists(solution) ? File.ReadAllText(solution) : "");
            Assert.True(found.Success, outcome.Output);
            return double.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Outcome Run(string program, string[] arguments, string input)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            process.Kill();
            Assert.Fail($"{program} did not end.");
        }

        return new(process.ExitCode, output.Result, errors.Result);
    }

    [GeneratedRegex(@"^Optimal - objective value\s+(\S+)")]
    private static partial Regex Optimal();
}
