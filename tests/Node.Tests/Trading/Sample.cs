using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Trading;

/// <summary>Requests in few words. Orders go to EDGX.</summary>
internal static class Sample
{
    public static Symbol Abc { get; } = Symbol.Parse("ABC");

    public static Venue Nyse { get; } = Venue.Parse("NYSE");

    public static PlaceRequest Buy(string id, int shares = 100, decimal price = 10.00m) => Order(id, Side.Buy, shares, price);

    public static PlaceRequest Sell(string id, int shares = 100, decimal price = 10.00m) => Order(id, Side.Sell, shares, price);

    public static PlaceRequest Routed(this PlaceRequest order) => order with { Terms = order.Terms with { Route = RouteStrategy.Best } };

    public static QuoteRequest NyseQuote(decimal bid, decimal offer) =>
        new(Nyse, new BidOffer(Price.FromDollars(bid), Price.FromDollars(offer)), BidSize: 500, OfferSize: 500);

    public static Submission Sent(params Request[] requests) => new(Caller.Default, requests) { WithOrders = true };

    public static OrderName Named(string id) => new(Caller.Default.Account, id);

    /// <summary>Carries out a submission as far as it goes without the router.</summary>
    public static Outcome[] Run(this Desk desk, Submission submission)
    {
        var job = new Job(submission);
        job.Advance(desk, default);
        return job.Outcomes;
    }

    private static PlaceRequest Order(string id, Side side, int shares, decimal price) =>
        new(id, new OrderTerms(Exchange.Edgx, side, shares, Price.FromDollars(price)));
}
