namespace Halftick.Engine;

/// <summary>An outside venue's quote was set. A side that had less than a round lot is empty here.</summary>
public readonly record struct QuoteChanged(Venue Venue, Quote Quote) : IMarketEvent;

public readonly record struct DarkChanged(Venue Venue, DarkShares Shares) : IMarketEvent;

/// <summary>A venue has begun, or ceased, to reject every new order and child order.</summary>
public readonly record struct RejectingChanged(Venue Venue, bool Rejecting) : IMarketEvent;

public readonly record struct HaltChanged(bool Halted) : IMarketEvent;

/// <summary>The day ended. The cancellations follow.</summary>
public readonly record struct MarketClosed : IMarketEvent;

public readonly record struct OutageChanged(Exchange Exchange, bool Outage) : IMarketEvent
{
    /// <summary>The outside venue that it is about; none for the four. With one, <see cref="Exchange"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Exchange;
}

public readonly record struct ListingChanged(Listing Listing) : IMarketEvent;

public readonly record struct ProfileChanged(Exchange Exchange, ExchangeProfile Profile) : IMarketEvent
{
    /// <summary>The outside venue that it is about; none for the four. With one, <see cref="Exchange"/> means nothing.</summary>
    public Venue Outside { get; init; }

    public Venue Venue => Outside.Exists ? Outside : Exchange;
}

/// <summary>The sides on which an RPI order improves on the NBBO.</summary>
public enum RetailLiquidity : byte
{
    None,
    Buy,
    Sell,
    Both,
}

/// <summary>Rule 9.5: the Retail Liquidity Identifier. It tells the side, and never a price or a size.</summary>
public readonly record struct RetailLiquidityChanged(Exchange Exchange, RetailLiquidity Sides) : IMarketEvent;
