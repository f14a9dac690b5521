using System.Runtime.CompilerServices;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Simulation;

/// <summary>One node's connections to the database. It keeps the promises of <see cref="DatabaseStatus"/>, and breaks all else.</summary>
internal sealed class DatabaseLink(World world) : IJournalReader
{
    private const int RowsInPage = 8;

    private int generation = world.Database.Generation;
    private int batch;

    public DatabaseStatus Status { get; } = new();

    /// <summary>The node knows of the latest restart or rollback.</summary>
    public bool HasNoticed => generation == world.Database.Generation;

    public bool IsTemporary(Exception error) => error is SimulatedDbException;

    /// <summary>What the node's own watch on the database does, now and then.</summary>
    public void Look()
    {
        Notice();
        Status.Report(world.Database.IsDown ? "the database is down" : null);
    }

    /// <param name="done">Is given the error, or null.</param>
    public void Write(string id, long number, byte[] row, Action<Exception?> done)
    {
        var (scheduler, shared) = (world.Scheduler, batch);
        scheduler.After(Latency(), () =>
        {
            batch += world.Strikes(FaultKind.BatchFailed) ? 1 : 0;
            if (Refusal(isWrite: true) is { } refusal)
                Report(refusal);
            else if (shared != batch || world.Strikes(FaultKind.WriteFailed))
                Report("the transaction was rolled back");
            else if (world.Strikes(FaultKind.WriteCommittedLate))
                CommitLate();
            else
                Report(world.Database.Insert(id, number, row) ?? (world.Strikes(FaultKind.WriteCommittedButFailed) ? "no answer" : null));
        });

        void Report(string? error) => scheduler.After(Latency(), () => done(error is null ? null : new SimulatedDbException(error)));

        // A transaction does not outlive its server.
        void CommitLate()
        {
            var server = generation;
            Report("timed out");
            scheduler.After(scheduler.Between(0, 300), () =>
            {
                if (server == world.Database.Generation)
                    world.Database.Insert(id, number, row);
            });
        }
    }

    public void Save(string id, long row, Func<byte[]> encode, int epoch, DateTimeOffset time) =>
        world.Scheduler.After(world.Scheduler.Between(0, 500), () =>
        {
            if (Refusal(isWrite: true) is null && epoch == Status.Epoch)
                world.Database.Save(id, row, encode(), time);
        });

    /// <summary>One query.</summary>
    public async Task<T> ReadAsync<T>(Func<SimulatedDatabase, T> query)
    {
        await world.Scheduler.Delay(Latency());
        if ((Refusal(isWrite: false) ?? (world.Strikes(FaultKind.ReadFailed) ? "the connection was reset" : null)) is { } refusal)
            throw new SimulatedDbException(refusal);
        var result = query(world.Database);
        await world.Scheduler.Delay(Latency());
        return result;
    }

    public async IAsyncEnumerable<JournalRow> RowsAsync(
        Symbol symbol, long afterEvent, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var id = JournalReader.PersistenceIdOf(symbol);
        var next = await ReadAsync(database => Math.Max(0, database.RowsOf(id).FindLastIndex(Holds)));
        for (List<byte[]> page; (page = await ReadAsync(database => database.RowsOf(id).Skip(next).Take(RowsInPage).ToList())).Count > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            next += page.Count;
            foreach (var row in page)
                yield return new JournalRow(row);
        }

        bool Holds(byte[] row) => new JournalRow(row).FirstNumber <= afterEvent + 1;
    }

    public Task<(long Number, byte[] Bytes)?> LastRowAsync(string persistenceId, CancellationToken cancellation) =>
        ReadAsync<(long, byte[])?>(database => database.RowsOf(persistenceId) is [.., var last] rows ? (rows.Count, last) : null);

    private TimeSpan Latency() => world.Scheduler.Between(0.2, world.IsStormy && world.Scheduler.Chance(0.02) ? 200 : 4);

    private void Notice()
    {
        if (HasNoticed)
            return;
        generation = world.Database.Generation;
        Status.BeginEpoch();
    }

    private string? Refusal(bool isWrite)
    {
        Notice();
        return world.Database.IsDown ? "connection refused" : isWrite && Status.HasEarlierWrites ? "a write of an earlier epoch" : null;
    }
}
