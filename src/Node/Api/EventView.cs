namespace Halftick.Node.Api;

internal enum EventKind
{
    Accepted,
    Rejected,
    Placed,
    Repriced,
    Suspended,
    Reloaded,
    Replaced,
    Decremented,
    Cancelled,
    Trade,
    Declined,
    Routing,
    ChildSent,
    ChildReturned,
    Returned,
    PostedAway,
    CancelDeferred,
    Quote,
    Halt,
    Resume,
    Close,
    Outage,
    Restore,
    Hold,
    Release,
    Settings,
    Rli,
    Started,
    Fault,
    FeedReleased,
    Sent,
}

/// <summary>One numbered event of a symbol. A field that does not apply to its kind is left out.</summary>
internal sealed record EventView
{
    public required EventKind Event { get; init; }

    public required string Symbol { get; init; }

    public string? Venue { get; set; }

    /// <summary>The id of the order that the event is about. A trade has <c>taker</c> and <c>maker</c> instead.</summary>
    public string? Order { get; set; }

    /// <summary>A trade's taker, which is an outside venue's name when that venue's quote took.</summary>
    public string? Taker { get; set; }

    /// <summary>A trade's maker, which is an outside venue's name when that venue filled it; or the order that a taker declined.</summary>
    public string? Maker { get; set; }

    public int? Quantity { get; set; }

    public decimal? Price { get; set; }

    /// <summary>The order's side, or the taker's.</summary>
    public Side? Side { get; set; }

    public decimal? Ranked { get; set; }

    public decimal? Displayed { get; set; }

    public int? Showing { get; set; }

    public int? Leaves { get; set; }

    /// <summary>The shares of a returned child order that traded.</summary>
    public int? Filled { get; set; }

    /// <summary>The shares of a returned child order that did not.</summary>
    public int? Unfilled { get; set; }

    /// <summary>The rulebook's reason for a rejection or cancellation.</summary>
    public string? Reason { get; set; }

    /// <summary>The exact rule behind the event, as a code.</summary>
    public string? Cause { get; set; }

    /// <summary>The price that the cause refers to.</summary>
    public decimal? Reference { get; set; }

    /// <summary>In dollars for the whole trade; a rebate is negative.</summary>
    public decimal? TakerFee { get; set; }

    public decimal? MakerFee { get; set; }

    /// <summary>Why a trade was allowed through a protected quote.</summary>
    public TradeThroughExemption? Exemption { get; set; }

    /// <summary>An outside venue's new bid; on a trade or a peg's move, the NBB.</summary>
    public decimal? Bid { get; set; }

    public int? BidSize { get; set; }

    /// <summary>An outside venue's new offer; on a trade or a peg's move, the NBO.</summary>
    public decimal? Offer { get; set; }

    public int? OfferSize { get; set; }

    /// <summary>A child order's number.</summary>
    public long? Child { get; set; }

    /// <summary>A child order is marked retail.</summary>
    public bool? Retail { get; set; }

    /// <summary>A trade's maker is an RPI order.</summary>
    public bool? Rpi { get; set; }

    public RetailLiquidity? Rli { get; set; }

    /// <summary>An accepted order's terms, a request in flight, or the settings now in force, as the command that gives them.</summary>
    public ApiCommand? Terms { get; set; }

    /// <summary>What to change after a rejection; the node on which a symbol started.</summary>
    public string? Detail { get; set; }

    /// <summary>The account of the order, or of the taker.</summary>
    public string? Account { get; set; }

    public string? MakerAccount { get; set; }

    /// <summary>The FIX session of the order, or of the taker.</summary>
    public string? Session { get; set; }

    /// <summary>The latest ClOrdID of the order, or of the taker. On a rejection it is that of the request.</summary>
    public string? ClOrdId { get; set; }

    /// <summary>The ClOrdID that the order came with, if that is another.</summary>
    public string? FirstClOrdId { get; set; }

    public string? MakerSession { get; set; }

    public string? MakerClOrdId { get; set; }

    public string? MakerFirstClOrdId { get; set; }

    /// <summary>On a replace: the shares that a reserve order displays from now on.</summary>
    public int? Show { get; set; }

    /// <summary>When a request that has set out lands, unless its venue is held.</summary>
    public DateTimeOffset? Due { get; set; }

    /// <summary>On the first event of a request that has been in flight: the number of its <c>sent</c> event.</summary>
    public long? Lands { get; set; }

    /// <summary>Counts the symbol's events from 1, without gaps.</summary>
    public required long Number { get; init; }

    /// <summary>The number of the first event of the command that caused this one.</summary>
    public required long CommandNumber { get; init; }

    public required DateTimeOffset Time { get; init; }

    /// <summary>When asked for: what happened and under which rule, in a sentence.</summary>
    public string? Explanation { get; set; }
}
