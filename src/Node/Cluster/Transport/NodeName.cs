using Akka.Actor;

namespace Halftick.Node.Cluster.Transport;

internal static class NodeName
{
    /// <summary>A node's name in the API, the journal and the log: the address that the others dial.</summary>
    public static string Of(Address address) => $"{address.Host}:{address.Port}";
}
