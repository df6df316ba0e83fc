namespace Ovend.EndToEnd.Tests.Harness;

/// <summary>The programs that tests run.</summary>
internal static class Tools
{
    public static string Ovend { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "ovend.exe" : "ovend");

    /// <summary>The checkout that the tests were built from.</summary>
    public static string Repository { get; } = FindRepository(new(AppContext.BaseDirectory));

    /// <summary>The path of an installed program. Without it the test is skipped, or fails if CI is set.</summary>
    public static string Require(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(["/usr/sbin", "/usr/local/sbin"]);
        var file = OperatingSystem.IsWindows() ? $"{name}.exe" : name;
        var path = folders.Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null && Environment.GetEnvironmentVariable("CI") is null or "", $"{name} is not installed.");
        return path ?? throw new FileNotFoundException($"{name} is not installed, and CI is set.");
    }

    private static string FindRepository(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Daemon.sln")) ? folder.FullName : FindRepository(folder.Parent!);
}
