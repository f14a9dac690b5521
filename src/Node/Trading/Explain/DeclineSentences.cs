namespace Halftick.Node.Trading.Explain;

/// <summary>Sections 4 and 9: why a taker stopped at, or passed over, a resting order whose price it reached.</summary>
internal static class DeclineSentences
{
    public static string Of(Subject taker, string resting, in TakeDeclined declined)
    {
        var (_, _, exchange, _, cause, price, reference, minimum, _) = declined;
        var (stopped, passed) = ($"{taker} did not take {resting} at {price}", $"{taker} passed over {resting} at {price}");
        return cause switch
        {
            DeclineCause.ProtectedQuote => $"{stopped}: that would trade through the away {taker.Offer} of {reference}"
                .Citing(Basis.OrderProtection, Provision.NonDisplayed.At(exchange, "(A)")),
            DeclineCause.PostOnly => PostOnly(stopped, declined),
            DeclineCause.PostOnlyAtPeg => $"{stopped}: a Post Only midpoint peg never takes at its own price, whatever the fees"
                .Citing(Provision.PostOnly.At(exchange), $"{Basis.Rule("4.3")}, from the example in SR-CboeBYX-2026-012"),
            DeclineCause.RestingMinimum => $"{passed}: it had too few shares left for that order's minimum of {minimum}"
                .Citing(Basis.Specified("4.4")),
            DeclineCause.MinimumEach => $"{stopped}: the fill would be smaller than the {minimum.Counted()} that it needs from each"
                .Citing(Basis.Specified("4.4")),
            DeclineCause.MinimumSum => $"{stopped}, or anything else: its fills would not add up to the {minimum.Counted()} that it needs"
                .Citing(Basis.Specified("4.4")),
            DeclineCause.LockedBelowDollar =>
                $"{passed}: the displayed {taker.Bid} at {reference} locks that order, and below 1.00 there is no half tick to trade at"
                    .Citing(Provision.Execution.At(exchange, "(C) and (D)"), $"passing over it is {Basis.Ours("3.1c")}"),
            DeclineCause.BehindLock => BehindLock(taker, resting, declined),
            DeclineCause.PriceRaised => ($"{taker} did not take {resting}: it is ranked at {reference}, but cannot trade {taker.Below} "
                + $"{price}, where there is an away or a hidden {taker.Bid}").Citing(Basis.Ours("3.1a and b")),
            DeclineCause.RpiNotImproving =>
                Unimproved($"{passed}: an RPI order trades only", " by 0.001 or more", "(a)(3)", taker, declined),
            DeclineCause.NoImprovement => Unimproved($"{stopped}: a Type 1 retail order trades only", "", "(f)(1)", taker, declined),
            _ => throw Explanation.Unknown(cause),
        };
    }

    private static string PostOnly(string stopped, in TakeDeclined declined)
    {
        var gain = declined.Side.Lead(declined.Reference, declined.Price);
        var proposed = declined.Price.IsSubDollar ? $"; below 1.00 this test is {Basis.SubDollarProposal}" : "";
        return ($"{stopped}: it is Post Only, and would gain {(gain.Exists ? $"only {gain}" : "nothing")} on its own price of "
            + $"{declined.Reference}, while taking costs {declined.Cost} a share in fee and lost rebate")
            .Citing(Provision.PostOnly.At(declined.Exchange) + proposed);
    }

    private static string BehindLock(Subject taker, string resting, in TakeDeclined declined)
    {
        var (where, basis) = TradeSentences.BehindLock(taker, declined.Exchange, declined.Reference);
        return $"{taker} did not take {resting}: its price does not reach {declined.Price}, where {resting} must trade, {where}"
            .Citing(basis);
    }

    private static string Unimproved(string opening, string by, string paragraph, Subject taker, in TakeDeclined declined) =>
        declined.Price.IsSubDollar
            ? $"{opening} at 1.00 or more".Citing(Basis.Retail(declined.Exchange, "(i)"))
            : ($"{opening} when the price betters the {taker.Nbo}"
                + (declined.Reference.Exists ? $" of {declined.Reference}{by}" : ", and there is none"))
                .Citing(Basis.Retail(declined.Exchange, paragraph));
}
