using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Explain;

/// <summary>Sections 3 and 4: why a trade printed at its price, and what let it go through a protected quote if it did.</summary>
internal static class TradeSentences
{
    public static string Of(Subject taker, string maker, in Traded trade, EntryRemark? remark)
    {
        var who = trade.Role switch
        {
            TakerRole.Incoming => $"{taker}",
            TakerRole.Moved when trade.Venue.Exchange is null => $"{taker}, which was resting,",
            TakerRole.Moved => $"{taker}, having just moved,",
            TakerRole.Child => $"{taker}'s child order",
            TakerRole.OutsideQuote => $"{trade.Venue}'s own {taker.Bid}",
            _ => throw Explanation.Unknown(trade.Role),
        };
        var from = trade.Maker.Exists ? $" {taker.From} {maker}" : "";
        var (why, basis) = trade.Venue.Exchange is { } exchange
            && trade.Pricing is not (TradePricing.OutsideQuote or TradePricing.DarkMidpoint)
            ? Why(taker, maker, exchange, trade)
            : OutsideSentences.Why(taker, maker, trade);
        if (trade is { Role: TakerRole.Moved, Venue.Exchange: not null })
            basis += $"; that a moved order takes is {Basis.Ours("7.4")}";

        var sentence = $"{who} {taker.Bought} {trade.Quantity}{from} on {trade.Venue} at {trade.Price}, {why}".Citing(basis);
        string?[] sentences =
        [
            sentence, Overtaking(taker, maker, trade, remark), Overtaking(taker, maker, trade, remark?.Second),
            Improvement(taker, maker, trade), Exception(taker, trade), Crossed(taker, trade),
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>Rule 3.1c: how far from the Locking Price a locked order trades, and on what basis.</summary>
    public static (string Where, string Basis) BehindLock(Subject taker, Exchange exchange, Price locking)
    {
        var (where, filed) = ($"{taker.Above} the displayed {taker.Bid} at {locking}", Provision.Execution.At(exchange, "(D)"));
        return locking.IsSubDollar ? ($"one tick {where}", Basis.SubDollarProposal)
            : locking == Price.OneDollar && taker.Side == Side.Sell
                ? ($"one tick {where}", Basis.Departs("3.1c", $"the half tick of {filed}"))
            : ($"half a tick {where}", filed);
    }

    private static (string Why, string Basis) Why(Subject taker, string maker, Exchange exchange, in Traded trade) => trade.Pricing switch
    {
        TradePricing.Ranked => ($"the price of {Shares(maker, trade.MakerClass)}", Provision.Execution.At(exchange)),
        TradePricing.AwayQuote => (
            $"the away {taker.Bid}, because {maker}'s ranked price of {trade.Reference} would trade through it",
            $"{Basis.OrderProtection}; {Basis.Ours("3.1a")}"),
        TradePricing.HiddenContra => (
            $"the best hidden {taker.Bid}, because {maker} has a minimum and its ranked price of {trade.Reference} would trade through it",
            Basis.Ours("3.1b")),
        TradePricing.HalfTick or TradePricing.OneTick => BehindLock(taker, exchange, trade.Reference),
        _ => throw Explanation.Unknown(trade.Pricing),
    };

    private static string Shares(string maker, PriorityClass priority) => priority switch
    {
        PriorityClass.RetailPriority => $"{maker}'s displayed shares, which have Retail Priority",
        PriorityClass.Displayed => $"{maker}'s displayed shares",
        PriorityClass.Slid => $"{maker}'s slid shares, which rank a tick better than they display",
        PriorityClass.Hidden => $"{maker}'s hidden shares",
        PriorityClass.Pegged => $"{maker}'s peg",
        PriorityClass.Midpoint => $"{maker}'s midpoint peg",
        PriorityClass.RetailPriorityReserve => $"{maker}'s reserve, which has Retail Priority over other reserves",
        PriorityClass.Reserve => $"{maker}'s reserve, which comes last at its price",
        _ => throw Explanation.Unknown(priority),
    };

    private static string? Overtaking(Subject taker, string maker, in Traded trade, EntryRemark? remark) =>
        remark is not null && trade.Venue.Exchange is { } exchange
            ? OvertakingSentences.Of(taker, maker, exchange, trade.MakerClass, remark)
            : null;

    private static string? Improvement(Subject taker, string maker, in Traded trade)
    {
        if (!trade.MakerIsRpi || trade.Venue.Exchange is not { } exchange)
            return null;
        var national = trade.Nbbo[trade.Side.Opposite()];
        return ($"{maker} is an RPI order, and bettered the {taker.Nbo} of {national} "
            + $"by {trade.Side.Lead(national, trade.Price).Dollars} for this retail order").Citing(Basis.Retail(exchange, "(a)(3)"));
    }

    private static string? Exception(Subject taker, in Traded trade)
    {
        // Only an outside venue's quote can be excused for going through what its maker was owed.
        var contra = trade.Side.Opposite();
        var through = trade.Exemption == TradeThroughExemption.OutsideQuote && contra.Crosses(trade.Price, trade.Away[trade.Side])
            ? $"It went through the away {taker.Bid} of {trade.Away[trade.Side]}"
            : $"It went through the away {taker.Offer} of {trade.Away[contra]}";
        return trade.Exemption switch
        {
            TradeThroughExemption.None => null,
            TradeThroughExemption.IntermarketSweep => $"{through}, as an intermarket sweep order may".Citing(Basis.OrderProtection),
            TradeThroughExemption.FailedVenue => $"{through}, whose venue had failed a child of this order".Citing(Basis.FailedVenue),
            TradeThroughExemption.OutsideQuote =>
                $"{through}, which the venue's own traders are taken to have swept".Citing(Basis.Ours("12.4")),
            _ => throw Explanation.Unknown(trade.Exemption),
        };
    }

    private static string? Crossed(Subject taker, in Traded trade) =>
        trade is { Nbbo.IsCrossed: true, Role: not TakerRole.OutsideQuote } && trade.Side.Opposite().Crosses(trade.Price, trade.Away[trade.Side])
            ? $"It printed {taker.Below} the away {taker.Bid} of {trade.Away[trade.Side]}, which the crossed NBBO of {trade.Nbbo} allows"
                .Citing(Basis.OrderProtection, Basis.Ours("3.1a"))
            : null;
}
