using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Cluster.Membership;

/// <summary>
/// Five times a second, asks the database what Akka's membership would learn late, or never. Has a member's process died? Then it is
/// downed at once. Has this node been expelled, while it was frozen or cut off? Then it stops. So does a node that cannot read the format.
/// </summary>
internal sealed partial class LivenessMonitor(
    ActorSystem system, Database database, MembershipStatus membership, ClusterFormat format, FaultTable table, NodeFaults faults,
    ILogger<LivenessMonitor> log)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan PingPatience = TimeSpan.FromMilliseconds(400);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(system);

    /// <summary>Runs until cancelled, beside the watch on whether the database can be written. It owns the roster.</summary>
    public Task RunAsync(Roster first, long generation, CancellationToken cancellation) =>
        Task.WhenAll(new WriteWatch(database, log).RunAsync(cancellation), KeepRosterAsync(first, generation, cancellation));

    // It opens another whenever the database has been away.
    private async Task KeepRosterAsync(Roster first, long generation, CancellationToken cancellation)
    {
        for (var roster = first; ; roster = null)
        {
            try
            {
                if (roster is null)
                {
                    await Task.Delay(Interval, cancellation);
                    roster = await database.OpenRosterAsync(cancellation);
                    await roster.HoldAsync(cluster.SelfUniqueAddress.Uid, cancellation);
                }

                // After a timeout, Npgsql asks the server to cancel the query, and waits for a frozen one as long as it would to connect.
                var watching = WatchAsync(roster, generation, cancellation);
                if (await Task.WhenAny(watching, roster.Lost) != watching)
                {
                    (var lost, roster) = (roster, null);
                    _ = DiscardAsync(lost, watching);
                    throw new DatabaseException(await lost.Lost);
                }

                await watching;
            }
            catch (Exception error) when (database.IsFailure(error))
            {
                if (membership.LoseDatabase())
                    LogDatabaseLost(log, database.Description, Database.ClauseOf(error));
            }
            finally
            {
                await (roster?.DisposeAsync() ?? default);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Not ready: lost {Database} ({Cause})")]
    private static partial void LogDatabaseLost(ILogger log, string database, string cause);

    [LoggerMessage(LogLevel.Warning, "Downing {Node}: its lock in the database has gone, and it does not answer")]
    private static partial void LogDead(ILogger log, string node);

    [LoggerMessage(LogLevel.Warning, "Downing {Node}: it reads up to format {Reads}, and the database is in format {Stored}")]
    private static partial void LogOutdated(ILogger log, string node, int reads, int stored);

    private static async Task DiscardAsync(Roster roster, Task watching)
    {
        await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await roster.DisposeAsync();
    }

    private static bool IsActive(Member member) =>
        member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up or MemberStatus.Leaving;

    // An outage of the database releases every lock, so a node judges only those that it has seen while it has kept its own.
    private async Task WatchAsync(Roster roster, long generation, CancellationToken cancellation)
    {
        HashSet<int> seen = [];
        var self = cluster.SelfUniqueAddress;
        for (; ; await Task.Delay(Interval, cancellation))
        {
            var asked = Stopwatch.GetTimestamp();
            var stored = await roster.FormatIfMemberAsync(self.Uid, generation, cancellation);
            if (stored is not <= FormatVersion.Newest)
            {
                if (stored is { } later && membership.IsMember)
                    LogOutdated(log, NodeName.Of(self.Address), FormatVersion.Newest, later);
                membership.Lose();
                cluster.Down(self.Address);
                continue;
            }

            // A copy that lagged may lack the raise, which is what shuts out the nodes that cannot read what is now written.
            if (stored < format.Stored)
                await database.RaiseFormatAsync(format.Stored);
            format.NoteStored(stored.Value);

            // No symbol or session starts before the first confirmation, so none starts without the faults.
            if (format.Stored >= FaultTable.Since)
                await faults.RefreshAsync(() => roster.FaultsAsync(table, cancellation));
            membership.Confirm(asked);
            DownOutdated();
            while (membership.Downed.TryPeek(out var downed))
            {
                await roster.ExpelAsync(downed, cancellation);
                membership.Downed.TryDequeue(out _);
            }

            var present = await roster.PresentAsync(cancellation);
            var missing = cluster.State.Members.Where(IsActive)
                .Select(member => member.UniqueAddress).Where(member => seen.Contains(member.Uid) && !present.Contains(member.Uid));
            seen.UnionWith(present);
            foreach (var suspect in missing.Where(member => member != self).ToList())
            {
                // A live node can lose its connection alone; and if ours has gone meanwhile, the second look throws.
                if (!await AnswersAsync(suspect, cancellation) && !(await roster.PresentAsync(cancellation)).Contains(suspect.Uid))
                    Down(suspect);
            }
        }
    }

    // The first release reads the format only as it starts, so one of its nodes can be on its way in when that is raised.
    private void DownOutdated()
    {
        foreach (var member in cluster.State.Members.Where(member => IsActive(member) && member.Format() < format.Stored))
        {
            LogOutdated(log, NodeName.Of(member.Address), member.Format(), format.Stored);
            cluster.Down(member.Address);
        }
    }

    private async Task<bool> AnswersAsync(UniqueAddress member, CancellationToken cancellation)
    {
        try
        {
            // When the connection is refused, Akka itself answers, with no subject.
            var guardian = system.ActorSelection(new RootActorPath(member.Address) / "user");
            return (await guardian.Ask<ActorIdentity>(new Identify(null), PingPatience, cancellation)).Subject is not null;
        }
        catch (AskTimeoutException)
        {
            return false;
        }
    }

    // The leader removes a downed member only once it is unreachable too, and a quarantine makes it so without waiting for heartbeats.
    private void Down(UniqueAddress member)
    {
        if (!cluster.State.Members.Any(known => known.UniqueAddress == member && IsActive(known)))
            return;
        LogDead(log, NodeName.Of(member.Address));
        system.EventStream.Publish(new QuarantinedEvent(member.Address, member.Uid));
        cluster.Down(member.Address);
    }
}
