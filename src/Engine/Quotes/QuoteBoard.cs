using System.Numerics;
using System.Runtime.CompilerServices;

namespace Halftick.Engine;

/// <summary>
/// Rule 1.3: each book's away prices, and which books have seen a quote move. <see cref="MarketState"/> says whose orders it has
/// touched, and those books' prices are worked out again only when they are next read. Most commands move no quote.
/// </summary>
/// <remarks>A struct, to save its owner a load on every command. Keep it in a field that is not readonly.</remarks>
internal struct QuoteBoard(MarketState market)
{
    private const int Everywhere = 0xFF, OutsideVenues = 0x100;

    // One bit for each side of each book, and one for all the outside venues.
    private int touched = Everywhere | OutsideVenues;
    private int moved = Everywhere;
    private BySide own;
    private BySide away;
    private BidOffer outside;

    /// <summary>Whether any book has yet to answer a move.</summary>
    public bool HasMoves
    {
        get
        {
            Refresh();
            return moved != 0;
        }
    }

    /// <summary>The best protected price on one side among all venues but <paramref name="home"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Price Away(Exchange home, Side side)
    {
        if ((touched & ~BothSides(home)) != 0)
            Refresh();
        return away[Place(home, side)];
    }

    /// <summary>Whether the book's own top or its away quote has moved since this was last asked.</summary>
    public bool TakeMove(Exchange home)
    {
        Refresh();
        var hasMoved = (moved & BothSides(home)) != 0;
        moved &= ~BothSides(home);
        return hasMoved;
    }

    /// <summary>Makes the next <see cref="TakeMove"/> true, whatever the prices do.</summary>
    public void AssumeMove(Exchange home) => moved |= BothSides(home);

    public void OrdersChanged(Exchange home, Side side) => touched |= 1 << Place(home, side);

    public void OutsideChanged() => touched |= OutsideVenues;

    public void SettingsChanged() => (touched, moved) = (Everywhere | OutsideVenues, Everywhere);

    private static int Place(Exchange home, Side side) => ((2 * (int)home) + (int)side) & 7;

    private static int BothSides(Exchange home) => 0b11 << Place(home, Side.Buy);

    private void Refresh()
    {
        if (touched >= OutsideVenues)
            RefreshOutside();
        for (; touched != 0; touched &= touched - 1)
        {
            var place = BitOperations.TrailingZeroCount(touched);
            var (book, side) = (market[(Exchange)(place / 2)], (Side)(place % 2));
            moved |= (book[side].TopHasMoved(market.Listing.RoundLot) ? 1 : 0) << place;
            if (book.Protected(side, market.Listing.RoundLot).Price is var price && price != own[place])
            {
                own[place] = price;
                FindAway(side);
            }
        }
    }

    private void RefreshOutside()
    {
        touched &= ~OutsideVenues;
        outside = new BidOffer(market.Outside.BestExcept(Side.Buy, []), market.Outside.BestExcept(Side.Sell, []));
        FindAway(Side.Buy);
        FindAway(Side.Sell);
    }

    private void FindAway(Side side)
    {
        var (bzx, byx) = (own[Place(Exchange.Bzx, side)], own[Place(Exchange.Byx, side)]);
        var (edga, edgx) = (own[Place(Exchange.Edga, side)], own[Place(Exchange.Edgx, side)]);
        var (withBats, withEdge) = (side.Best(outside[side], side.Best(bzx, byx)), side.Best(outside[side], side.Best(edga, edgx)));
        SetAway(Place(Exchange.Bzx, side), side.Best(withEdge, byx));
        SetAway(Place(Exchange.Byx, side), side.Best(withEdge, bzx));
        SetAway(Place(Exchange.Edga, side), side.Best(withBats, edgx));
        SetAway(Place(Exchange.Edgx, side), side.Best(withBats, edga));
    }

    private void SetAway(int place, Price price)
    {
        moved |= (price != away[place] ? 1 : 0) << place;
        away[place] = price;
    }

    [InlineArray(8)]
    private struct BySide
    {
        private Price price;
    }
}
