namespace Halftick.Node.Api;

/// <summary>A market to trade on, in this process or behind a URL, with the same answers either way.</summary>
internal interface IMarketClient : IDisposable
{
    /// <summary>Carries out the commands, routing included. Each call is a new request, so an order id sent twice is a duplicate.</summary>
    ValueTask<BatchResult> SendAsync(Symbol symbol, CommandBatch batch, CancellationToken cancellation);

    /// <summary>Null when the symbol has no such order.</summary>
    ValueTask<OrderView?> OrderAsync(Symbol symbol, string id, CancellationToken cancellation);

    /// <summary>Null when the symbol has had no command.</summary>
    ValueTask<NbboView?> NbboAsync(Symbol symbol, CancellationToken cancellation);

    /// <summary>
    /// Up to <paramref name="depth"/> prices, and with <paramref name="hidden"/> orders, a side. Null when the symbol has had no command.
    /// </summary>
    ValueTask<BookView?> BookAsync(Symbol symbol, Venue venue, bool hidden, int depth, CancellationToken cancellation);
}
