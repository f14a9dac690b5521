using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Rules 1.5, 8.3 and 8.4, and the settings: what an operator can do to a market.</summary>
internal sealed class OperatorCommands(MarketState market, Settling settling)
{
    private const int LargestRoundLot = 10_000;
    private const int WholeValuePpm = 1_000_000;

    public static bool IsAllowed(Listing listing) => listing is { Tick.Units: 100 or 50, RoundLot.Shares: >= 1 and <= LargestRoundLot };

    public void Set(in SetQuote command)
    {
        var (venue, quote) = command;
        var shown = new Quote(market.RoundLotOrEmpty(quote.Bid), market.RoundLotOrEmpty(quote.Offer));
        var fault = !venue.Exists ? Fault.UnknownInstruction
            : venue.Exchange is not null ? Fault.QuoteForExchange
            : FaultOf(quote.Bid) is not Fault.None and var bid ? bid
            : FaultOf(quote.Offer) is not Fault.None and var offer ? offer
            : quote.Prices.IsLocked || quote.Prices.IsCrossed ? Fault.QuoteLocksItself
            : market.Outside.HasRoomFor(venue) ? Fault.None : Fault.TooManyVenues;
        if (market.Rejects(fault))
            return;

        market.Record(new QuoteChanged(venue, shown));
        settling.SettleAll();
    }

    public void Set(SetHalted command)
    {
        market.Record(new HaltChanged(command.Halted));
        settling.SettleAll();
    }

    public void Set(SetOutage command)
    {
        if (market.Rejects(Enum.IsDefined(command.Exchange) ? Fault.None : Fault.UnknownInstruction))
            return;
        market.Record(new OutageChanged(command.Exchange, command.Outage));
        settling.SettleAll(market[command.Exchange]);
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
            : listing != market.Listing && (market.Orders.Count > 0 || market.Outside.Best != default) ? Fault.ListingInUse
            : Fault.None;
        if (!market.Rejects(fault))
            market.Record(new ListingChanged(listing));
    }

    public void Set(in SetProfile command)
    {
        var profile = command.Profile;
        var fault = !Enum.IsDefined(command.Exchange) ? Fault.UnknownInstruction
            : profile.SubDollarRemoveFeePpm is < -WholeValuePpm or > WholeValuePpm ? Fault.RateOutOfRange
            : AreRates(profile.RemoveFee, profile.AddRebate, profile.TopFee, profile.TopRebate, profile.SubDollarAddRebate) ? Fault.None
            : Fault.RateOutOfRange;
        if (market.Rejects(fault))
            return;

        market.Record(new ProfileChanged(command.Exchange, profile));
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
            : known.Count >= OutsideQuotes.MostVenues && !known.ContainsKey(venue) ? Fault.TooManyVenues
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

    private Fault FaultOf(QuoteSide side) =>
        side.Size < 0 || side.Size > Quantity.Largest
            ? Fault.QuoteSizeOutOfRange
            : Validation.OfLimit(side.Price, isRpi: false, market.Listing);
}
