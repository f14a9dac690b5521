using Akka.Actor;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster.Transport;

internal static class NodeName
{
    /// <summary>A node's name in the API, the journal and the log: the address that the others dial.</summary>
    public static string Of(Address address) => $"{address.Host}:{address.Port}";

    /// <summary>Akka writes an IPv6 host in brackets.</summary>
    public static Address AsAddress(this HostPort at, string protocol, string system) =>
        new(protocol, system, at.Host.Contains(':') ? $"[{at.Host}]" : at.Host, at.Port);

    public static HostPort AsHostPort(this Address address) => new(address.Host!.Trim('[', ']'), address.Port!.Value);
}
