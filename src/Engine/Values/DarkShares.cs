namespace Halftick.Engine;

/// <summary>Rule 12.5: the hidden shares that an outside venue's own traders would buy, and sell, at the NBBO's midpoint.</summary>
public readonly record struct DarkShares(Quantity Buy, Quantity Sell)
{
    public Quantity this[Side side] => side == Side.Buy ? Buy : Sell;

    public DarkShares With(Side side, Quantity shares) => side == Side.Buy ? this with { Buy = shares } : this with { Sell = shares };
}
