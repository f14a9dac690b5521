using System.Data.Common;
using System.Diagnostics;
using Akka.Actor;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Cluster.Membership;

/// <summary>
/// Gets a node into the one cluster that its database has. The database decides who founds it, not the order of the seed list: a node
/// founds a cluster only when no member of another is alive, so one that merely cannot reach the others waits.
/// </summary>
internal sealed partial class Admission(ActorSystem system, Database database, MembershipStatus membership, ILogger<Admission> log)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Reminder = TimeSpan.FromSeconds(30);

    // After the database restarts, living members need a moment to take their locks again.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(2);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(system);
    private long nextReminder;
    private bool isKnocking;

    /// <summary>
    /// Waits for the database and then the cluster. Gives a roster that holds this node's lock, and the cluster's generation.
    /// </summary>
    /// <param name="seeds">Empty for a lone node.</param>
    public async Task<(Roster Roster, long Generation)> EnterAsync(IReadOnlyList<HostPort> seeds, CancellationToken cancellation)
    {
        for (; ; await Task.Delay(Poll, cancellation))
        {
            Roster? roster = null;
            try
            {
                await database.PrepareAsync(cancellation);
                roster = await database.OpenRosterAsync(cancellation);
                if (await TryEnterAsync(roster, seeds, cancellation) is not { } generation)
                    continue;
                (var entered, roster) = (roster, null);
                return (entered, generation);
            }
            catch (Exception error) when (database.IsTemporary(error))
            {
                Remind($"{database.Description} ({error.Message})");
            }
            catch (DbException error)
            {
                throw database.Unusable(error);
            }
            finally
            {
                await (roster?.DisposeAsync() ?? default);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Not ready: waiting for {What}")]
    private static partial void LogWaiting(ILogger log, string what);

    // Null when another node founded the cluster first.
    private async Task<long?> TryEnterAsync(Roster roster, IReadOnlyList<HostPort> seeds, CancellationToken cancellation)
    {
        var self = cluster.SelfUniqueAddress;
        var addresses = seeds.Select(seed => self.Address.WithHost(seed.Host).WithPort(seed.Port)).ToList();
        var (isAlone, mayFound) = (seeds.Count == 0, seeds.Count == 0 || addresses.Contains(self.Address));
        if (!isKnocking && addresses.Where(address => address != self.Address).ToList() is [_, ..] others)
            cluster.JoinSeedNodes(others);
        isKnocking = true;

        var started = Stopwatch.GetTimestamp();
        for (var lastHeard = started; !membership.Up.IsCompleted; await Task.WhenAny(membership.Up, Task.Delay(Poll, cancellation)))
        {
            cancellation.ThrowIfCancellationRequested();
            var generation = await roster.GenerationAsync(cancellation);
            if ((await roster.PresentAsync(cancellation)).Count > 0)
            {
                lastHeard = Stopwatch.GetTimestamp();
                if (isAlone && Stopwatch.GetElapsedTime(started) > Silence)
                    throw new BadInputException(
                        $"Another node is using {database.Description}: stop that node, or join it with --cluster and --seed-node.");
            }
            else if (mayFound && (isAlone || generation == 0 || Stopwatch.GetElapsedTime(lastHeard) > Silence))
            {
                return await TryFoundAsync(roster, generation, cancellation);
            }

            if (Stopwatch.GetElapsedTime(started) > 3 * Silence)
                Remind($"a seed node to answer ({string.Join(", ", seeds)})");
        }

        await roster.HoldAsync(self.Uid, cancellation);
        return await roster.GenerationAsync(cancellation);
    }

    // The lock comes first, so that whoever reads the new generation also sees its founder alive.
    private async Task<long?> TryFoundAsync(Roster roster, long last, CancellationToken cancellation)
    {
        await roster.HoldAsync(cluster.SelfUniqueAddress.Uid, cancellation);
        if (!await roster.TryFoundAsync(last, cancellation))
            return null;
        cluster.Join(cluster.SelfAddress);
        await membership.Up.WaitAsync(cancellation);
        return last + 1;
    }

    private void Remind(string what)
    {
        if (Environment.TickCount64 < nextReminder)
            return;
        nextReminder = Environment.TickCount64 + (long)Reminder.TotalMilliseconds;
        LogWaiting(log, what);
    }
}
