using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Event;
using Akka.Remote.Transport;
using Halftick.Node.Access.Tls;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster.Transport;

/// <summary>
/// Carries Akka's frames over mutual TLS. Akka's own TLS shuts the actor system down whenever a handshake that it began fails, so a node
/// that died in the middle of one, or came back with the wrong certificate, would take with it every healthy node that dialled it.
/// </summary>
internal sealed class TlsTransport : Akka.Remote.Transport.Transport, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5), Pause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan BetweenWarnings = TimeSpan.FromSeconds(10);

    private readonly Settings settings;
    private readonly TcpListener listener;
    private readonly ConcurrentDictionary<TlsLink, Task> links = new(ReferenceEqualityComparer.Instance);
    private volatile bool isStopped;
    private Address own = Address.AllSystems;
    private long nextWarning;

    public TlsTransport(ActorSystem system, Config config)
    {
        (System, Config, SchemeIdentifier, MaximumPayloadBytes) = (system, config, "tls", TlsLink.LargestFrame);
        settings = system.Settings.Setup.Get<Settings>().Value;
        listener = new TcpListener(settings.Bind);
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        listener.Start();
        var port = settings.Address.Port == 0 ? ((IPEndPoint)listener.LocalEndpoint).Port : settings.Address.Port;
        own = AddressOf(settings.Address with { Port = port });
        var akka = new TaskCompletionSource<IAssociationEventListener>(TaskCreationOptions.RunContinuationsAsynchronously);
        _ = AcceptAllAsync(akka.Task);
        return Task.FromResult((own, akka));
    }

    public override bool IsResponsibleFor(Address remote) => true;

    public override async Task<AssociationHandle> Associate(Address remoteAddress)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            using var deadline = new CancellationTokenSource(Patience);
            await socket.ConnectAsync(remoteAddress.Host!.Trim('[', ']'), remoteAddress.Port!.Value, deadline.Token);
            return await OpenAsync(socket, remoteAddress, isServer: false);
        }
        catch (Exception error) when (TlsLink.IsBreak(error))
        {
            socket.Dispose();
            throw new InvalidAssociationException($"Cannot connect to {remoteAddress}: {error.Message}");
        }
    }

    public override async Task<bool> Shutdown()
    {
        Dispose();
        await Task.WhenAll(links.Values);
        return true;
    }

    public void Dispose()
    {
        isStopped = true;
        listener.Dispose();
        foreach (var link in links.Keys)
            link.Close();
    }

    private Address AddressOf(HostPort at) => at.AsAddress(SchemeIdentifier, System.Name);

    private async Task AcceptAllAsync(Task<IAssociationEventListener> starting)
    {
        for (var akka = await starting; !isStopped;)
        {
            try
            {
                _ = AcceptAsync(await listener.AcceptSocketAsync(), akka);
            }
            catch (Exception error) when (TlsLink.IsBreak(error))
            {
                await Task.Delay(Pause);
            }
        }
    }

    private async Task AcceptAsync(Socket socket, IAssociationEventListener akka)
    {
        try
        {
            var peer = (IPEndPoint)socket.RemoteEndPoint!;
            akka.Notify(new InboundAssociation(await OpenAsync(socket, AddressOf(new($"{peer.Address}", peer.Port)), isServer: true)));
        }
        catch (Exception error) when (TlsLink.IsBreak(error))
        {
            socket.Dispose();
        }
    }

    private async Task<TlsLink> OpenAsync(Socket socket, Address peer, bool isServer)
    {
        try
        {
            socket.NoDelay = true;
            using var deadline = new CancellationTokenSource(Patience);
            var link = new TlsLink(own, peer, await settings.Tls.HandshakeAsync(new NetworkStream(socket, true), isServer, deadline.Token));
            var running = links[link] = link.RunAsync();
            _ = running.ContinueWith(ended => links.TryRemove(link, out _), TaskScheduler.Default);
            if (isStopped)
                link.Close();
            return link;
        }
        catch (AuthenticationException error) when (Environment.TickCount64 >= nextWarning)
        {
            nextWarning = Environment.TickCount64 + (long)BetweenWarnings.TotalMilliseconds;
            System.Log.Warning("Refused a link with {0}: {1}", NodeName.Of(peer), error.Message);
            throw;
        }
    }

    /// <param name="address">Where other nodes reach this one.</param>
    internal sealed class Settings(MutualTls tls, HostPort address, IPEndPoint bind) : Setup
    {
        public MutualTls Tls => tls;

        public HostPort Address => address;

        public IPEndPoint Bind => bind;
    }
}
