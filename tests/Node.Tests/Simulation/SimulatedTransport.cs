using Akka.Actor;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Tests.Simulation;

/// <summary>The network between one node and the symbols. Messages go as their real bytes, and are dropped, repeated and delayed.</summary>
internal sealed class SimulatedTransport(World world, SimulatedNode node) : ISymbolTransport
{
    private readonly HashSet<string> requestIds = [];
    private TaskCompletionSource change = new();

    public bool IsMember => node.IsAlive;

    public DatabaseStatus Database => node.Database.Status;

    public Task NextChange => change.Task;

    public void Announce() => Interlocked.Exchange(ref change, new()).SetResult();

    public Task<object> AskAsync(SymbolMessage message, TimeSpan patience, CancellationToken cancellation)
    {
        if (world.Sabotage == Sabotage.ForgetRetry && message is Submit { Submission.RequestId: { } id } again && !requestIds.Add(id))
            message = again with { Submission = again.Submission with { RequestId = $"{id}~{world.Scheduler.StepsRun}" } };

        var (answer, hasArrived) = (new TaskCompletionSource<object>(), false);
        var asker = new Mailbox((reply, _) => Carry(reply, arrived => answer.TrySetResult(arrived)));
        Carry(message, arrived =>
        {
            // Akka itself delivers at most once, so the answer to a repeat goes nowhere.
            var isRepeat = hasArrived;
            hasArrived = true;
            world.Route(node, JournalReader.PersistenceIdOf(message.Symbol), arrived, isRepeat ? ActorRefs.Nobody : asker);
        });
        return answer.Task.WaitAsync(patience, node.Clock, cancellation);
    }

    private object OverTheWire(object message)
    {
        var writer = new ByteWriter { Limit = world.Format };
        WireSerializer.Messages.Write(writer, message);
        return WireSerializer.Messages.Read(new ByteReader(writer.Written.ToArray()));
    }

    private void Carry(object message, Action<object> arrive)
    {
        if (!node.IsAlive || world.Strikes(FaultKind.MessageDropped))
            return;
        var (scheduler, carried) = (world.Scheduler, OverTheWire(message));
        var wait = scheduler.Between(0.1, world.Strikes(FaultKind.MessageDelayed) ? 6_000 : 3);
        scheduler.After(wait, () => arrive(carried));
        if (message is not Submit { Submission.IsSafeToRepeat: false } && world.Strikes(FaultKind.MessageRepeated))
            scheduler.After(wait + scheduler.Between(0, 6_000), () => arrive(carried));
    }
}
