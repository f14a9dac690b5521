using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Formats.Binary;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Simulation;

/// <summary>
/// One seeded run of the cluster's logic. Clients trade through a storm of faults. Then everything is healed, and each must get its
/// answers. Last, the journals are held to all that the clients were told.
/// </summary>
internal sealed class Simulation
{
    /// <summary>By then every symbol exists, and the storm begins.</summary>
    public static readonly TimeSpan Opening = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan Storm = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestHealing = TimeSpan.FromSeconds(180);

    private readonly Scheduler scheduler;
    private readonly World world;
    private readonly Dictionary<Symbol, (ApiTrader Trader, EventSubscriber Subscriber)> clients = [];

    public Simulation(int seed, Sabotage sabotage = Sabotage.None)
    {
        scheduler = new Scheduler(seed);
        world = new World(scheduler, sabotage);
        world.Symbols.AddRange([Symbol.Parse("ABC"), Symbol.Parse("XYZ"), Symbol.Parse("QUIET")]);
        foreach (var symbol in world.Symbols)
            clients[symbol] = (new ApiTrader(world, symbol, isQuiet: symbol == world.Symbols[^1]), new EventSubscriber(world, symbol));
        Fix = new SimulatedFixTrader(world, new SessionName("CLIENT1", Exchange.Edgx), [.. world.Symbols[..^1]]);
        if (Record.Exception(() => scheduler.Run(RunAsync)) is { } error)
            Findings.AddViolation(error is StuckException ? $"Stuck: {error.Message}." : $"Failed: {error}");
        Check();
    }

    public Findings Findings { get; } = new();

    public Tally Tally => world.Tally;

    public SimulatedFixTrader Fix { get; }

    public bool HadRollback => world.Rollbacks.Count > 0;

    /// <summary>Two runs with the same digest took the same steps, and left the same bytes in every symbol's journal.</summary>
    public (int Steps, uint Checksum) Digest =>
        (scheduler.StepsRun, Checksum.Of([.. world.Symbols.SelectMany(RowsOf).SelectMany(row => row.Bytes[..^sizeof(uint)])]));

    public IEnumerable<JournalEntry> JournalOf(Symbol symbol) => RowsOf(symbol).SelectMany(row => row.Entries());

    // The check knows one command for each request id.
    private static JournalRow WithKeyForEachCommand(JournalRow row) =>
        JournalRow.Of([.. row.Entries().Select(WithOwnKey)], FormatVersion.Newest);

    private static JournalEntry WithOwnKey(JournalEntry entry) => entry.Receipt is { } receipt
        ? entry with { Receipt = receipt with { RequestId = ApiTrader.KeyOf(receipt.RequestId, entry.ReceiptIndex) } }
        : entry;

    private List<JournalRow> RowsOf(Symbol symbol) =>
        world.Database.RowsOf(JournalReader.PersistenceIdOf(symbol)).ConvertAll(row => new JournalRow(row));

    private async Task RunAsync()
    {
        await TradeAsync();
        await HealAsync();
        world.End();
        await scheduler.Delay(TimeSpan.FromSeconds(1));
    }

    private async Task TradeAsync()
    {
        scheduler.Start(Fix.Client.StayConnectedAsync());
        foreach (var (trader, subscriber) in clients.Values)
        {
            scheduler.Start(subscriber.FollowAsync());
            await trader.OpenAsync();
        }

        await scheduler.Delay(Opening - scheduler.Now);
        await Task.WhenAll(
        [
            world.StormAsync(Storm), Fix.TradeAsync(), .. clients.Values.Select(each => each.Trader.TradeAsync()),
            new VenueTrouble(world, Findings, clients.ToDictionary(each => each.Key, each => each.Value.Trader)).RunAsync(),
            .. world.Symbols.Select(ReadAfterRollbacksAsync),
        ]);
    }

    // A symbol that writes nothing never meets the database's refusal, so only a read shows whether it has noticed a loss.
    private async Task ReadAfterRollbacksAsync(Symbol symbol)
    {
        for (var seen = 0; world.IsStormy; await scheduler.Delay(TimeSpan.FromMilliseconds(20)))
        {
            if (seen == world.Rollbacks.Count || world.Rollbacks[^1].NoticedAt > scheduler.Now || world.Database.IsDown)
                continue;
            (seen, var generation, var node) = (world.Rollbacks.Count, world.Database.Generation, scheduler.OneOf(world.Nodes));
            var read = node.Gateway.LastDurableAsync(symbol, node.Life);
            await ((Task)read).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            if (read.IsCompletedSuccessfully && generation == world.Database.Generation && await read > RowsOf(symbol)[^1].LastNumber)
                Findings.AddLost($"{symbol} still told of event {await read} when every node knew of the rollback.");
        }
    }

    private async Task HealAsync()
    {
        await CalmAsync();
        await UntilAsync(() => !clients.Values.Any(each => each.Trader.IsWaiting), "a command has had no answer");

        // Every message that the storm delayed has then arrived.
        await scheduler.Delay(TimeSpan.FromSeconds(12));
        foreach (var (symbol, (trader, _)) in clients)
        {
            // Without a retry of its own, the first may be lost as a probe may.
            await trader.CalmAsync();
            await trader.CalmAsync();
            await trader.ResendLostAsync();

            // An expelled node may have been the last to write. The owner finds that out with the first order, which it can cost.
            if (!await trader.ProbeAsync() && !await trader.ProbeAsync())
                throw new StuckException($"{symbol} does not answer a new order");
            await trader.RestoreAsync();
        }

        await UntilAsync(() => Fix.Client.IsLoggedOn, "the FIX client cannot log on");
        for (var count = 0; count < 10; count++)
            Fix.Ask();
        await UntilAsync(() => !Fix.IsWaiting, "a FIX request has had no answer");
        await DisconnectInOutageAsync(world.Symbols[0]);
        foreach (var (symbol, (_, subscriber)) in clients)
        {
            await UntilAsync(() => !HasAnyInFlight(symbol), $"{symbol} has an order that stays routing, or in flight");
            await UntilAsync(() => subscriber.Count == RowsOf(symbol)[^1].LastNumber, $"the subscriber to {symbol} is not up to date");
        }

        await scheduler.Delay(TimeSpan.FromSeconds(3));
    }

    private Task CalmAsync() => Task.WhenAll(clients.Values.Select(each => each.Trader.CalmAsync()));

    private async Task DisconnectInOutageAsync(Symbol symbol)
    {
        Fix.Bid(symbol);
        await UntilAsync(() => !Fix.IsWaiting, "a FIX order has had no answer");
        await clients[symbol].Trader.OutageAsync(() =>
        {
            Fix.Client.StaysAway = true;
            return scheduler.Delay(TimeSpan.FromSeconds(5));
        });

        var sweep = JournalOf(symbol).Reverse().TakeWhile(entry => entry.Event is not OutageChanged);
        if (sweep.FirstOrDefault(entry => entry is { Event: Traded, OtherLabels.ClOrdId: not null } && !IsOrphan(entry)) is { } trade)
            Findings.AddViolation($"{trade.Other?.Id} traded after an outage in which its session had disconnected.");
        Fix.Client.StaysAway = false;
        await UntilAsync(() => Fix.Client.IsLoggedOn, "the FIX client cannot log on after the outage");
    }

    // A batch on its way to its symbol can outlive a rollback that takes it from its session, which then cannot cancel its orders.
    private bool IsOrphan(JournalEntry trade) => HadRollback && !world.Database.RowsOf(SessionJournal.PersistenceIdOf(Fix.Name))
        .SelectMany(row => SessionRow.FromBytes(row).Facts).OfType<FixOrder>()
        .Any(order => $"{Fix.Name}-{order.Number}" == trade.Other?.Id);

    private bool HasAnyInFlight(Symbol symbol)
    {
        var desk = new Desk();
        try
        {
            foreach (var entry in JournalOf(symbol))
                desk.Recover(entry);
        }
        catch (InvalidDataException error)
        {
            throw new StuckException($"{symbol} cannot recover: {error.Message}");
        }

        return desk.Market.NextLanding is not null || desk.Market.AwaitsRouter || desk.Lines.Count > 0;
    }

    private async Task UntilAsync(Func<bool> isDone, string otherwise)
    {
        for (var deadline = scheduler.Now + LongestHealing; !isDone(); await scheduler.Delay(TimeSpan.FromSeconds(1)))
        {
            if (scheduler.Now > deadline)
                throw new StuckException(otherwise);
        }
    }

    private void Check()
    {
        foreach (var (symbol, (trader, subscriber)) in clients)
        {
            var history = new History(symbol);
            trader.AddTo(history);
            subscriber.AddTo(history);
            var check = new JournalCheck(history, Findings, isFixOrder: new FixHistory(Fix.Name).Owns);
            Tally.Trades += check.Run(RowsOf(symbol).Select(WithKeyForEachCommand)).Trades;

            var times = JournalOf(symbol).Select(entry => entry.Time.Microseconds).ToList();
            if (!times.SequenceEqual(times.Order()))
                Findings.AddViolation($"Time goes back in {symbol}.");
            CheckLandings(symbol);
            VenueTrouble.Check(symbol, JournalOf(symbol), Findings);
        }

        Fix.Check(Fix.Received, JournalOf, Findings);
        CheckSessionSnapshot();
        foreach (var error in world.Log.Errors.Where(error => !HadRollback || !error.Contains("has lost", StringComparison.Ordinal)))
            Findings.AddViolation($"Logged: {error}");
    }

    // Each request that set out lands once: in the order sent to its venue, not before it is due, and not while the venue is held.
    private void CheckLandings(Symbol symbol)
    {
        var (flying, held) = (new List<JournalEntry>(), new HashSet<(Venue Venue, HoldReason)>());
        foreach (var entry in JournalOf(symbol))
        {
            if (entry.Event is VenueHoldChanged hold)
                _ = hold.Held ? held.Add((hold.Venue, hold.Reason)) : held.Remove((hold.Venue, hold.Reason));
            if (entry.Event is RequestSent)
                flying.Add(entry);
            if (entry.Lands == 0)
                continue;

            Tally.Landings++;
            var place = flying.FindIndex(each => each.Number == entry.Lands);
            if (place < 0 || flying[place].Event is not RequestSent sent || held.Any(each => each.Venue == sent.Venue)
                || entry.Time.Microseconds < sent.Due.Microseconds
                || flying[..place].Exists(earlier => ((RequestSent)earlier.Event).Venue == sent.Venue))
            {
                Findings.AddViolation($"Event {entry.Number} of {symbol} lands a request out of its turn.");
                return;
            }

            flying.RemoveAt(place);
        }
    }

    // With few ClOrdIDs kept, so that forgetting them is compared too.
    private void CheckSessionSnapshot()
    {
        var id = SessionJournal.PersistenceIdOf(Fix.Name);
        var rows = world.Database.RowsOf(id).ConvertAll(SessionRow.FromBytes);
        var (replayed, restored) = (new SessionLedger(Fix.Name, closedKept: 20), new SessionLedger(Fix.Name, closedKept: 20));
        if (!Findings.IsEmpty || world.Database.SnapshotOf(id) is not { IsDamaged: false } snapshot)
            return;
        restored.Restore(SessionRow.FromBytes(snapshot.Bytes));
        rows[(int)restored.Rows..].ForEach(restored.Recover);
        rows.ForEach(replayed.Recover);
        if (!StateOf(replayed).SequenceEqual(StateOf(restored)))
            Findings.AddViolation($"The snapshot of {Fix.Name} does not give what its rows do.");

        static IEnumerable<string> StateOf(SessionLedger ledger) =>
            ledger.Capture().Facts.Select(fact => fact is FixOrder or Pending or ReportDelayed ? Specimens.Spelt(fact) : $"{fact}").Order();
    }

    private sealed class StuckException(string message) : Exception(message);
}
