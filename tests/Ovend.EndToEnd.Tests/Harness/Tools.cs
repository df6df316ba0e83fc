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
        return Found(folders.Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists), $"{name} is not installed");
    }

    /// <summary>The folder of a package that tests/package.json pins. Without it the test is skipped, or fails if CI is set.</summary>
    public static string RequirePackage(string name)
    {
        Require("node");
        var folder = Path.Combine(Repository, "tests", "node_modules", name);
        return Found(Directory.Exists(folder) ? folder : null, $"{name} is not installed (npm ci --prefix tests)");
    }

    private static string Found(string? path, string lack)
    {
        Assert.SkipWhen(path is null && Environment.GetEnvironmentVariable("CI") is null or "", $"{lack}.");
        return path ?? throw new FileNotFoundException($"{lack}, and CI is set.");
    }

    private static string FindRepository(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Daemon.sln")) ? folder.FullName : FindRepository(folder.Parent!);
}
