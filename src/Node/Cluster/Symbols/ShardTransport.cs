using Akka.Actor;
using Akka.Hosting;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Storage;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Reaches symbols through Akka's sharding.</summary>
internal sealed class ShardTransport : ISymbolTransport
{
    private readonly ActorRegistry actors;
    private readonly MembershipStatus membership;
    private TaskCompletionSource databaseChange = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Change? next;

    public ShardTransport(ActorRegistry actors, MembershipStatus membership, Database database)
    {
        (this.actors, this.membership, Database) = (actors, membership, database.Status);
        Database.Changed += () =>
            Interlocked.Exchange(ref databaseChange, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
    }

    public bool IsMember => membership.IsMember;

    public DatabaseStatus Database { get; }

    // What was sent to a member that has gone is lost, and so is what a symbol had been sent when it failed to recover.
    public Task NextChange
    {
        get
        {
            var (departure, database) = (membership.NextDeparture, Volatile.Read(ref databaseChange).Task);
            return (next is { } known && known.Departure == departure && known.Database == database
                ? known
                : next = new Change(departure, database, Task.WhenAny(departure, database))).Either;
        }
    }

    public Task<object> AskAsync(SymbolMessage message, TimeSpan patience, CancellationToken cancellation) =>
        (message is ReadQuotes ? actors.Get<NbboDirectory>() : actors.Get<SymbolActor>()).Ask<object>(message, patience, cancellation);

    private sealed record Change(Task Departure, Task Database, Task Either);
}
