using Akka.Actor;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Cluster.Storage;

/// <summary>This node's copy of the <see cref="FaultTable"/>, which its symbols and FIX sessions follow. Any thread may use it.</summary>
/// <param name="writers">Knows the symbols and sessions that are running. Each is sent a <see cref="Changed"/>.</param>
internal sealed class NodeFaults(JournalWatch writers, ClusterFormat format)
{
    private readonly Lock gate = new();
    private volatile Dictionary<Venue, VenueFault> current = [];
    private long begun;
    private long taken;

    /// <summary>For a symbol or session that runs outside any node.</summary>
    public static NodeFaults None => new(JournalWatch.Alone, ClusterFormat.Alone);

    /// <summary>It never changes: another takes its place.</summary>
    public IReadOnlyDictionary<Venue, VenueFault> Current => current;

    public VenueFault? Of(Venue venue) => current.TryGetValue(venue, out var kind) ? kind : null;

    /// <summary>Takes what a read of the table gives, unless one that began later has ended first.</summary>
    public async Task RefreshAsync(Func<Task<List<StoredFault>>> read)
    {
        var turn = Interlocked.Increment(ref begun);
        var faults = (await read()).DistinctBy(fault => fault.Venue).ToDictionary(fault => fault.Venue, fault => fault.Kind);
        if (faults.Count > 0)
            format.NoteStored(FaultTable.Since);
        lock (gate)
        {
            var isNews = turn > taken && (faults.Count != current.Count || faults.Except(current).Any());
            taken = Math.Max(taken, turn);
            if (!isNews)
                return;
            current = faults;
        }

        foreach (var writer in writers.Running())
            writer.Tell(Changed.Instance, ActorRefs.Nobody);
    }

    /// <summary>
    /// Waits until each symbol and session has stored what the faults do to it, so that reads show them. One that does not answer has
    /// stopped or is slow, and follows them before its next command in any case.
    /// </summary>
    public async Task UntilFollowedAsync(TimeSpan patience) =>
        await ((Task)Task.WhenAll(writers.Running().Select(writer => writer.Ask(Changed.Instance, patience))))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>It is sent back, once all that follows from it is durable.</summary>
    internal sealed record Changed : INoSerializationVerificationNeeded
    {
        public static Changed Instance { get; } = new();
    }
}
