using System.Collections.Immutable;
using Akka.Actor;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;

namespace Halftick.Node.Cluster.Storage;

/// <summary>
/// Akka.Persistence.Sql's journal, with two changes. A replay goes a page at a time, at the pace of the actor that recovers, whose mailbox
/// would otherwise come to hold the whole journal. And a write succeeds only if the database has really confirmed it.
/// </summary>
internal sealed class PagedJournal(Akka.Configuration.Config config) : SqlWriteJournal(config)
{
    private const int RowsInPage = 500;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    // Akka does not tell a replay whom it is for.
    private static readonly AsyncLocal<IActorRef?> Recovering = new();

    private readonly Database database = StorageHosting.DatabaseOf(Context.System)!;
    private readonly Akka.Serialization.Serialization serialization = Context.System.Serialization;

    public override async Task ReplayMessagesAsync(
        IActorContext context, string persistenceId, long fromSequenceNr, long toSequenceNr, long max,
        Action<IPersistentRepresentation> recoveryCallback)
    {
        var actor = Recovering.Value!;
        while (await database.PageAsync(persistenceId, fromSequenceNr, RowsInPage, CancellationToken.None) is [_, ..] page)
        {
            fromSequenceNr = page[^1].Sequence + 1;
            foreach (var row in page.TakeWhile(row => row.Sequence <= toSequenceNr && max-- > 0))
            {
                var payload = serialization.Deserialize(row.Bytes, row.Serializer, row.Manifest);
                recoveryCallback(new Persistent(payload, row.Sequence, persistenceId));
            }

            page.Clear();

            // An actor answers this in its turn, even while it recovers.
            if (fromSequenceNr > toSequenceNr || max <= 0 || (await actor.Ask<ActorIdentity>(new Identify(null), Patience)).Subject is null)
                return;
        }

        throw new DatabaseException($"the journal has lost its rows from {fromSequenceNr} while they were being read");
    }

    protected override bool AroundReceive(Receive receive, object message)
    {
        if (message is not ReplayMessages replay)
            return base.AroundReceive(receive, message);
        Recovering.Value = replay.PersistentActor;
        try
        {
            return base.AroundReceive(receive, message);
        }
        finally
        {
            Recovering.Value = null;
        }
    }

    protected override async Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages, CancellationToken cancellationToken)
    {
        database.ThrowIfInTrouble();

        // Its writer may stop, or time out, while the row is still in the queue. So it is counted here too, and is never cancelled.
        var (epoch, unconfirmed) = (database.Status.Epoch, database.Health.Unconfirmed);
        if (!database.Status.TryBeginWrite(epoch))
            throw new DatabaseException($"the connection to {database.Description} was lost");
        try
        {
            var rejections = await base.WriteMessagesAsync(messages, CancellationToken.None);
            if (database.Health.Unconfirmed != unconfirmed)
                throw new DatabaseException($"no synchronous standby of {database.Description} has confirmed the write");
            database.Health.NoteWrite();
            return rejections;
        }
        catch (Exception error)
        {
            // The rows of one batch all meet its error, and only the first has anything new to tell. An error that tells nothing, such as
            // a broken connection's, gives way to the cause that the node knows.
            if (database.Status.Epoch != epoch || !database.NoteWriteFailure(error))
                database.ThrowIfInTrouble();
            throw;
        }
        finally
        {
            database.Status.EndWrite(epoch);
        }
    }
}
