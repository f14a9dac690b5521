using System.Text.Json.Serialization;

namespace Halftick.Node.Api;

/// <summary>All that is public about a symbol, as of one update of its feed.</summary>
/// <param name="Type">"snapshot".</param>
/// <param name="Number">The last update that it includes.</param>
/// <param name="Quotes">Those of outside venues.</param>
/// <param name="Trades">The last 100, oldest first.</param>
/// <param name="Outages">The outside venues that are in an outage, if any is.</param>
internal sealed record FeedSnapshotView(
    string Type,
    string Symbol,
    long Number,
    bool Halted,
    decimal Tick,
    int Lot,
    FeedQuoteView Nbbo,
    IReadOnlyList<QuoteView> Quotes,
    IReadOnlyList<FeedBookView> Books,
    IReadOnlyList<FeedTradeView> Trades,
    IReadOnlyList<string>? Outages = null);

/// <summary>An empty side is null.</summary>
internal sealed record FeedQuoteView(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Bid,
    int BidSize,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Offer,
    int OfferSize);

/// <summary>One venue's displayed orders' shares, best prices first.</summary>
/// <param name="Rli">The Retail Liquidity Identifier.</param>
/// <param name="Orders">Only when asked for: the displayed orders, in the order that they came to their prices.</param>
internal sealed record FeedBookView(
    string Venue,
    bool Outage,
    RetailLiquidity Rli,
    IReadOnlyList<LevelView> Bids,
    IReadOnlyList<LevelView> Offers,
    IReadOnlyList<FeedOrderView>? Orders = null);

/// <param name="Order">Its public id.</param>
/// <param name="Retail">It asked to be attributed as retail.</param>
/// <param name="Firm">Its firm's MPID, if it asked to be attributed to its firm.</param>
internal sealed record FeedOrderView(
    long Order, Side Side, decimal Price, int Quantity, bool? Retail = null, bool? RetailPriority = null, string? Firm = null);

internal sealed record FeedTradeView(long Number, DateTimeOffset Time, string Venue, decimal Price, int Quantity);

internal sealed record FeedLevelView(Side Side, decimal Price, long Quantity);

/// <summary>An update of the feed, or a heartbeat. It has only the fields that its type needs.</summary>
internal sealed record FeedUpdateView(string Type)
{
    public long Number { get; init; }

    public DateTimeOffset? Time { get; init; }

    public string? Venue { get; init; }

    public long? Order { get; init; }

    public Side? Side { get; init; }

    public decimal? Price { get; init; }

    public int? Quantity { get; init; }

    public bool? Retail { get; init; }

    public bool? RetailPriority { get; init; }

    public string? Firm { get; init; }

    public bool? Halted { get; init; }

    public bool? Outage { get; init; }

    public decimal? Tick { get; init; }

    public int? Lot { get; init; }

    public RetailLiquidity? Rli { get; init; }

    public FeedQuoteView? Quote { get; init; }

    /// <summary>The new totals at the prices that it changed.</summary>
    public IReadOnlyList<FeedLevelView>? Levels { get; init; }

    /// <summary>The new NBBO, if it changed.</summary>
    public FeedQuoteView? Nbbo { get; init; }
}
