using Halftick.Node.Api;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>The cluster's market, for a trader that runs inside a node. Its results carry no events.</summary>
internal sealed class GatewayMarketClient(Gateway gateway, Caller caller) : IMarketClient
{
    public async ValueTask<BatchResult> SendAsync(Symbol symbol, CommandBatch batch, CancellationToken cancellation)
    {
        var translated = new TranslatedBatch(
            batch with { NewOrdersOnly = true, Events = false, Explain = false }, caller, requestId: null, gateway.RefusalOf);
        return translated.Answer(symbol, await gateway.SubmitAsync(symbol, translated.Submission, cancellation), []);
    }

    public async ValueTask<OrderView?> OrderAsync(Symbol symbol, string id, CancellationToken cancellation) =>
        (await IfListed(gateway.FindOrderAsync(symbol, new OrderName(caller.Account, id), cancellation)))?.ToView(symbol.ToString());

    public async ValueTask<NbboView?> NbboAsync(Symbol symbol, CancellationToken cancellation) =>
        (await IfListed(gateway.ReadQuotesAsync(symbol, cancellation)))?.ToView(symbol);

    public async ValueTask<BookView?> BookAsync(Symbol symbol, Venue venue, bool hidden, int depth, CancellationToken cancellation) =>
        (await IfListed(gateway.ReadBookAsync(symbol, venue, hidden, depth, cancellation)))?.ToView(symbol);

    public void Dispose()
    {
    }

    private static async Task<T?> IfListed<T>(Task<T> read)
        where T : class?
    {
        try
        {
            return await read;
        }
        catch (SymbolException error) when (error.Declined.Error == SymbolError.UnknownSymbol)
        {
            return null;
        }
    }
}
