using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Flow;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Chaos;

/// <summary>A run's FIX clients: one at each exchange, or none if no FIX address is known. Together they add a fifth to the rate.</summary>
internal sealed class FixLoad : IAsyncDisposable
{
    private readonly List<FixTrader> traders;
    private readonly double perSecond;
    private readonly CancellationTokenSource stopTrading = new();
    private Task trading = Task.CompletedTask;
    private Task? hangingUp;

    public FixLoad(IReadOnlyList<HostPort> nodes, string run, ChaosOptions options)
    {
        var dice = new Dice(options.Seed + 1);
        traders = nodes.Count == 0 ? [] : [.. Venue.Exchanges.Select(exchange => new FixTrader(exchange, nodes, run, dice.Bits()))];
        perSecond = options.Rate / 5.0 / Venue.Exchanges.Count;
    }

    public FixTally? Tally => traders.Count == 0 ? null : traders.Select(trader => trader.History.Tally(trader.Logons)).Aggregate(
        (a, b) => new(a.Sessions + b.Sessions, a.Requests + b.Requests, a.Fills + b.Fills, a.Logons + b.Logons, a.Resent + b.Resent));

    public bool Owns(string orderId) => traders.Exists(trader => trader.History.Owns(orderId));

    public Task OpenAsync(CancellationToken cancellation) => RunClock.RequireAsync(
        () => traders.TrueForAll(trader => trader.Logons > 0), $"{FixTrader.SenderCompId} has not logged on over FIX", cancellation);

    public void Start(IReadOnlyList<History> symbols, RunClock clock) =>
        trading = Task.WhenAll(traders.Select(trader => Task.Run(() => trader.TradeAsync(symbols, clock, perSecond, stopTrading.Token))));

    /// <summary>Waits for the last answers, then for the close, and then for the reports of the orders that it cancels.</summary>
    public async Task FinishAsync(Func<Task> close, CancellationToken cancellation)
    {
        await stopTrading.CancelAsync();
        await trading;
        await UntilAllAsync(history => history.Unanswered == 0, "some FIX requests have had no answer");
        await close();
        await UntilAllAsync(history => history.OpenOrders == 0, "a FIX client has orders of whose end it has not been told");

        Task UntilAllAsync(Func<FixHistory, bool> holds, string otherwise) =>
            RunClock.RequireAsync(() => traders.TrueForAll(trader => holds(trader.History)), otherwise, cancellation);
    }

    /// <summary>Ends every client, so that the histories change no more.</summary>
    public async Task HangUpAsync()
    {
        await stopTrading.CancelAsync();
        await trading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // QuickFIX sleeps while it logs out, so each gets a thread.
        await (hangingUp ??= Task.WhenAll(traders.Select(trader =>
            Task.Factory.StartNew(trader.Dispose, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))));
    }

    public void Check(Findings findings) => traders.ForEach(trader => trader.History.Check(findings));

    public void Check(Symbol symbol, IReadOnlyList<JournalEntry> journal, Findings findings) =>
        traders.ForEach(trader => trader.History.Check(symbol, journal, findings));

    public async ValueTask DisposeAsync()
    {
        await HangUpAsync();
        stopTrading.Dispose();
    }
}
