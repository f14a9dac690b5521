using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Rules 1.5, 8.3, 8.4 and 12.5, and the settings: what an operator can do to a market.</summary>
internal sealed class OperatorCommands(MarketState market, Settling settling)
{
    private const int LargestRoundLot = 10_000;
    private const int WholeValuePpm = 1_000_000;

    public static bool IsAllowed(Listing listing) => listing is { Tick.Units: 100 or 50, RoundLot.Shares: >= 1 and <= LargestRoundLot };

    public void Set(in SetQuote command)
    {
        var (venue, quote) = command;
        var fault = !venue.Exists ? Fault.UnknownInstruction
            : venue.Exchange is not null ? Fault.QuoteForExchange
            : FaultOf(quote.Bid) is not Fault.None and var bid ? bid
            : FaultOf(quote.Offer) is not Fault.None and var offer ? offer
            : quote.Prices.IsLocked || quote.Prices.IsCrossed ? Fault.QuoteLocksItself
            : market.Outside.HasRoomFor(venue) ? Fault.None : Fault.TooManyVenues;
        if (market.Rejects(fault))
            return;

        market.Record(new QuoteChanged(venue, market.RoundLotsOf(quote)));
        settling.SettleAll();
    }

    public void Set(in SetDark command)
    {
        var (venue, shares) = command;
        var fault = !venue.Exists ? Fault.UnknownInstruction
            : venue.Exchange is not null ? Fault.DarkForExchange
            : !IsSize(shares.Buy) || !IsSize(shares.Sell) ? Fault.QuoteSizeOutOfRange
            : market.Outside.HasRoomFor(venue) ? Fault.None : Fault.TooManyVenues;
        if (market.Rejects(fault))
            return;

        market.Record(new DarkChanged(venue, shares));
        settling.SettleAll();
    }

    public void Set(in SetRejecting command)
    {
        if (!market.Rejects(market.Knows(command.Venue) ? Fault.None : Fault.UnknownVenue))
            market.Record(new RejectingChanged(command.Venue, command.Rejecting));
    }

    public void Set(SetHalted command)
    {
        market.Record(new HaltChanged(command.Halted));
        settling.SettleAll();
    }

    public void Set(SetOutage command)
    {
        if (market.Rejects(FaultOf(command.Exchange, command.Outside)))
            return;
        market.Record(new OutageChanged(command.Exchange, command.Outage) { Outside = command.Outside });
        settling.SettleAll(command.Outside.Exists ? null : market[command.Exchange]);
    }

    public void Close()
    {
        market.Note(default(MarketClosed));
        var orders = market.Orders.All();
        orders.Sort(Order.ById);
        foreach (var order in orders)
        {
            if (order.Status == OrderStatus.Routing)
                market.Routes.Record(order, new CancelDeferred(order.Id, order.Exchange, CancelCause.Expired));
            else
                market.Cancel(order, CancelCause.Expired);
        }

        settling.SettleAll();
    }

    // Prices on one grid, and displays of one lot, cannot be carried over to another.
    public void Set(SetListing command)
    {
        var listing = command.Listing;
        var fault = !IsAllowed(listing) ? Fault.ListingOutOfRange
            : listing != market.Listing && (market.Orders.Count > 0 || HasOutsideQuote()) ? Fault.ListingInUse
            : Fault.None;
        if (!market.Rejects(fault))
            market.Record(new ListingChanged(listing));
    }

    public void Set(in SetProfile command)
    {
        var profile = command.Profile;
        var fault = FaultOf(command.Exchange, command.Outside) is not Fault.None and var ofVenue ? ofVenue
            : command.Outside.Exists && (profile.Rpi || profile.SubDollarPostOnly) ? Fault.NotAtOutsideVenue
            : profile.SubDollarRemoveFeePpm is < -WholeValuePpm or > WholeValuePpm ? Fault.RateOutOfRange
            : AreRates(profile.RemoveFee, profile.AddRebate, profile.TopFee, profile.TopRebate, profile.SubDollarAddRebate) ? Fault.None
            : Fault.RateOutOfRange;
        if (market.Rejects(fault))
            return;

        market.Record(new ProfileChanged(command.Exchange, profile) { Outside = command.Outside });
        settling.SettleAll();
    }

    public void Set(in SetConduct command)
    {
        var (venue, conduct) = command;
        var known = market.Routes.Conduct;
        var fault = !venue.Exists ? Fault.UnknownInstruction
            : conduct is not { DelayMs: >= 0 and <= VenueConduct.LongestDelayMs, RejectNext: >= 0, FillAtMost.Shares: >= 0 }
                ? Fault.ConductOutOfRange
            : venue.Exchange is not null ? conduct is { RejectNext: 0, FillAtMost.Shares: 0 } ? Fault.None : Fault.ConductForExchange
            : known.Count >= OutsideVenues.MostVenues && !known.ContainsKey(venue) ? Fault.TooManyVenues
            : Fault.None;
        if (!market.Rejects(fault))
            market.Routes.Record(new ConductChanged(venue, conduct));
    }

    private static bool AreRates(params ReadOnlySpan<Money> rates)
    {
        foreach (var rate in rates)
        {
            if (rate.Units is < -Money.UnitsPerDollar or > Money.UnitsPerDollar)
                return false;
        }

        return true;
    }

    private static bool IsSize(Quantity shares) => shares >= 0 && shares <= Quantity.Largest;

    private Fault FaultOf(QuoteSide side) =>
        IsSize(side.Size) ? Validation.OfLimit(side.Price, isRpi: false, market.Listing) : Fault.QuoteSizeOutOfRange;

    private Fault FaultOf(Exchange exchange, Venue outside) =>
        !Enum.IsDefined(exchange) || outside.Exchange is not null ? Fault.UnknownInstruction
        : outside.Exists && !market.Knows(outside) ? Fault.UnknownVenue
        : Fault.None;

    private bool HasOutsideQuote()
    {
        foreach (var venue in market.Outside.All)
        {
            if (venue.Quote != default)
                return true;
        }

        return false;
    }
}
