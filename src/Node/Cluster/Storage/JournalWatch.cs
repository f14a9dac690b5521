using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Halftick.Node.Cluster.Metrics;

namespace Halftick.Node.Cluster.Storage;

/// <summary>How far one journal is known to have gone. It outlives the copy that wrote it, and only a running copy changes it.</summary>
internal sealed class KnownEnd
{
    public long Row { get; set; }

    /// <summary>What a successor needs to know if that row turns out to be lost.</summary>
    public object? Summary { get; set; }

    public bool IsLossReported { get; set; }

    /// <summary>The copy that wrote it stopped only because it had nothing to do.</summary>
    public bool IsAsleep { get; set; }
}

/// <summary>
/// Finds the rows that a database loses by failing over to a lagging copy. It remembers how far this node has seen each journal go, and
/// tells the writers when the database may have changed. Any thread may use it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore holds nothing to free unless its wait handle is used.")]
internal sealed class JournalWatch
{
    private const int MostJournals = 100_000, MostChecksAtOnce = 4;

    private readonly IJournalReader? reader;
    private readonly Lock gate = new();
    private readonly Dictionary<string, KnownEnd> ends = [];
    private readonly HashSet<IActorRef> writers = [];
    private readonly SemaphoreSlim checks = new(MostChecksAtOnce);

    /// <param name="reader">Null for writers that run outside any node, whose database never changes.</param>
    public JournalWatch(IJournalReader? reader, MarketMetrics metrics)
    {
        (this.reader, Status, RowsLost) = (reader, reader?.Status ?? new DatabaseStatus(), metrics.RowsLost);
        Status.Changed += TellWriters;
    }

    public static JournalWatch Alone => new(reader: null, MarketMetrics.Unread);

    public DatabaseStatus Status { get; }

    public Count RowsLost { get; }

    /// <summary>The writer is sent a <see cref="Changed"/> with each new epoch, and at the end of any trouble.</summary>
    public void Add(IActorRef writer)
    {
        lock (gate)
            writers.Add(writer);
    }

    public void Remove(IActorRef writer)
    {
        lock (gate)
            writers.Remove(writer);
    }

    public IActorRef[] Running()
    {
        lock (gate)
            return [.. writers];
    }

    public KnownEnd? Find(string persistenceId)
    {
        lock (gate)
            return ends.GetValueOrDefault(persistenceId);
    }

    /// <summary>The journals that no running writer will check in a new epoch.</summary>
    public List<string> Sleeping()
    {
        lock (gate)
            return [.. ends.Where(end => end.Value.IsAsleep).Select(end => end.Key)];
    }

    /// <summary>Starts to remember a journal. Past the limit it is known only to the caller.</summary>
    public KnownEnd Remember(string persistenceId)
    {
        lock (gate)
            return ends.Count < MostJournals ? ends[persistenceId] = new KnownEnd() : new KnownEnd();
    }

    /// <summary>Sends the writer a <see cref="Checked"/>.</summary>
    public async Task CheckAsync(string persistenceId, IActorRef writer)
    {
        // SQLite reads on the caller's thread. An actor has no context, and the simulator has one so as to order this itself.
        await checks.WaitAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.ContinueOnCapturedContext);
        var epoch = Status.Epoch;
        try
        {
            var last = await reader!.LastRowAsync(persistenceId, CancellationToken.None);
            writer.Tell(new Checked(epoch, last is var (number, bytes) ? RowMark.Of(number, bytes) : default(RowMark)), ActorRefs.NoSender);
        }
        catch (Exception)
        {
            // The node's own watch on the database says what is wrong with it.
            writer.Tell(new Checked(epoch, Last: null), ActorRefs.NoSender);
        }
        finally
        {
            checks.Release();
        }
    }

    private void TellWriters() => Array.ForEach(Running(), writer => writer.Tell(Changed.Instance, ActorRefs.NoSender));

    internal sealed record Changed : INoSerializationVerificationNeeded
    {
        public static Changed Instance { get; } = new();
    }

    /// <param name="Epoch">The one in which the read began.</param>
    /// <param name="Last">The journal's last row; null if it could not be read.</param>
    internal sealed record Checked(int Epoch, RowMark? Last) : INoSerializationVerificationNeeded;
}
