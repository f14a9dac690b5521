using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Halftick.Node.Access;
using Halftick.Node.Access.Tls;

namespace Halftick.Node.Gateways.Tcp;

/// <summary>A TCP port for the clients of one protocol, with TLS if the node has a certificate.</summary>
internal sealed class ClientListener : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    private readonly TcpListener listener;
    private readonly Certificate? tls;

    /// <summary>Takes the port at once. Clients wait there until <see cref="RunAsync"/>.</summary>
    /// <exception cref="Formats.Text.BadInputException">The node cannot, or may not, listen there.</exception>
    public ClientListener(string flag, ClientAddress address, AccessSettings access)
    {
        (listener, tls) = (Bind(access.ListenAddress(flag, address.Wanted)), access.Tls);
        Address = (IPEndPoint)listener.LocalEndpoint;

        TcpListener Bind(IPEndPoint at)
        {
            var attempt = new TcpListener(at);
            try
            {
                attempt.Start();
                return attempt;
            }
            catch (SocketException error)
            {
                attempt.Dispose();
                return address.MayTakeAnyPort && at.Port != 0
                    ? Bind(new IPEndPoint(at.Address, 0))
                    : throw address.Wanted.CannotListen(flag, error);
            }
        }
    }

    public IPEndPoint Address { get; }

    /// <summary>Serves each client on a task of its own until <paramref name="stopping"/>, and then waits for those tasks.</summary>
    /// <param name="serve">Begins with <see cref="HandshakeAsync"/>, and handles its own errors. The stream is closed when it ends.</param>
    public async Task RunAsync(Func<Stream, EndPoint?, Task> serve, CancellationToken stopping)
    {
        ConcurrentDictionary<Task, bool> clients = [];
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                var socket = await listener.AcceptSocketAsync(stopping);
                var client = Task.Run(() => ServeAsync(socket, serve), CancellationToken.None);
                clients[client] = true;
                _ = client.ContinueWith(ended => clients.TryRemove(ended, out _), TaskScheduler.Default);
            }
            catch (Exception error) when (error is SocketException or OperationCanceledException)
            {
                // The client gave up first, or the process is out of files for now. Neither must stop the node.
                await Task.Delay(Pause, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        listener.Stop();
        await Task.WhenAll(clients.Keys).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The TLS handshake, if there is one. It is the protocol's to time, and to count when it fails.</summary>
    public Task HandshakeAsync(Stream stream, CancellationToken cancellation) =>
        stream is SslStream secure ? secure.AuthenticateAsServerAsync(tls!.ServerOptions(), cancellation) : Task.CompletedTask;

    public void Dispose() => listener.Dispose();

    private async Task ServeAsync(Socket socket, Func<Stream, EndPoint?, Task> serve)
    {
        using var owned = socket;
        socket.NoDelay = true;
        await using Stream stream = tls is null ? new NetworkStream(socket) : new SslStream(new NetworkStream(socket));
        await serve(stream, socket.RemoteEndPoint);
    }
}
