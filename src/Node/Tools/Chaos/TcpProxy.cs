using System.Net;
using System.Net.Sockets;
using Halftick.Node.Tools.Processes;

namespace Halftick.Node.Tools.Chaos;

/// <summary>Stands on a loopback port in front of a server, so that its traffic can be held up or cut without root.</summary>
internal sealed class TcpProxy : IAsyncDisposable
{
    private const int LongestGreeting = 256;

    private readonly TcpListener listener = new(IPAddress.Loopback, NodeProcess.FreePort());
    private readonly EndPoint server;
    private readonly Func<byte[], Task> passage;
    private readonly Task accepting;
    private volatile CancellationTokenSource connections = new();

    /// <param name="passage">Given the first bytes that a client sent, says when its connection may carry anything, either way.</param>
    public TcpProxy(EndPoint server, Func<byte[], Task>? passage = null)
    {
        (this.server, this.passage) = (server, passage ?? (_ => Task.CompletedTask));
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        accepting = AcceptAsync();
    }

    public int Port { get; }

    /// <summary>Drops every connection, and each new one, as a crash of the server would.</summary>
    public async Task WhileDownAsync(Func<Task> during)
    {
        await connections.CancelAsync();
        try
        {
            await during();
        }
        finally
        {
            connections = new CancellationTokenSource();
        }
    }

    public async ValueTask DisposeAsync()
    {
        listener.Dispose();
        await accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await connections.CancelAsync();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            try
            {
                _ = RelayAsync(await listener.AcceptSocketAsync(), connections.Token);
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.ConnectionReset or SocketError.ConnectionAborted)
            {
                continue;
            }
        }
    }

    // Bytes that may not pass are held, not dropped: TCP would deliver them once the network healed.
    private async Task RelayAsync(Socket accepted, CancellationToken cancellation)
    {
        using var client = accepted;
        using var upstream = server is UnixDomainSocketEndPoint
            ? new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified)
            : new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        byte[] greeting = [];
        await ConnectAndCopyAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Nor does news of a closed connection cross a partition.
        await passage(greeting).WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        async Task ConnectAndCopyAsync()
        {
            client.NoDelay = true;
            await upstream.ConnectAsync(server, cancellation);
            await Task.WhenAny(CopyAsync(client, upstream), CopyAsync(upstream, client));
        }

        async Task CopyAsync(Socket from, Socket to)
        {
            var buffer = new byte[16 * 1024];
            while (await from.ReceiveAsync(buffer, cancellation) is > 0 and var length)
            {
                if (from == client && greeting.Length < LongestGreeting)
                    greeting = [.. greeting, .. buffer.AsSpan(0, Math.Min(length, LongestGreeting))];
                await passage(greeting).WaitAsync(cancellation);
                await to.SendAsync(buffer.AsMemory(0, length), cancellation);
            }
        }
    }
}
