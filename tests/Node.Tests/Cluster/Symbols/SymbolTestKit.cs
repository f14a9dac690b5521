using System.Collections.Concurrent;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Persistence;
using Akka.Persistence.TestKit;
using Akka.TestKit;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Tests.Trading;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;
using Microsoft.Extensions.Time.Testing;

namespace Halftick.Node.Tests.Cluster.Symbols;

/// <summary>A symbol's actor, with its real router and NBBO actors, on a clock and a journal that the test controls.</summary>
public abstract class SymbolTestKit() : ActorTestKit(Settings), IAsyncLifetime
{
    private const string Settings = """
        akka.persistence.journal.plugin = akka.persistence.journal.test
        akka.persistence.journal.test {
          class = "Akka.Persistence.TestKit.TestJournal, Akka.Persistence.TestKit"
          circuit-breaker.call-timeout = 90s
        }
        akka.persistence.snapshot-store.plugin = akka.persistence.snapshot-store.inmem
        akka.persistence.snapshot-store.inmem.class = "Halftick.Node.Tests.Cluster.Symbols.DeskStore, Halftick.Node.Tests"
        """;

    private readonly Channel<HeldWrite> held = Channel.CreateUnbounded<HeldWrite>();
    private readonly ConcurrentQueue<JournalRow> written = new();
    private volatile bool isHolding;

    protected FakeTimeProvider Clock { get; } = new();

    protected IActorRef Actor { get; private set; } = null!;

    protected TestProbe Waker { get; private set; } = null!;

    protected ITestJournal Journal { get; private set; } = null!;

    /// <summary>All that the journal has accepted.</summary>
    private protected List<JournalEntry> Entries => [.. written.SelectMany(row => row.Entries())];

    public Task InitializeAsync()
    {
        Waker = CreateTestProbe();
        Journal = TestJournal.FromRef(Persistence.Instance.Apply(Sys).JournalFor(""));
        return Journal.OnWrite.SetInterceptorAsync(new Interceptor(async stored =>
        {
            var write = new HeldWrite((JournalRow)stored.Payload, new(TaskCreationOptions.RunContinuationsAsynchronously));
            if (isHolding && held.Writer.TryWrite(write))
                await write.Outcome.Task;
            written.Enqueue(write.Row);
        }));
    }

    public Task DisposeAsync() => Task.CompletedTask;

    /// <summary>From now on each write waits until the test completes or fails it.</summary>
    protected void HoldWrites(bool hold = true) => isHolding = hold;

    protected Task<IActorRef> ChildAsync(string name) => Sys.ActorSelection(Actor.Path / name).ResolveOne(Eventually.Deadline);

    /// <summary>
    /// Returns when the symbol and its NBBO actor have handled all that was sent to them, and so have said all that they will.
    /// </summary>
    protected async Task CatchUpAsync()
    {
        await Actor.Ask<ActorIdentity>(new Identify(null), Eventually.Deadline);
        await ChildAsync("nbbo");
    }

    /// <summary>Starts a copy. One that was running is stopped first, with no warning.</summary>
    private protected async Task StartAsync(SymbolSettings? settings = null)
    {
        if (Actor is not null)
            await Actor.GracefulStop(Eventually.Deadline);
        settings = (settings ?? new()) with { Clock = Clock, Journals = JournalWatch.Alone };
        Actor = Sys.ActorOf(Props.Create<SymbolActor>(Sample.Abc, settings, "here", Waker.Ref));
    }

    private protected Task<HeldWrite> NextWriteAsync() => held.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Deadline);

    private protected Task<TAnswer> AskAsync<TAnswer>(SymbolMessage message) => Actor.Ask<TAnswer>(message, Eventually.Deadline);

    /// <summary>The answer will come to the probe.</summary>
    private protected TestProbe Send(SymbolMessage message)
    {
        var asker = CreateTestProbe();
        Actor.Tell(message, asker);
        return asker;
    }

    private protected TestProbe Send(params Request[] requests) => Send(new Submit(Sample.Abc, Sample.Sent(requests)));

    private protected async Task<IReadOnlyList<Outcome>> SubmitAsync(params Request[] requests) =>
        (await AskAsync<Submitted>(new Submit(Sample.Abc, Sample.Sent(requests)))).Outcomes;

    private protected async Task<OrderRecord?> FindAsync(string id) =>
        (await AskAsync<OrderFound>(new FindOrder(Sample.Abc, Sample.Named(id)))).Order;

    private protected async Task<OrderStatus?> StatusAsync(string id) => (await FindAsync(id))?.State.Status;

    /// <summary>Leaves rows in the journal, as an earlier copy might have.</summary>
    private protected async Task SeedAsync(params JournalRow[] rows)
    {
        var writer = Sys.ActorOf(Props.Create(() => new RowWriter()));
        foreach (var row in rows)
            await writer.Ask<JournalRow>(row, Eventually.Deadline);
        await writer.GracefulStop(Eventually.Deadline);
    }

    private protected sealed record HeldWrite(JournalRow Row, TaskCompletionSource Outcome)
    {
        public IEnumerable<string> OrdersAccepted =>
            Row.Entries().Where(entry => entry.Event is OrderAccepted).Select(entry => entry.Order!.Value.Id);

        public void Complete() => Outcome.SetResult();
    }

    protected sealed class Interceptor(Func<IPersistentRepresentation, Task> intercept) : IJournalInterceptor
    {
        public Task InterceptAsync(IPersistentRepresentation message) => intercept(message);
    }

    private sealed class RowWriter : ReceivePersistentActor
    {
        public RowWriter() => Command<JournalRow>(row => Persist(row, Sender.Tell));

        public override string PersistenceId => JournalReader.PersistenceIdOf(Sample.Abc);
    }
}
