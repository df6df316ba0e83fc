using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Ovend.EndToEnd.Tests.Harness;

namespace Ovend.EndToEnd.Tests;

public sealed partial class DemoTests
{
    [Fact]
    public async Task The_demo_runs_batches_and_ends_with_a_summary_and_its_database()
    {
        // A real installation's variables must not reach the demo, and its throwaway folder goes with the site.
        await using var site = new Site();
        var variables = new Dictionary<string, string> { ["OVEND_Mqtt__Port"] = "not a port", ["TMPDIR"] = site.Folder };
        var demo = site.Own(new(Tools.Ovend, ["demo", "--for", "10m"], site.Folder, variables));
        bool HasMeasuredALot() =>
            demo.Output.Contains(" done ") && MeasuredLots(Directory.GetFiles(site.Folder, "ovend.db", SearchOption.AllDirectories)[0]) > 0;
        await Wait.Until(() => demo.HasExited || HasMeasuredALot(), "a completed lot", () => demo.Output + demo.Errors);

        Assert.True(await demo.Terminate() == 0, demo.Errors);

        Assert.All([" arrive ", " plan ", " load ", "first-come-first-served"], words => Assert.Contains(words, demo.Output));
        Assert.NotEqual(0, MeasuredLots(DatabasePath().Match(demo.Output).Groups[1].Value));
    }

    private static long MeasuredLots(string path)
    {
        using var database = new SqliteConnection($"Data Source={path};Mode=ReadOnly;Pooling=False");
        database.Open();
        using var count = new SqliteCommand(
            "SELECT count(*) FROM audit_burns JOIN audit_jobs ON id = job_id WHERE state = 'completed' AND evidence = 'measured'",
            database);
        return (long)count.ExecuteScalar()!;
    }

    [GeneratedRegex(@"The database is (.+\.db)\.")]
    private static partial Regex DatabasePath();
}
