using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;

namespace Halftick.Node.Cluster;

/// <summary>Whether this node can trade: it is a member, can write to its database, and has reached a symbol through the shards.</summary>
internal sealed class Readiness(MembershipStatus membership, Database database, Gateway gateway, IHostApplicationLifetime lifetime)
{
    // Any symbol will do, since a read creates nothing.
    private static readonly Symbol Probe = Symbol.Parse("READY");

    private volatile bool hasProbed;

    public bool IsReady => hasProbed && CanWrite && !lifetime.ApplicationStopping.IsCancellationRequested;

    /// <summary>Why it is not ready, as a clause for a user. Null when it is.</summary>
    public string? Trouble => IsReady ? null
        : lifetime.ApplicationStopping.IsCancellationRequested ? "this node is stopping"
        : database.Status.Trouble is { } trouble ? trouble
        : !hasProbed ? "this node is starting"
        : !membership.IsMember ? "this node is no longer a member of the cluster"
        : "the database is not answering";

    private bool CanWrite => membership.IsConfirmed && database.HasBeenProbed && database.Status.Trouble is null;

    public async Task ProbeAsync(CancellationToken cancellation)
    {
        while (!CanWrite || !await IsAnsweredAsync(cancellation))
            await Task.Delay(TimeSpan.FromMilliseconds(20), cancellation);
        hasProbed = true;
    }

    private async Task<bool> IsAnsweredAsync(CancellationToken cancellation)
    {
        try
        {
            await gateway.ReadRowsAsync(Probe, long.MaxValue, wait: false, cancellation);
            return true;
        }
        catch (SymbolException error)
        {
            return error.Declined.Error is SymbolError.UnknownSymbol or SymbolError.Damaged;
        }
    }
}
