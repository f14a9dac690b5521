using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Section 6: a peg's price before its limit is applied. The comments speak of a buy.</summary>
internal static class Pegging
{
    public static PeggedPrice Price(PegFormula formula, Side side, BidOffer nbbo, BidOffer away, Listing listing)
    {
        var (own, contra) = (nbbo[side], nbbo[side.Opposite()]);
        if ((!own.Exists && formula.Peg != Peg.Market) || (!contra.Exists && formula.Peg != Peg.Primary))
            return PeggedPrice.Suspended(PositionCause.SuspendedNoQuote);
        if (nbbo.IsCrossed)
            return PeggedPrice.Suspended(PositionCause.SuspendedCrossed);
        if (nbbo.IsLocked && (formula.IsRpi || formula.NoLock))
            return PeggedPrice.Suspended(PositionCause.SuspendedLocked);

        var pegged = formula.Peg switch
        {
            Peg.Primary => new PeggedPrice(WithOffset(formula, side, own, listing), PositionCause.PeggedToPrimary, own),
            Peg.Market => new PeggedPrice(WithOffset(formula, side, contra, listing), PositionCause.PeggedToMarket, contra),
            _ => AtMidpoint(formula, side, nbbo, listing),
        };

        var awayContra = away[side.Opposite()];
        return side.Crosses(pegged.Price, awayContra) ? new PeggedPrice(awayContra, PositionCause.PeggedAtAway, awayContra) : pegged;
    }

    // 11.8(d).
    private static PeggedPrice AtMidpoint(PegFormula formula, Side side, BidOffer nbbo, Listing listing)
    {
        var midpoint = nbbo.Midpoint(side);
        var inside = listing.TickAhead(side, nbbo[side]);
        return formula.Peg == Peg.MidInside && side.IsBetter(midpoint, inside)
            ? new PeggedPrice(inside, PositionCause.PeggedInside, nbbo[side])
            : new PeggedPrice(midpoint, PositionCause.PeggedToMidpoint, default);
    }

    // 11.6(j)(2): rounded down to the tick.
    private static Price WithOffset(PegFormula formula, Side side, Price reference, Listing listing)
    {
        var price = reference + formula.Offset;
        var step = formula.IsRpi ? Listing.RpiStep : listing.TickAt(price);
        var excess = new Price(price.Units % step.Units);
        return excess.Units <= 0 ? price : side == Side.Buy ? price - excess : price - excess + step;
    }
}
