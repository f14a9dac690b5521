using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster;

/// <summary>
/// Starts and ends venues' faults. A change is stored, and then every member reads it before it is answered. A node that is not a member
/// yet reads it before it starts any symbol.
/// </summary>
internal sealed class FaultRegister(
    ActorSystem system, Database database, FaultTable table, NodeFaults copy, ClusterFormat format, MembershipStatus membership,
    JournalReader journal, Gateway gateway)
{
    /// <summary>A venue that is not an exchange is looked for in this many symbols, those that changed last.</summary>
    public const int MostSymbolsAsked = 256;

    public const int MostFaults = 100;

    private const int AskedAtOnce = 16;
    private const string ListenerName = "faults";

    // Longer than it takes to remove a member that is silent.
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan FollowPatience = TimeSpan.FromSeconds(2), AskAgainAfter = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    /// <summary>From now on this node refreshes its copy when any member asks.</summary>
    public void Listen() => system.ActorOf(Props.Create(() => new Listener(this)), ListenerName);

    public async Task<List<StoredFault>> ReadAsync(CancellationToken cancellation)
    {
        database.ThrowIfInTrouble();
        await using var connection = await database.OpenAsync(cancellation);
        return await table.ReadAsync(connection, cancellation);
    }

    /// <summary>Whether a symbol has had a quote or dark shares of that name.</summary>
    public async Task<bool> IsInAnySymbolAsync(Venue venue, CancellationToken cancellation)
    {
        if (format.Allowed < FaultTable.Since)
            throw NotYet();
        var latest = (await journal.ActivityAsync(cancellation)).OrderByDescending(each => each.Written).Take(MostSymbolsAsked);
        foreach (var some in latest.Chunk(AskedAtOnce))
        {
            if ((await Task.WhenAll(some.Select(each => KnowsAsync(each.Symbol)))).Contains(true))
                return true;
        }

        return false;

        async Task<bool> KnowsAsync(Symbol symbol)
        {
            try
            {
                return (await gateway.ReadBookAsync(symbol, venue, withOrders: false, depth: 1, cancellation)).Venue.Exists;
            }
            catch (SymbolException error) when (error.Declined.Error is SymbolError.Damaged or SymbolError.UnknownSymbol)
            {
                return false;
            }
        }
    }

    /// <param name="kind">Null ends the venue's fault.</param>
    /// <returns>The members that did not confirm it in time. It is stored all the same, and they follow it when they can.</returns>
    /// <exception cref="RefusalException">A member is of a release that has no faults.</exception>
    public async Task<IReadOnlyList<string>> SetAsync(Venue venue, VenueFault? kind, CancellationToken cancellation)
    {
        database.ThrowIfInTrouble();
        if (kind is { } started)
        {
            if (!await format.TryRaiseAsync(FaultTable.Since))
                throw NotYet();
            if (copy.Current.Count >= MostFaults && copy.Of(venue) is null)
                throw RefusalException.Invalid($"At most {MostFaults} venues can have a fault: end one first.");
            await table.PutAsync(new StoredFault(venue, started, DateTimeOffset.UtcNow), cancellation);
        }
        else if (!await table.RemoveAsync(venue, cancellation))
        {
            return [];
        }

        format.NoteStored(FaultTable.Since);
        var cluster = Akka.Cluster.Cluster.Get(system);
        var silent = await Task.WhenAll(cluster.State.Members.Select(member => UnlessConfirmedAsync(cluster, member, cancellation)));
        return [.. silent.OfType<string>()];
    }

    private RefusalException NotYet() => new(RejectReason.Unsupported, format.Refusal("fault", FaultTable.Since));

    // The member's name, unless it confirms or is removed.
    private async Task<string?> UnlessConfirmedAsync(Akka.Cluster.Cluster cluster, Member member, CancellationToken cancellation)
    {
        var listener = system.ActorSelection(new RootActorPath(member.Address) / "user" / ListenerName);
        for (var begun = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(begun) < Deadline; await Task.Delay(Pause, cancellation))
        {
            var departure = membership.NextDeparture;
            if (!cluster.State.Members.Any(known => known.UniqueAddress == member.UniqueAddress))
                return null;
            var answer = listener.Ask<FaultsRead>(new ReadFaults(), AskAgainAfter, cancellation);
            await Task.WhenAny(answer, departure);
            if (answer.IsCompletedSuccessfully && (await answer).Succeeded)
                return null;
        }

        return NodeName.Of(member.Address);
    }

    private async Task RefreshAsync()
    {
        format.NoteStored(FaultTable.Since);
        await copy.RefreshAsync(() => ReadAsync(CancellationToken.None));
        await copy.UntilFollowedAsync(FollowPatience);
    }

    private sealed class Listener : ReceiveActor
    {
        public Listener(FaultRegister register) => Receive<ReadFaults>(read => _ = Task.Run(register.RefreshAsync)
            .PipeTo(Sender, success: () => new FaultsRead(Succeeded: true), failure: _ => new FaultsRead(Succeeded: false)));
    }
}
