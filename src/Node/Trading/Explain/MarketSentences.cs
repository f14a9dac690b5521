using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Explain;

/// <summary>The events that are not about an order: quotes, the market's state and its settings.</summary>
internal static class MarketSentences
{
    public static string Of(IMarketEvent fact) => fact switch
    {
        QuoteChanged e => $"{e.Venue} now quotes {Quoted(e.Quote.Bid, "bid")} and {Quoted(e.Quote.Offer, "offer")}"
            .Citing(Basis.Rule("1.5")),
        HaltChanged { Halted: true } => "The symbol is halted: every exchange keeps its orders, and accepts only cancels"
            .Citing(Basis.Rule("8.3")),
        HaltChanged => "Trading resumes, and every book catches up with the quotes".Citing(Basis.Rule("8.3")),
        MarketClosed => "The market closed, so every order expires".Citing(Basis.Rule("8.3")),
        OutageChanged { Outage: true } e =>
            $"{e.Venue} is in an outage: it keeps its orders but rejects everything, and its quote leaves the NBBO"
                .Citing($"{Basis.Rule("8.4")}, after self-help in Reg NMS 611(b)(1)"),
        OutageChanged e => $"{e.Venue} is back, and its quote counts in the NBBO again".Citing(Basis.Rule("8.4")),
        HoldChanged { Held: true } => "The router keeps its child orders in flight until they are released.",
        HoldChanged => "The router releases its child orders, which land in the order sent.",
        ListingChanged e => $"The tick from 1.00 up is {e.Listing.Tick}, and a round lot is {e.Listing.RoundLot.Counted()}"
            .Citing(Basis.Rule("1.2")),
        DarkChanged e => OutsideSentences.Of(e),
        RejectingChanged { Rejecting: true } e => $"{e.Venue} now rejects every new order and child order, while its quotes stand"
            .Citing(Basis.Rule("8.6")),
        RejectingChanged e => $"{e.Venue} takes new orders again".Citing(Basis.Rule("8.6")),
        ProfileChanged { Outside.Exists: true } e => OutsideSentences.Of(e),
        ProfileChanged e => Of(e.Exchange, e.Profile),
        ConductChanged e => Of(e.Venue, e.Conduct),
        RetailLiquidityChanged e => $"{(Venue)e.Exchange}'s Retail Liquidity Identifier is {Of(e.Sides)}"
            .Citing(Basis.Retail(e.Exchange, "(e)")),
        SymbolStarted e => $"The symbol started on {e.Node}, and no older copy of it can write from here on.",
        _ => throw new UnknownEventException(fact),
    };

    private static string Quoted(QuoteSide side, string noun) =>
        side.Price.Exists ? $"{(noun == "bid" ? "a" : "an")} {noun} of {side.Price} for {side.Size.Counted()}" : $"no {noun}";

    private static string Of(RetailLiquidity sides) => sides switch
    {
        RetailLiquidity.None => "off: no RPI order there can better the NBBO by 0.001",
        RetailLiquidity.Buy => "on for the buy side: an RPI bid is at least 0.001 above the NBB",
        RetailLiquidity.Sell => "on for the sell side: an RPI offer is at least 0.001 below the NBO",
        RetailLiquidity.Both => "on for both sides: an RPI bid and an RPI offer each better the NBBO by at least 0.001",
        _ => throw Explanation.Unknown(sides),
    };

    private static string Of(Exchange exchange, in ExchangeProfile profile) =>
        ($"{(Venue)exchange} now has a remove fee of {profile.RemoveFee} and an add rebate of {profile.AddRebate}, "
            + $"and Post Only counts {profile.CostOfTaking(Price.OneDollar)} a share as the cost of taking; "
            + $"the retail program is {OnOrOff(profile.Rpi)} and the sub-dollar proposal is {OnOrOff(profile.SubDollarPostOnly)}")
            .Citing(Basis.Rule("11"));

    private static string Of(Venue venue, VenueConduct conduct) =>
        $"Child orders to {venue} now land {(conduct.DelayMs == 0 ? "at once" : $"after {conduct.DelayMs} ms")}"
        + (conduct.RejectNext > 0 ? $"; it will reject the next {conduct.RejectNext}" : "")
        + (conduct.FillAtMost > 0 ? $"; it fills at most {conduct.FillAtMost.Counted()} of each." : ".");

    private static string OnOrOff(bool isOn) => isOn ? "on" : "off";
}
