namespace Ovend.EndToEnd.Tests.Harness;

/// <summary>A real Mosquitto on loopback. It keeps nothing over a restart unless its settings say so.</summary>
internal sealed class Mosquitto(string folder, int port) : IDisposable
{
    private readonly string program = Tools.Require("mosquitto");
    private Child? process;

    public int Port => port;

    /// <summary>The lines of its settings after the listener.</summary>
    public string Settings { get; set; } = "allow_anonymous true\nmax_queued_messages 200000\n";

    public string Log => process?.Errors ?? "";

    public async Task Start()
    {
        var file = Path.Combine(folder, $"mosquitto-{port}.conf");

        // As root it would switch to a user that cannot read the test's files.
        await File.WriteAllTextAsync(file, $"user {Environment.UserName}\nset_tcp_nodelay true\nlistener {port} 127.0.0.1\n{Settings}");
        process = new(program, ["-c", file], folder);
        await Wait.Until(() => Loopback.IsListening(port) || process.HasExited, "Mosquitto");
        Assert.False(process.HasExited, Log);
    }

    /// <summary>SIGTERM, on which it saves what it is set to persist.</summary>
    public Task Stop() => process!.Terminate();

    /// <summary>Has it read its settings and its ACL again.</summary>
    public void Reload() => process!.HangUp();

    public void Kill() => process?.Kill();

    public void Dispose() => Kill();
}
