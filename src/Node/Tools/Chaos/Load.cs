using Halftick.Node.Api;
using Halftick.Node.Tools.Flow;

namespace Halftick.Node.Tools.Chaos;

/// <summary>All the clients of a run: a trader and a subscriber for each symbol.</summary>
internal sealed class Load : IAsyncDisposable
{
    private readonly NodePool nodes;
    private readonly double perSecond;
    private readonly List<Trader> traders;
    private readonly CancellationTokenSource stopTrading = new(), hangUp = new();
    private Task trading = Task.CompletedTask, following = Task.CompletedTask;

    /// <param name="run">Five letters and digits that no other run has, which begin the name of each symbol.</param>
    public Load(NodePool nodes, string run, ChaosOptions options, RunClock clock)
    {
        (this.nodes, perSecond) = (nodes, (double)options.Rate / options.Symbols);
        var dice = new Dice(options.Seed);
        Histories = [.. Enumerable.Range(1, options.Symbols).Select(number => new History(Symbol.Parse($"{run}.{number:00}")))];
        traders = [.. Histories.Select(history =>
        {
            var client = new RetryingClient(nodes, history.Symbol, clock);
            return new Trader(history, new OrderFlow(dice.Bits()), clock, call => client.SendAsync(call, hangUp.Token));
        })];
    }

    public IReadOnlyList<History> Histories { get; }

    /// <summary>Commands of every kind that have had an answer.</summary>
    public long Answered => traders.Sum(trader => trader.Answered);

    /// <summary>Orders that have been accepted.</summary>
    public long Acknowledged => traders.Sum(trader => trader.Acknowledged);

    /// <summary>Creates the symbols, and subscribes to them.</summary>
    public async Task OpenAsync(CancellationToken cancellation)
    {
        await AnsweredAsync(Task.WhenAll(traders.Select(trader => trader.OpenAsync())), cancellation);
        following = Task.WhenAll(Histories.Select((history, index) => new Subscriber(nodes, history).FollowAsync(index, hangUp.Token)));
    }

    public void Start() =>
        trading = Task.WhenAll(traders.Select(trader => Task.Run(() => trader.TradeAsync(perSecond, stopTrading.Token))));

    /// <summary>Sends an operator's command to every symbol.</summary>
    public Task TellAllAsync(ApiCommand command, CancellationToken cancellation) =>
        AnsweredAsync(Task.WhenAll(traders.Select(trader => trader.SendAsync(command))), cancellation);

    /// <summary>Waits for the last answers, closes the symbols to clear their books, and lets the subscribers catch up.</summary>
    public async Task FinishAsync(CancellationToken cancellation)
    {
        await stopTrading.CancelAsync();
        await AnsweredAsync(trading, cancellation);
        await TellAllAsync(new CloseCommand(), cancellation);
        foreach (var history in Histories)
        {
            var last = (await nodes.ReadAsync($"v1/symbols/{history.Symbol}/events?limit=1", ApiJson.Default.EventPage, cancellation)).Last;
            await RunClock.RequireAsync(
                () => history.Latest?.Number >= last, $"the subscriber to {history.Symbol} has not reached event {last}", cancellation);
        }
    }

    /// <summary>Ends every client, so that the histories change no more.</summary>
    public async Task HangUpAsync()
    {
        await stopTrading.CancelAsync();
        await hangUp.CancelAsync();
        await Task.WhenAll(trading, following).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync()
    {
        await HangUpAsync();
        stopTrading.Dispose();
        hangUp.Dispose();
    }

    private static async Task AnsweredAsync(Task sending, CancellationToken cancellation)
    {
        try
        {
            await sending.WaitAsync(RunClock.Patience, cancellation);
        }
        catch (TimeoutException)
        {
            throw new StuckException("some commands have had no answer from any node");
        }
    }
}
