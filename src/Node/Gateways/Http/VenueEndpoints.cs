using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Gateways.Http;

/// <summary>The routes that read what is set at a symbol's venues, and what is on its way to them.</summary>
internal sealed class VenueEndpoints(Gateway gateway, ClusterFormat format)
{
    public void Map(RouteGroupBuilder symbol)
    {
        symbol.MapGet("venues", ListAsync).Allow(Audience.Operators).WithTags("Market").WithName("listVenues")
            .WithSummary("List each venue's latency, hold and dark shares");
        symbol.MapGet("in-flight", ListInFlightAsync).Allow(Audience.Accounts).WithTags("Orders").WithName("listInFlight")
            .WithSummary("List your requests that have yet to land");
    }

    private static VenueView ViewOf(VenueImage at) => new(
        $"{at.Venue}", at.Latency.OrdersMs, at.Latency.ReportsMs, at.Latency.FeedMs, at.Latency.JitterMs, at.IsHeld, at.InFlight,
        at.Dark == default ? null : new DarkView(at.Dark.Buy.Shares, at.Dark.Sell.Shares));

    private async Task<VenueList> ListAsync(string symbol, CancellationToken cancellation) =>
        new([.. (await ReadAsync(Parameters.Symbol(symbol), account: null, cancellation)).Venues.Select(ViewOf)]);

    private async Task<InFlightList> ListInFlightAsync(string symbol, HttpContext http)
    {
        var name = Parameters.Symbol(symbol);
        var sent = (await ReadAsync(name, http.Caller().Account, http.RequestAborted)).Sent.SelectMany(row => row.Entries());
        return new([.. sent.Select(entry => entry.ShownTo(http.Caller(), $"{name}", explain: false)).OfType<EventView>()]);
    }

    // An old node cannot be asked, but while there is one, nothing can have been set or put in flight.
    private async Task<VenuesImage> ReadAsync(Symbol symbol, string? account, CancellationToken cancellation)
    {
        if (format.Allowed >= ILineEvent.Since)
            return await gateway.ReadVenuesAsync(symbol, account, cancellation);
        var quotes = await gateway.ReadQuotesAsync(symbol, cancellation);
        return new([.. quotes.Venues.Select(each => new VenueImage(each.Venue, default, IsHeld: false, InFlight: 0, default))], []);
    }
}
