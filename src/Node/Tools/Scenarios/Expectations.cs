using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Display;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>An <c>expect</c> line. A check returns null if it holds, and otherwise what is so, in the words of a scenario.</summary>
internal abstract record Expectation : Statement
{
    protected static bool Same(string? written, string? actual) => string.Equals(written, actual, StringComparison.OrdinalIgnoreCase);
}

/// <summary>About what the last command caused.</summary>
internal abstract record CommandExpectation : Expectation
{
    /// <param name="last">Null before the scenario's first command.</param>
    public abstract string? Check(Step? last);

    protected static string Listed(IEnumerable<EventView>? events, string none)
    {
        const int MostListed = 5;
        var lines = events?.Take(MostListed + 1).Select((fact, index) => index < MostListed ? EventLine.Of(fact) : "and more").ToList();
        return lines is null or [] ? none : string.Join("; ", lines);
    }
}

/// <summary>About how the current symbol stands.</summary>
internal abstract record MarketExpectation : Expectation
{
    public abstract ValueTask<string?> CheckAsync(ScenarioSymbol symbol);
}

internal sealed record TradeExpectation(string Taker, string Maker, long Quantity, decimal Price, string? Venue) : CommandExpectation
{
    public override string? Check(Step? last) =>
        last?.ClaimTrade(Matches) == true ? null
        : last?.UnclaimedTrades.Any(Matches) == true ? $"{Listed(last.UnclaimedTrades.TakeWhile(trade => !Matches(trade)), "")} came first"
        : Listed(last?.UnclaimedTrades, last?.Trades.Any() == true ? "no more trades" : "no trade");

    private bool Matches(EventView trade) => Same(Taker, trade.Taker) && Same(Maker, trade.Maker)
        && Quantity == trade.Quantity && Price == trade.Price && (Venue is null || Venue == trade.Venue);
}

internal sealed record NoTradeExpectation : CommandExpectation
{
    public override string? Check(Step? last) => last?.Trades.Any() == true ? Listed(last.Trades, "") : null;
}

internal sealed record RejectionExpectation(RejectReason? Reason) : CommandExpectation
{
    public override string? Check(Step? last)
    {
        if (last?.ClaimRejection() is not (var reason, { } text))
            return last is null ? "no command yet" : last.Result.InFlight == true ? "in flight" : "accepted";
        return Reason is null || Reason.Value.Word() == reason ? null : text;
    }
}

internal sealed record RoutedExpectation(string Id, long Quantity, decimal Price, string Venue, bool IsRetail) : CommandExpectation
{
    public override string? Check(Step? last) => last?.ClaimChild(Matches) == true
        ? null
        : Listed(last?.UnclaimedChildren, last?.Children.Any() == true ? "nothing more routed" : "nothing routed");

    private bool Matches(EventView child) => Same(Id, child.Order)
        && Quantity == child.Quantity && Price == child.Price && Venue == child.Venue && IsRetail == (child.Retail == true);
}

internal sealed record OrderExpectation(string Id, OrderStatus Status) : MarketExpectation
{
    public long? Leaves { get; init; }

    public decimal? Ranked { get; init; }

    /// <summary>With <see cref="Ranked"/>, null means hidden.</summary>
    public decimal? Displayed { get; init; }

    public long? Showing { get; init; }

    public string? Venue { get; init; }

    public CancelReason? Reason { get; init; }

    public override async ValueTask<string?> CheckAsync(ScenarioSymbol symbol) =>
        await symbol.OrderAsync(Id) is not { } order ? $"{symbol.Name} has no order {Id}"
        : Matches(order) ? null
        : $"{order.Id} {order.Status.Word()}{Details(order)}";

    private bool Matches(OrderView order) => Status == order.Status
        && (Leaves is null || Leaves == order.Leaves)
        && (Ranked is null || (Ranked == order.Ranked && Displayed == order.Displayed))
        && (Showing is null || Showing == order.Showing)
        && (Venue is null || Venue == order.Venue)
        && (Reason is null || Reason == order.Reason);

    private string Details(OrderView order)
    {
        var showing = Showing is not null || (order.Displayed is not null && order.Showing < order.Leaves)
            ? $" showing {Figures.Shares(order.Showing)}"
            : "";
        return order.Status switch
        {
            OrderStatus.Resting =>
                $" {Figures.Shares(order.Leaves)} {Figures.Position(order.Ranked, order.Displayed)}{showing} on {order.Venue}",
            OrderStatus.Suspended => $" {Figures.Shares(order.Leaves)}",
            OrderStatus.Cancelled => $" {order.Reason?.Word()}",
            _ => "",
        };
    }
}

/// <param name="Venue">Null for the NBBO.</param>
internal sealed record QuoteExpectation((QuotedSide Bid, QuotedSide Offer) Quote, string? Venue) : MarketExpectation
{
    public override async ValueTask<string?> CheckAsync(ScenarioSymbol symbol)
    {
        var nbbo = await symbol.NbboAsync();
        var quote = Venue is null && nbbo is not null
            ? new QuoteView("", nbbo.Bid, nbbo.BidSize, nbbo.Offer, nbbo.OfferSize)
            : nbbo?.Venues.FirstOrDefault(venue => venue.Venue == Venue);
        var actual = (Bid: AsAsked(Quote.Bid, quote?.BidSize, quote?.Bid), Offer: AsAsked(Quote.Offer, quote?.OfferSize, quote?.Offer));
        return actual == Quote ? null
            : Venue is null ? $"nbbo {Written(actual.Bid)} x {Written(actual.Offer)}"
            : $"bbo {Written(actual.Bid)} x {Written(actual.Offer)} on {Venue}";
    }

    // A size counts only if the scenario gave one.
    private static QuotedSide AsAsked(QuotedSide expected, int? size, decimal? price) => new(expected.Size is null ? null : size, price);

    private static string Written(QuotedSide side) => side.Size is null ? Figures.Price(side.Price) : Figures.Lot(side.Size, side.Price);
}

internal sealed record RliExpectation(RetailLiquidity Sides, string Venue) : MarketExpectation
{
    public override async ValueTask<string?> CheckAsync(ScenarioSymbol symbol)
    {
        var actual = (await symbol.TopOfBookAsync(Fields.Venue(Venue)))?.Rli ?? RetailLiquidity.None;
        return actual == Sides ? null : $"rli {actual.Word()} on {Venue}";
    }
}
