namespace Halftick.Node.Trading.Explain;

/// <summary>Sections 5 to 7: why an order rests, moves or is suspended where it does.</summary>
internal static class PositionSentences
{
    public static string Of(Subject order, in OrderPlaced placed)
    {
        var position = placed.Position;
        var showing = position.Displayed.Exists && placed.Showing < placed.Leaves ? $", showing {placed.Showing}" : "";
        var (why, basis) = Why(order, placed.Exchange, position, placed.Cause, placed.Reference, placed.Nbbo, isNew: true);
        return position.Ranked.Exists
            ? $"{order} rests on {(Venue)placed.Exchange} with {placed.Leaves.Counted()}{showing}, {Where(position)}: {why}".Citing(basis)
            : $"{order} waits suspended on {(Venue)placed.Exchange} with {placed.Leaves.Counted()}: {why}".Citing(basis);
    }

    public static string Of(Subject order, in OrderRepriced moved)
    {
        var (why, basis) = Why(order, moved.Exchange, moved.Position, moved.Cause, moved.Reference, moved.Nbbo, isNew: false);
        return $"{order} is now {(moved.Position.Ranked.Exists ? Where(moved.Position) : "suspended")}: {why}".Citing(basis);
    }

    private static string Where(Position position) =>
        position.IsSlid ? $"ranked at {position.Ranked} and displayed at {position.Displayed}"
        : position.Displayed.Exists ? $"ranked and displayed at {position.Displayed}"
        : $"hidden at {position.Ranked}";

    private static (string Why, string Basis) Why(
        Subject o, Exchange exchange, Position position, PositionCause cause, Price reference, BidOffer nbbo, bool isNew) => cause switch
        {
            PositionCause.AtLimit => (
                "that is its limit",
                (position.Displayed.Exists ? Provision.Priority : Provision.NonDisplayed).At(exchange)),
            PositionCause.IsoAtLimit => (
                $"an intermarket sweep order does not slide, although it {(reference == position.Ranked ? "locks" : "crosses")} "
                    + $"the away {o.Offer} of {reference}",
                Basis.Rule("5.1")),
            PositionCause.Slid => (
                $"its limit would lock or cross the away {o.Offer} of {reference}, so it slides to show one tick {o.Below} that",
                Provision.Sliding.At(exchange)),
            PositionCause.Adjusted => (
                $"its limit would lock or cross the away {o.Offer} of {reference}, so Price Adjust puts it one tick {o.Below} that",
                Basis.Ours("5.1")),
            PositionCause.AdjustedBehindOwn => (
                $"it could not take this book's displayed {o.Offer} of {reference}, so Price Adjust puts it one tick {o.Below} that",
                Basis.Ours("5.2")),
            PositionCause.HeldAtAway => (
                $"a hidden order may lock the away {o.Offer} of {reference}, but not cross it",
                isNew ? Provision.NonDisplayed.At(exchange, "(B)(ii)") : Basis.Ours("7.2")),
            PositionCause.LockedByPostOnly => Locking(o, exchange, "Post Only", reference),
            PositionCause.LockedByMinimum => Locking(o, exchange, "its minimum quantity", reference),

            PositionCause.PeggedToMidpoint when (nbbo.Bid + nbbo.Offer).Units % 2 != 0 => (
                $"that is the midpoint of the NBBO, {nbbo}, rounded away from the {o.Offer}",
                $"{Provision.MidpointPeg.At(exchange)}; the rounding is our own reading"),
            PositionCause.PeggedToMidpoint => ($"that is the midpoint of the NBBO, {nbbo}", Provision.MidpointPeg.At(exchange)),
            PositionCause.PeggedInside => (
                $"that is one tick {o.Above} the {o.Nbb}, which is less aggressive than the midpoint of {nbbo}",
                Provision.MidpointPeg.At(exchange)),
            PositionCause.PeggedToPrimary => (Pegged(o.Nbb, position, reference), Basis.PrimaryPeg(exchange)),
            PositionCause.PeggedToMarket => (Pegged(o.Nbo, position, reference), Basis.Specified("6.1")),
            PositionCause.PeggedAtLimit => (
                $"it is held at its limit, since its pegged price{(reference.IsInRange ? $" of {reference}" : "")} is {o.Above} that",
                Basis.Rule("6.1")),
            PositionCause.PeggedAtAway => ($"its pegged price would cross the away {o.Offer} of {reference}", Basis.Rule("6.1")),

            PositionCause.SuspendedNoQuote => ($"there is no {Missing(nbbo)} to peg to", Basis.Ours("6.2")),
            PositionCause.SuspendedNoPrice => ("its offset takes it outside the range of prices", Basis.Ours("6.2")),
            PositionCause.SuspendedCrossed => ($"a peg has no price while the NBBO is crossed, at {nbbo}", Basis.Ours("6.2")),
            PositionCause.SuspendedLocked => (
                $"an RPI or no-lock peg has no price while the NBBO is locked, at {nbbo.Bid}",
                "EDGX 11.21(a)(3) for RPI orders; Cboe's specification for no-lock"),

            PositionCause.FellBack => (
                $"the away {o.Offer} of {reference} reached the price that it displays, so it loses its better rank",
                $"{Basis.Rule("7.2")}, from a BATS filing as Traders Magazine reported it"),
            PositionCause.Unslid => (
                $"{Cleared(o, reference)}, so it moves, once, to the price that it first locked",
                Basis.Departs("7.2", "SR-CboeEDGA-2024-003 to follow Cboe's specification")),
            PositionCause.Followed => ($"with multiple, it follows the {o.Offer}, which has moved to {reference}", Basis.Ours("7.2")),
            PositionCause.ReachedLimit => ($"{Cleared(o, reference)}, so with multiple it goes to its limit", Basis.Ours("7.2")),
            _ => throw Explanation.Unknown(cause),
        };

    private static (string, string) Locking(Subject o, Exchange exchange, string instruction, Price price) => (
        $"{instruction} kept it from taking the {o.Offer} at {price}, so it is ranked at that locking price",
        Provision.NonDisplayed.At(exchange, "(B)(i)"));

    // What the event shows is the offset after rounding to the tick.
    private static string Pegged(string quote, Position position, Price reference) => position.Ranked == reference
        ? $"it is pegged to the {quote} of {reference}"
        : $"its offset pegs it {Math.Abs((position.Ranked - reference).Dollars)} {(position.Ranked > reference ? "above" : "below")} "
            + $"the {quote} of {reference}";

    private static string Missing(BidOffer nbbo) => nbbo.Bid.Exists ? "NBO" : nbbo.Offer.Exists ? "NBB" : "NBBO";

    private static string Cleared(Subject o, Price offer) =>
        offer.Exists ? $"the {o.Offer} has moved away to {offer}" : $"the {o.Offer} that held it back has gone";
}
