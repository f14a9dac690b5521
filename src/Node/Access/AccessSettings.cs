using System.Net;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Access.Tls;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Access;

/// <summary>Who may use a node, and how its listeners are protected.</summary>
internal sealed record AccessSettings
{
    public AccountBook Accounts { get; init; } = new();

    /// <summary>The node may listen beyond loopback with nothing to keep strangers out.</summary>
    public bool Insecure { get; init; }

    /// <summary>What the listeners for clients present; null for plain text.</summary>
    public Certificate? Tls { get; init; }

    /// <summary>What the links between nodes use; null for plain text.</summary>
    public MutualTls? ClusterTls { get; init; }

    /// <summary>Where a listener for clients may bind: without accounts, only on loopback.</summary>
    public IPEndPoint ListenAddress(string flag, HostPort address) => Guarded(
        flag, address, Accounts.Everyone is null, "there are no accounts, so whoever reaches it is its operator: give --accounts");

    /// <summary>Where the listener for other nodes may bind: without certificates, only on loopback.</summary>
    public IPEndPoint ClusterListenAddress(string flag, HostPort address) => Guarded(
        flag, address, ClusterTls is not null,
        "whoever reaches it can join the cluster and act for any account: give --cluster-cert, --cluster-key and --cluster-ca");

    private IPEndPoint Guarded(string flag, HostPort address, bool isProtected, string danger)
    {
        var resolved = address.Resolve(flag);
        return isProtected || Insecure || IPAddress.IsLoopback(resolved.Address) ? resolved : throw new BadInputException(
            $"{flag} {address} is not a loopback address, and {danger}, or accept that with --insecure.");
    }
}
