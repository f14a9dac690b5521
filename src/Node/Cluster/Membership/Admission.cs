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
internal sealed partial class Admission(
    ActorSystem system, Database database, MembershipStatus membership, Discovery discovery, JournalReader journal, ILogger<Admission> log)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Reminder = TimeSpan.FromSeconds(30);

    // After the database restarts, living members need a moment to take their locks again.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(2);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(system);
    private IReadOnlyList<Address> contacts = [];
    private long nextReminder;
    private bool isWarm;

    /// <summary>
    /// Waits for the database and then the cluster. Gives a roster that holds this node's lock, and the cluster's generation.
    /// </summary>
    public async Task<(Roster Roster, long Generation)> EnterAsync(CancellationToken cancellation)
    {
        for (; ; await Task.Delay(Poll, cancellation))
        {
            Roster? roster = null;
            try
            {
                await database.PrepareAsync(cancellation);
                roster = await database.OpenRosterAsync(cancellation);
                if (await TryEnterAsync(roster, cancellation) is not { } generation)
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
    private async Task<long?> TryEnterAsync(Roster roster, CancellationToken cancellation)
    {
        await discovery.RecordAsync(roster, cancellation);
        var (isAlone, started) = (discovery.IsAlone, Stopwatch.GetTimestamp());
        for (var lastHeard = started; !membership.Up.IsCompleted; await Task.WhenAny(membership.Up, Task.Delay(Poll, cancellation)))
        {
            cancellation.ThrowIfCancellationRequested();
            var awaited = "a seed node to found the cluster, since this node is not in its own seed list";
            var generation = await roster.GenerationAsync(cancellation);
            if (await roster.PresentAsync(cancellation) is { Count: > 0 } present)
            {
                if (isAlone && Stopwatch.GetElapsedTime(started) > Silence)
                    throw new BadInputException(
                        $"Another node is using {database.Description}: stop that node, or join it with --cluster and --seed-node.");
                awaited = isAlone ? "another node to stop" : await KnockAsync(present, cancellation);
                lastHeard = Stopwatch.GetTimestamp();
            }
            else if (isAlone || discovery.IsSeed)
            {
                if (isAlone || generation == 0 || Stopwatch.GetElapsedTime(lastHeard) > Silence)
                    return await TryFoundAsync(roster, generation, cancellation);
                continue;
            }

            if (Stopwatch.GetElapsedTime(started) > 3 * Silence)
                Remind(awaited);
        }

        await roster.HoldAsync(cluster.SelfUniqueAddress.Uid, cancellation);
        return await roster.GenerationAsync(cancellation);
    }

    // Akka keeps asking the contacts that it was last given, and starts over whenever it is given some.
    private async Task<string> KnockAsync(IReadOnlySet<int> present, CancellationToken cancellation)
    {
        if (!isWarm)
            await WarmUp.RunAsync(system, journal, cancellation);
        isWarm = true;

        var (found, awaited) = await discovery.FindAsync(present, cancellation);
        if (found.Count > 0 && !found.SequenceEqual(contacts))
            cluster.JoinSeedNodes(contacts = found);
        return awaited;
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
