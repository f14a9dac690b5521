using System.Diagnostics;
using System.Security.Cryptography;
using Halftick.Node.Api;
using Halftick.Node.Trading;

namespace Halftick.Node.Tools.Flow;

/// <summary>Plays an <see cref="OrderFlow"/> in one symbol of a live market, at a steady rate, and leaves no order behind.</summary>
/// <param name="price">Where to start if the symbol has no NBBO; null leaves it to the seed.</param>
internal sealed class FlowPlayer(IMarketClient market, Symbol symbol, ulong seed, decimal? price)
{
    /// <summary>Begins the id of every order of every run, so that a run can tell what an earlier one left.</summary>
    public const string IdPrefix = "flow-";

    private const int LargestBatch = 500;

    // Each batch is a row of the journal, which costs more than the few commands in it.
    private static readonly TimeSpan BatchEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestClosing = TimeSpan.FromSeconds(5);

    public Symbol Symbol => symbol;

    public long Commands { get; private set; }

    /// <summary>The commands that were rejected, leaving out those that came too late for their order.</summary>
    public long Rejected { get; private set; }

    /// <summary>The market's words for the first of <see cref="Rejected"/>.</summary>
    public string? FirstRejection { get; private set; }

    /// <summary>Returns when told to stop. A market that cannot keep up gets fewer commands, not a backlog.</summary>
    /// <param name="openingOrders">How many to place at once, so that the books are full from the start.</param>
    public async Task PlayAsync(double perSecond, int openingOrders, CancellationToken stop)
    {
        try
        {
            var flow = await TakeOverAsync(stop);
            await SendAsync(flow.Books(openingOrders));
            using var timer = new PeriodicTimer(BatchEvery);
            var (owed, last) = (0.0, Stopwatch.GetTimestamp());
            while (!stop.IsCancellationRequested && (owed >= LargestBatch || await timer.WaitForNextTickAsync(stop)))
            {
                var now = Stopwatch.GetTimestamp();
                (owed, last) = (Math.Min(owed + (perSecond * Stopwatch.GetElapsedTime(last, now).TotalSeconds), perSecond + 1), now);
                var count = (int)Math.Min(owed, LargestBatch);
                await SendAsync([.. Enumerable.Range(0, count).Select(_ => flow.Next())]);
                owed -= count;
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
        }

        using var patience = new CancellationTokenSource(LongestClosing);
        await CancelLeftoversAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Being told to stop gives a batch a moment to finish, because one that was cut off could arrive after the closing cancels.
        async Task SendAsync(IReadOnlyList<ApiCommand> commands)
        {
            using var cutOff = new CancellationTokenSource();
            await using (stop.Register(() => cutOff.CancelAfter(LongestClosing)))
                Count(commands is [] ? [] : (await market.SendAsync(symbol, new CommandBatch(commands), cutOff.Token)).Results);
        }
    }

    private async Task<OrderFlow> TakeOverAsync(CancellationToken cancellation)
    {
        var nbbo = await market.NbboAsync(symbol, cancellation);
        await CancelLeftoversAsync(cancellation);

        // The symbol still knows the ids of earlier runs, whatever their seed.
        var run = RandomNumberGenerator.GetString("abcdefghijklmnopqrstuvwxyz", 5);
        return new OrderFlow(seed, (nbbo?.Bid + nbbo?.Offer) / 2 ?? price, $"{IdPrefix}{run}-");
    }

    private async Task CancelLeftoversAsync(CancellationToken cancellation)
    {
        List<ApiCommand> cancels = [];
        foreach (var exchange in Venue.Exchanges)
        {
            var book = await market.BookAsync(symbol, exchange, hidden: true, BookImage.Deepest, cancellation);
            cancels.AddRange((book?.Orders ?? []).Where(order => order.Id.StartsWith(IdPrefix, StringComparison.Ordinal))
                .Select(order => new CancelCommand(order.Id)));
        }

        foreach (var some in cancels.Chunk(LargestBatch))
            await market.SendAsync(symbol, new CommandBatch(some), cancellation);
    }

    private void Count(IReadOnlyList<CommandResult> results)
    {
        Commands += results.Count;
        foreach (var result in results.Where(result => result.Reason is not (null or RejectReason.TooLate or RejectReason.UnknownOrder)))
        {
            Rejected++;
            FirstRejection ??= result.Detail;
        }
    }
}
