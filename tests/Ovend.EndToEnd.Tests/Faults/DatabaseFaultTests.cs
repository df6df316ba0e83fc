using Microsoft.Data.Sqlite;
using Ovend.EndToEnd.Tests.Harness;
using Ovend.Storage.Files;
using static Ovend.EndToEnd.Tests.Harness.PlantClient;

namespace Ovend.EndToEnd.Tests.Faults;

/// <summary>
/// Each ends the daemon with status 1 and its cause. Nothing is acknowledged that was not stored, and no damage is overwritten.
/// </summary>
public sealed class DatabaseFaultTests
{
    [Fact]
    public async Task On_a_full_disk_it_stops_having_acknowledged_only_what_it_stored()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no limit on the size of a process's files.");
        await using var site = new Site();

        // The runtime keeps its compiled code in a file too, unless it is told not to.
        var daemon = site.Own(new(
            "/bin/sh",
            ["-c", "trap '' XFSZ; ulimit -f 2000; exec \"$0\" run --config \"$1\"", Tools.Ovend, site.SettingsPath],
            site.Folder,
            new Dictionary<string, string> { ["DOTNET_EnableWriteXorExecute"] = "0" }));
        await Wait.Until(() => Loopback.IsListening(site.Port), "broker", () => daemon.Output + daemon.Errors);
        await site.Plant.Connect(site.Port);
        var acknowledged = new HashSet<string>();
        while (
            acknowledged.Count < 1000 && await Record.ExceptionAsync(() => site.Plant.Send("jobs", Job($"L{acknowledged.Count}"))) is null)
        {
            acknowledged.Add($"L{acknowledged.Count}");
        }

        Assert.Equal(1, await daemon.ExitStatus());
        Assert.Contains("neither full nor failing", daemon.Errors);
        await site.Start();
        Assert.NotEmpty(acknowledged);
        Assert.Superset(acknowledged, site.JobStates().Keys.ToHashSet());
        await site.Plant.Add(Job("once there is room"));
    }

    [Fact]
    public async Task A_lock_that_another_program_keeps_stops_it_and_the_broker_keeps_the_job()
    {
        await using var site = await Site.Open(mosquitto: true);
        using (var other = new SqliteConnection($"Data Source={site.DatabasePath};Pooling=False"))
        {
            other.Open();
            using var editing = other.BeginTransaction();
            await site.Plant.Send("jobs", Job("A"));

            Assert.Equal(1, await site.Daemon!.ExitStatus());
        }

        Assert.Contains("is locked by another program", site.Daemon.Errors);
        await site.Plant.UntilAvailability("offline");
        Assert.Empty(site.Plant.Received("receipts"));
        await site.Start();
        Assert.Equal("pending", site.JobStates()["A"]);
    }

    [Theory]
    [InlineData("a page overwritten", "is corrupt")]
    [InlineData("its header overwritten", "is corrupt or not a database")]
    [InlineData("cut to nothing", "is missing or empty, but its log")]
    [InlineData("from a newer version", "from a newer ovend")]
    public async Task A_database_that_cannot_be_used_is_left_as_it_is(string damage, string cause)
    {
        await using var site = new Site();
        var (file, log) = FilesAfterACrash(site.DatabasePath, damage == "from a newer version" ? Schema.Version + 1 : Schema.Version);
        file = damage switch
        {
            "a page overwritten" => [.. file[..^8192], .. Enumerable.Repeat((byte)0xA5, 8192)],
            "its header overwritten" => [.. new byte[100], .. file[100..]],
            "cut to nothing" => [],
            _ => file,
        };
        log = damage == "its header overwritten" ? [] : log;
        await File.WriteAllBytesAsync(site.DatabasePath, file);
        await File.WriteAllBytesAsync($"{site.DatabasePath}-wal", log);

        Assert.Equal(1, await site.Launch().ExitStatus());

        Assert.Contains(cause, site.Daemon!.Errors);
        Assert.Equal(file, await File.ReadAllBytesAsync(site.DatabasePath));
        Assert.Equal(log, log.Length > 0 ? await File.ReadAllBytesAsync($"{site.DatabasePath}-wal") : []);
    }

    [Fact]
    public async Task It_does_not_start_on_a_row_that_it_did_not_write()
    {
        await using var site = new Site();
        using (var database = Database.OpenToWrite(site.DatabasePath))
        {
            using var edit = new SqliteCommand("INSERT INTO requests VALUES ('id:r1')", database);
            edit.ExecuteNonQuery();
        }

        Assert.Equal(1, await site.Launch().ExitStatus());
        Assert.Contains("was altered outside ovend. request id:r1", site.Daemon!.Errors);
    }

    /// <summary>A database, and a log with a commit that has not reached it yet.</summary>
    private static (byte[] File, byte[] Log) FilesAfterACrash(string path, int version)
    {
        Database.OpenToWrite(path).Dispose();
        var file = File.ReadAllBytes(path);
        using var database = Database.OpenToWrite(path);
        using var change = new SqliteCommand($"INSERT INTO requests VALUES ('r1'); PRAGMA user_version = {version}", database);
        change.ExecuteNonQuery();
        using var log = new FileStream($"{path}-wal", FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var bytes = new byte[log.Length];
        log.ReadExactly(bytes);
        return (file, bytes);
    }
}
