using Halftick.Node.Api;
using Halftick.Node.Cluster;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Gateways.Http;

/// <summary>The routes that read quotes, books and the shape of the cluster.</summary>
internal sealed class MarketEndpoints(Gateway gateway, JournalReader journal, ClusterMap map, MembershipStatus membership)
{
    private const int MostActive = 50;
    private static readonly TimeSpan LiveFor = TimeSpan.FromSeconds(10);

    public void Map(RouteGroupBuilder v1, RouteGroupBuilder symbol)
    {
        symbol.MapGet("nbbo", ReadNbboAsync).Allow(Audience.Accounts).WithTags("Market").WithName("readNbbo")
            .WithSummary("Read the NBBO and every venue's protected quote");
        symbol.MapGet("books/{venue}", ReadBookAsync).Allow(Audience.Accounts).WithTags("Market").WithName("readBook")
            .WithSummary("Read a venue's book")
            .WithQuery<bool>("hidden", "List every order too, hidden ones included. For operators.")
            .WithQuery<int>("depth", $"The most prices, and orders, to give for each side: up to {BookImage.Deepest:N0}, the default.");
        v1.MapGet("symbols", ListSymbolsAsync).Allow(Audience.Accounts).WithTags("Market").WithName("listSymbols")
            .WithSummary("List the symbols").WithQuery<bool>("activity", "Also say which symbols are live, and which changed last.");
        v1.MapGet("cluster", map.ReadAsync).Allow(Audience.Accounts).WithTags("Node").WithName("readCluster")
            .WithSummary("List the members and their symbols, and say whether this node can trade");
    }

    private async Task<NbboView> ReadNbboAsync(string symbol, CancellationToken cancellation)
    {
        var name = Parameters.Symbol(symbol);
        return (await gateway.ReadQuotesAsync(name, cancellation)).ToView(name);
    }

    private async Task<BookView> ReadBookAsync(string symbol, string venue, HttpContext http)
    {
        var (name, depth) = (Parameters.Symbol(symbol), (int)http.Number("depth", 1, BookImage.Deepest, otherwise: BookImage.Deepest));
        var hidden = http.Switch("hidden");
        if (hidden && !http.Caller().IsOperator)
            throw ProblemException.NotEntitled("see hidden orders");

        // An outside venue has no book until every node can keep one.
        if (!Venue.TryParse(venue, out var named) || gateway.RefusalOf(new OutageRequest(named, Outage: false)) is not null)
            throw ProblemException.UnknownVenue(venue);
        return await http.Lease().FitAsync(ReadAsync, RequestMemory.BytesOf, http.RequestAborted);

        async Task<BookView> ReadAsync() => await gateway.ReadBookAsync(name, named, hidden, depth, http.RequestAborted) is var book
            && book.Venue.Exists ? book.ToView(name) : throw ProblemException.UnknownVenue(venue);
    }

    private async Task<SymbolList> ListSymbolsAsync(HttpContext http, CancellationToken cancellation)
    {
        if (!membership.IsMember)
            throw ProblemException.NotReady();
        if (!http.Switch("activity"))
            return new SymbolList([.. (await journal.SymbolsAsync(cancellation)).Select(symbol => symbol.ToString())]);

        // Live symbols take turns at being the latest to change, so they are put in an order that lasts.
        var (liveSince, symbols) = (DateTimeOffset.UtcNow - LiveFor, await journal.ActivityAsync(cancellation));
        var active = symbols
            .OrderByDescending(each => each.Written > liveSince ? each.Rows : 0).ThenByDescending(each => each.Written).Take(MostActive);
        return new SymbolList([.. symbols.Select(each => each.Symbol.ToString()).Order(StringComparer.Ordinal)])
        {
            Activity = [.. active.Select(each => new SymbolActivityView($"{each.Symbol}", each.Written, Live: each.Written > liveSince))],
        };
    }
}
