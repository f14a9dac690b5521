namespace Halftick.Node.Tests.Properties.Reference;

/// <summary>A live order.</summary>
internal sealed class Ticket(OrderId id, OrderTerms terms)
{
    public OrderId Id { get; } = id;
    public OrderTerms Terms { get; set; } = terms;
    public Venue At { get; set; } = terms.Venue;
    public bool OnBook { get; set; }
    public Price Ranked { get; set; }
    public Price Displayed { get; set; }
    public Quantity Leaves { get; set; } = terms.Quantity;
    public Quantity Showing { get; set; }
    public Quantity Filled { get; set; }
    public long Time { get; set; }
    public long Entered { get; set; }

    /// <summary>7.2: the price that a slid or adjusted order first locked, while it may still move.</summary>
    public Price FirstLocked { get; set; }

    /// <summary>7.2: the away quote keeps this hidden order from its limit.</summary>
    public bool HeldBack { get; set; }
    public Price LastPegged { get; set; }

    public int Waves { get; set; }
    public long Handoff { get; set; }
    public bool ClosedMeanwhile { get; set; }
    public CancelCause? Deferred { get; set; }
    public List<Venue> Failed { get; } = [];
    public List<Venue> Probed { get; } = [];

    /// <summary>The exchange that its events name. At an outside venue that is the one in its terms.</summary>
    public Exchange Book => At.Exchange ?? Terms.Exchange;

    public Side Side => Terms.Side;
    public Side Contra => Terms.Side.Opposite();
    public bool IsSlid => Displayed.Exists && Displayed != Ranked;
    public bool IsRpi => Terms.Has(Instructions.Rpi);
    public bool IsPostOnly => Terms.Has(Instructions.PostOnly);
    public bool HasPriority => Terms.Has(Instructions.RetailPriority) && At == Terms.Venue;

    // 10.3.
    public bool IsIso => Terms.Has(Instructions.Iso) && Terms.Route != RouteStrategy.Directed;

    // 3.2.
    public PriorityClass Class =>
        IsSlid ? PriorityClass.Slid
        : !Terms.IsHidden ? (HasPriority ? PriorityClass.RetailPriority : PriorityClass.Displayed)
        : IsRpi || Terms.Peg == Peg.None ? PriorityClass.Hidden
        : Terms.Peg is Peg.Primary or Peg.Market ? PriorityClass.Pegged
        : PriorityClass.Midpoint;
}

/// <summary>All that the reference market knows, in plain lists, and the quotes of section 1 worked out afresh each time.</summary>
internal sealed class Floor
{
    private static readonly string[] UsExchanges =
        ["24X", "AMEX", "ARCA", "BX", "IEX", "LTSE", "MEMX", "NASDAQ", "NYSE", "NYSENAT", "NYSETX", "PEARL", "PSX", "TXSE"];

    // 12.6.
    private static readonly ExchangeProfile OutsideFees =
        new() { RemoveFee = Money.FromDollars(0.0030m), AddRebate = Money.FromDollars(0.0020m), SubDollarRemoveFeePpm = 3_000 };

    private long time;

    public List<Ticket> Orders { get; } = [];
    public List<ChildSent> InFlight { get; } = [];
    public List<IMarketEvent> Events { get; } = [];
    public List<Venue> OutsideVenues { get; } = [];
    public Dictionary<Venue, Quote> Quotes { get; } = [];
    public Dictionary<Venue, DarkShares> Dark { get; } = [];
    public Dictionary<Venue, VenueConduct> Conduct { get; } = [];
    public Dictionary<Venue, ExchangeProfile> Profiles { get; } = Venue.Exchanges.ToDictionary(e => (Venue)e, ExchangeProfile.Standard);
    public Dictionary<Exchange, RetailLiquidity> Identifiers { get; } = [];
    public HashSet<Venue> Outages { get; } = [];
    public HashSet<Venue> Rejecting { get; } = [];
    public Listing Listing { get; set; } = Listing.Default;
    public bool Halted { get; set; }
    public bool Held { get; set; }
    public long LastOrder { get; set; }
    public long LastHandoff { get; set; }
    public long LastChild { get; set; }

    /// <summary>10.10: each open exchange's away quote when the command began.</summary>
    public Dictionary<Exchange, BidOffer> AwayBefore { get; private set; } = [];

    public IEnumerable<Venue> Venues => Venue.Exchanges.Select(exchange => (Venue)exchange).Concat(OutsideVenues);

    public BidOffer Nbbo => Away(default(Venue));

    public long NextTime() => ++time;

    public void BeginCommand() => AwayBefore = Venue.Exchanges.Where(book => IsOpen(book)).ToDictionary(book => book, book => Away(book));

    public bool IsOpen(Venue venue) => !Halted && !Outages.Contains(venue);

    // 12.1.
    public bool Knows(Venue venue) =>
        venue.Exchange is not null || UsExchanges.Contains(venue.ToString()) || Quotes.ContainsKey(venue) || Dark.ContainsKey(venue);

    /// <summary>12.4: an outside venue takes its place among the others when it is first used.</summary>
    public Venue Use(Venue venue)
    {
        if (!Venues.Contains(venue))
            OutsideVenues.Add(venue);
        return venue;
    }

    public Quote QuoteOf(Venue venue) => Quotes.GetValueOrDefault(venue);

    public ExchangeProfile ProfileOf(Venue venue) => Profiles.GetValueOrDefault(venue, OutsideFees);

    /// <summary>Smaller for the better price of a side.</summary>
    public static long Key(Side side, Price price) => side == Side.Buy ? -price.Units : price.Units;

    public static Price Best(Side side, IEnumerable<Price> prices) =>
        prices.Where(price => price.Exists).OrderBy(price => Key(side, price)).FirstOrDefault();

    public static IEnumerable<Ticket> InQueueOrder(IEnumerable<Ticket> orders) =>
        orders.OrderBy(order => Key(order.Side, order.Ranked)).ThenBy(order => order.Class).ThenBy(order => order.Time);

    public List<Ticket> OldestFirst(Exchange book) =>
        [.. Orders.Where(order => order.OnBook && order.At == book).OrderBy(order => order.Time)];

    public IEnumerable<Ticket> Resting(Venue book, Side side) =>
        Orders.Where(order => order.OnBook && order.At == book && order.Side == side && order.Ranked.Exists);

    // 1.3, 8.4, 12.1.
    public QuoteSide Protected(Venue venue, Side side)
    {
        var shown = Resting(venue, side).Select(order => new QuoteSide(order.Displayed, order.Showing)).Append(QuoteOf(venue)[side])
            .Where(one => one.Size > 0 && !Outages.Contains(venue)).ToList();
        return shown.Select(one => one.Price).OrderBy(price => Key(side, price))
            .Select(price => new QuoteSide(price, shown.Where(one => !side.IsBetter(price, one.Price)).Sum(one => one.Size.Shares)))
            .FirstOrDefault(quote => quote.Size >= Listing.RoundLot);
    }

    public BidOffer Away(Venue home) => new(Away(home, Side.Buy, []), Away(home, Side.Sell, []));

    public Price Away(Venue home, Side side, List<Venue> failed) =>
        Best(side, Venues.Where(venue => venue != home && !failed.Contains(venue)).Select(venue => Protected(venue, side).Price));

    // 1.4.
    public Price OwnDisplayed(Venue book, Side side, Ticket? except = null) =>
        Best(side, Resting(book, side).Where(order => order != except && order.Showing > 0).Select(order => order.Displayed));

    // 1.5.
    public QuoteSide RoundLotOrEmpty(QuoteSide side) => side.Price.Exists && side.Size >= Listing.RoundLot ? side : default;

    public void Cancel(Ticket order, CancelCause cause, Price reference = default)
    {
        Events.Add(new OrderCancelled(order.Id, order.Book, order.Side, order.Leaves, cause, reference) { Outside = order.At.Outside });
        Remove(order);
    }

    // 5.5.
    public void Rest(Ticket order, Spot spot)
    {
        order.Showing = order.Terms.IsHidden ? 0 : order.Terms.Show > 0 ? Quantity.Min(order.Terms.Show, order.Leaves) : order.Leaves;
        (order.OnBook, order.Ranked, order.Displayed, order.Time) = (true, spot.Ranked, spot.Displayed, NextTime());
        var placed = new OrderPlaced(
            order.Id, order.Book, order.Side, new Position(spot.Ranked, spot.Displayed, default), order.Leaves, order.Showing,
            spot.Cause, spot.Reference, spot.Nbbo);
        Events.Add(placed with { Outside = order.At.Outside });
    }

    /// <summary>A child's parent lives on until its wave is back.</summary>
    public void Fill(Ticket order, Quantity shares, bool isChild = false)
    {
        (order.Leaves, order.Filled) = (order.Leaves - shares, order.Filled + shares);
        order.Showing = Quantity.Min(order.Showing, order.Leaves);
        if (order.Leaves == 0 && !isChild)
            Remove(order);
    }

    public void Remove(Ticket order)
    {
        order.OnBook = false;
        Orders.Remove(order);
    }
}
