using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Ovend.EndToEnd.Tests.Harness;

/// <summary>A process that a test started, and ends by its id.</summary>
internal sealed class Child : IDisposable
{
    private const int Sighup = 1;
    private const int Sigterm = 15;

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();

    public Child(string program, IEnumerable<string> arguments, string folder, IReadOnlyDictionary<string, string>? variables = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };

        // The executable must find the runtime that the tests run on, wherever that is installed.
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
        foreach (var (name, value) in variables ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Output => Read(output);

    public string Errors => Read(errors);

    public async Task<int> ExitStatus()
    {
        await Wait.Until(() => process.HasExited, "exit", () => Output + Errors);
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    /// <summary>Sends SIGTERM, and gives the exit status.</summary>
    public Task<int> Terminate()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        Assert.Equal(0, SendSignal(process.Id, Sigterm));
        return ExitStatus();
    }

    public void HangUp()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGHUP.");
        Assert.Equal(0, SendSignal(process.Id, Sighup));
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit(Wait.Deadline);
    }

    public void Dispose() => Kill();

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int id, int signal);

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line).Append(line is null ? "" : "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
