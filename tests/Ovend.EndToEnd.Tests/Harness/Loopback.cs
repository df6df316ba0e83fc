using System.Net;
using System.Net.Sockets;

namespace Ovend.EndToEnd.Tests.Harness;

internal static class Loopback
{
    // Below the ports that the system hands to outgoing connections, one of which could take a port while its server restarts.
    private static int lastPort = 10_000 + (Environment.ProcessId % 100 * 200);

    public static int FreePort()
    {
        for (var tries = 0; tries < 1000; tries++)
        {
            var port = Interlocked.Increment(ref lastPort);
            using var probe = new TcpListener(IPAddress.Loopback, port);
            try
            {
                probe.Start();
                return port;
            }
            catch (SocketException)
            {
                // Taken: on to the next.
            }
        }

        throw new InvalidOperationException("No port is free.");
    }

    public static bool IsListening(int port)
    {
        using var probe = new TcpClient();
        try
        {
            probe.Connect(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
