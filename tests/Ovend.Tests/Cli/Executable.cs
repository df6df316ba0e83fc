using System.Diagnostics;
using System.Text;

namespace Ovend.Tests.Cli;

/// <summary>Runs the real program to its end.</summary>
internal static class Executable
{
    public static async Task<(int Status, string Output, string Errors)> Run(string folder, string input, string[] arguments)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "ovend.dll");
        using var process = Process.Start(new ProcessStartInfo("dotnet", [program, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
        })!;
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        await using var stop = deadline.Token.Register(process.Kill);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        return (process.ExitCode, await output, await errors);
    }
}
