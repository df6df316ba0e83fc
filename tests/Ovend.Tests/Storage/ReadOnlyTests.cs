using System.Diagnostics;
using Dapper;
using Ovend.Storage.Files;
using Ovend.Tests.Audit;
using static Ovend.Tests.Audit.AuditRunner;
using static Ovend.Tests.Audit.RecordedPlant;

namespace Ovend.Tests.Storage;

/// <summary>The questions, for a reader who can write nothing.</summary>
public sealed class ReadOnlyTests : IDisposable
{
    private const UnixFileMode Readable = UnixFileMode.UserRead | UnixFileMode.UserExecute;

    private readonly RecordedPlant plant = Day();

    public void Dispose() => plant.Dispose();

    [Theory]
    [InlineData("running")]
    [InlineData("stopped")]
    [InlineData("killed")]
    [InlineData("killed, and copied without the log's index")]
    public async Task A_reader_who_cannot_write_the_folder_sees_the_latest_commit(string daemon)
    {
        const string Setpriv = "/usr/bin/setpriv";
        if (OperatingSystem.IsWindows() || (Environment.IsPrivilegedProcess && !File.Exists(Setpriv)))
        {
            Assert.Skip("It needs Unix file modes, and root needs setpriv to be bound by them.");
            return;
        }

        var folder = daemon == "running" ? plant.Folder : CopyOf(daemon);
        foreach (var path in Directory.GetFiles(folder).Append(folder))
        {
            File.SetUnixFileMode(path, Readable);
        }

        string[] command =
        [
            .. Environment.IsPrivilegedProcess ? [Setpriv, "--bounding-set=-dac_override"] : Array.Empty<string>(),
            "dotnet", Path.Combine(AppContext.BaseDirectory, "ovend.dll"), "history", "--format", "csv",
            "--config", plant.SettingsPath, "--database", Path.Combine(folder, "ovend.db"),
        ];
        using var reader = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })!;
        var answer = await reader.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        File.SetUnixFileMode(folder, Readable | UnixFileMode.UserWrite);

        Assert.Contains("order withdrawn", answer);
    }

    [Theory]
    [InlineData("stopped")]
    [InlineData("killed, and copied without the log's index")]
    public void Every_question_answers_alike_and_leaves_the_folder_as_it_was(string daemon)
    {
        string[][] questions = [["status"], ["history"], ["plan"], ["explain", "a"], ["report"], ["replay"]];
        var answers = questions.Select(plant.Ask).ToList();
        var folder = CopyOf(daemon);
        var path = Path.Combine(folder, "ovend.db");
        var files = Directory.GetFiles(folder).Order().Select(File.ReadAllBytes).ToList();

        Assert.Equal(answers, questions.Select(question => plant.Ask([.. question, "--database", path])));
        plant.Ask("backup", plant.PathOf("copy.db"), "--database", path);

        Assert.Equal(answers[1], plant.Ask("history", "--database", plant.PathOf("copy.db")));
        Assert.Equal(files, Directory.GetFiles(folder).Order().Select(File.ReadAllBytes));
    }

    [Fact]
    public void A_question_is_asked_again_if_a_daemon_wrote_the_file_in_the_middle_of_it()
    {
        plant.Stop();
        File.SetLastWriteTimeUtc(plant.Settings.DatabasePath, DateTime.UnixEpoch);
        var attempts = 0;

        var counts = Database.Read(plant.Settings.DatabasePath, database =>
        {
            var jobs = database.ExecuteScalar<int>("SELECT count(*) FROM jobs");
            if (++attempts == 1)
            {
                plant.Restart();
                plant.Add(Job("h", 1, 300));
                plant.Stop();
            }

            return (jobs, database.ExecuteScalar<int>("SELECT count(*) FROM job_contents"));
        });

        Assert.Equal((8, 8), counts);
    }

    /// <summary>The files as such a daemon leaves them, in a folder whose name means something else in a URI.</summary>
    private string CopyOf(string daemon)
    {
        if (daemon == "stopped")
        {
            plant.Stop();
        }

        var folder = Directory.CreateDirectory(plant.PathOf("ö %41 #1")).FullName;
        foreach (var part in daemon switch { "stopped" => [""], "killed" => ["", "-wal", "-shm"], _ => (string[])["", "-wal"] })
        {
            File.Copy(plant.Settings.DatabasePath + part, Path.Combine(folder, "ovend.db" + part));
        }

        return folder;
    }
}
