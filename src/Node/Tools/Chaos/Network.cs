using System.Net;
using System.Text;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Chaos;

/// <summary>The network between the nodes. Each is reached through a proxy at its cluster address, so any one can be cut off.</summary>
internal sealed class Network : IAsyncDisposable
{
    private readonly List<TcpProxy> proxies = [];
    private volatile Partition? partition;

    /// <summary>Gives the address at which other nodes reach one that listens at <paramref name="bind"/>.</summary>
    public HostPort Attach(HostPort bind)
    {
        var place = proxies.Count;
        proxies.Add(new TcpProxy(new IPEndPoint(IPAddress.Parse(bind.Host), bind.Port), greeting =>
            partition is { } cut && (cut.Place == place || greeting.AsSpan().IndexOf(cut.Origin) >= 0) ? cut.Healed : Task.CompletedTask));
        return bind with { Port = proxies[place].Port };
    }

    /// <summary>Nothing passes between the node and any other, whichever dialled. Clients and the database are not cut off.</summary>
    public async Task WhileCutOffAsync(HostPort node, Func<Task> during)
    {
        var healed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        partition = new Partition(proxies.FindIndex(proxy => proxy.Port == node.Port), OriginOf(node), healed.Task);
        try
        {
            await during();
        }
        finally
        {
            partition = null;
            healed.SetResult();
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var proxy in proxies)
            await proxy.DisposeAsync();
    }

    // Akka's handshake names the dialling node in Protobuf: its host, then the tag of field 3, then its port as a varint.
    private static byte[] OriginOf(HostPort node)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write([.. Encoding.ASCII.GetBytes(node.Host), 3 << 3]);
        writer.Write7BitEncodedInt(node.Port);
        return bytes.ToArray();
    }

    private sealed record Partition(int Place, byte[] Origin, Task Healed);
}
