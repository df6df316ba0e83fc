using System.Net;
using System.Net.Sockets;
using Ovend.EndToEnd.Tests.Harness;

namespace Ovend.EndToEnd.Tests.Faults;

/// <summary>
/// Passes connections on to a loopback port, and can make them go silent as a pulled cable does: open, with nothing coming.
/// </summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener;
    private readonly CancellationTokenSource stop = new();
    private volatile int accepted;
    private volatile int silenced;

    public Relay(int toPort)
    {
        listener = new(IPAddress.Loopback, Port);
        listener.Start();
        _ = AcceptAsync(toPort, stop.Token);
    }

    public int Port { get; } = Loopback.FreePort();

    /// <summary>Later connections work.</summary>
    public void Silence() => silenced = accepted;

    public void Dispose()
    {
        stop.Cancel();
        listener.Dispose();
        stop.Dispose();
    }

    private async Task AcceptAsync(int toPort, CancellationToken token)
    {
        while (true)
        {
            _ = ServeAsync(await listener.AcceptTcpClientAsync(token), toPort, ++accepted, token);
        }
    }

    private async Task ServeAsync(TcpClient near, int toPort, int number, CancellationToken token)
    {
        using var far = new TcpClient { NoDelay = true };
        using (near)
        {
            await far.ConnectAsync(IPAddress.Loopback, toPort, token);
            await Task.WhenAny(PassAsync(near, far, number, token), PassAsync(far, near, number, token));

            // Not even the other end's closing gets through.
            await Task.Delay(number > silenced ? 0 : Timeout.Infinite, token);
        }
    }

    private async Task PassAsync(TcpClient from, TcpClient to, int number, CancellationToken token)
    {
        var bytes = new byte[16_384];
        while (await from.GetStream().ReadAsync(bytes, token) is > 0 and var count)
        {
            await to.GetStream().WriteAsync(bytes.AsMemory(0, number > silenced ? count : 0), token);
        }
    }
}
