using System.Net.Sockets;
using System.Text;
using Microsoft.Data.Sqlite;
using Ovend.EndToEnd.Tests.Harness;

namespace Ovend.EndToEnd.Tests.Operation;

public sealed class ServiceTests
{
    [Fact]
    public async Task Systemd_hears_ready_then_the_watchdog_only_while_the_event_loop_runs_then_stopping()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "systemd is for Linux.");
        await using var site = new Site();
        var path = Path.Combine(site.Folder, "notify");
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(path));
        async Task<string?> Next(TimeSpan timeout)
        {
            using var deadline = new CancellationTokenSource(timeout);
            var bytes = new byte[256];
            try
            {
                return Encoding.UTF8.GetString(bytes, 0, await systemd.ReceiveAsync(bytes, deadline.Token));
            }
            catch (OperationCanceledException)
            {
                return null;
            }
        }

        async Task Until(string? notice, TimeSpan timeout)
        {
            for (var count = 0; await Next(timeout) is var received && received != notice; count++)
            {
                Assert.Equal("WATCHDOG=1", received);
                Assert.InRange(count, 0, 20);
            }
        }

        var daemon = site.Launch(new Dictionary<string, string> { ["NOTIFY_SOCKET"] = path, ["WATCHDOG_USEC"] = "200000" });
        await Until("READY=1", Wait.Deadline);
        await site.Plant.Connect(site.Port);
        Assert.Equal("WATCHDOG=1", await Next(Wait.Deadline));

        // A lock holds the event loop up, while the rest of the process runs on.
        using (var other = new SqliteConnection($"Data Source={site.DatabasePath};Pooling=False"))
        {
            other.Open();
            using var locked = other.BeginTransaction();
            var adding = site.Plant.Add(PlantClient.Job("A"));
            await Until(null, TimeSpan.FromSeconds(2.5));
            Assert.False(adding.IsCompleted);
            locked.Rollback();
            await adding;
        }

        Assert.Equal("WATCHDOG=1", await Next(Wait.Deadline));
        var ending = daemon.Terminate();
        await Until("STOPPING=1", Wait.Deadline);
        Assert.Equal(0, await ending);
    }

    [Theory]
    [InlineData("--version", @"^\d+\.\d+\.\d+")]
    [InlineData("--help", @"(?s)Examples:.*ovend run.*ovend submit .*ovend request ")]
    public async Task It_says_what_it_is(string option, string pattern)
    {
        using var command = new Child(Tools.Ovend, [option], Path.GetTempPath());
        Assert.Equal(0, await command.ExitStatus());
        Assert.Matches(pattern, command.Output);
    }

    [Fact]
    public void The_example_settings_keep_the_database_where_the_unit_may_write()
    {
        var folder = Path.Combine(Tools.Repository, "deploy", "systemd");
        var settings = Configuration.SettingsFile.Load(Path.Combine(folder, "cell-a.json"));
        var state = File.ReadLines(Path.Combine(folder, "ovend@.service"))
            .Single(line => line.StartsWith("StateDirectory=", StringComparison.Ordinal));
        Assert.StartsWith(Path.GetFullPath($"/var/lib/{state.Split('=')[1].Replace("%i", "cell-a")}/"), settings.DatabasePath);
    }
}
