namespace Halftick.Node.Trading.Explain;

/// <summary>Section 12: what happens at an outside venue, whose rules are ours and no exchange's.</summary>
internal static class OutsideSentences
{
    public static string Of(Subject order, in OrderPlaced placed)
    {
        var opening = $"{order} rests on {placed.Venue} with {placed.Leaves.Counted()}, "
            + $"{(placed.Position.Displayed.Exists ? "displayed" : "hidden")} at its limit of {placed.Position.Ranked}";
        return placed.Cause == PositionCause.IsoAtLimit
            ? $"{opening}: as an intermarket sweep order it may lock or cross the away {order.Offer} of {placed.Reference}"
                .Citing(Basis.Ours("12.3"))
            : opening.Citing(Basis.Ours("12.3"));
    }

    /// <summary>Why a trade there has its price.</summary>
    public static (string Why, string Basis) Why(Subject taker, string maker, in Traded trade) => trade.Pricing switch
    {
        TradePricing.OutsideQuote => ($"that venue's quoted {taker.Offer}", Basis.Rule("1.5")),
        TradePricing.DarkMidpoint => ($"the midpoint of the NBBO of {trade.Nbbo}, where that venue has dark shares", Basis.Ours("12.5")),
        TradePricing.AwayQuote => (
            $"the away {taker.Bid}, because {maker}'s own price of {trade.Reference} would trade through it",
            $"{Basis.OrderProtection}; {Basis.Ours("12.2")}"),
        TradePricing.Ranked => ($"the price of {maker}", Basis.Ours(trade.Role == TakerRole.OutsideQuote ? "12.4" : "12.2")),
        _ => throw Explanation.Unknown(trade.Pricing),
    };

    public static string Of(in DarkChanged dark) => (dark.Shares == default
        ? $"{dark.Venue} now has no dark shares"
        : $"{dark.Venue} would now buy {dark.Shares.Buy.Counted()} and sell {dark.Shares.Sell}, unseen, at the NBBO's midpoint")
        .Citing(Basis.Ours("12.5"));

    public static string Of(in ProfileChanged changed) =>
        $"{changed.Venue} now has a remove fee of {changed.Profile.RemoveFee} and an add rebate of {changed.Profile.AddRebate}"
            .Citing(Basis.Ours("12.6"));
}
