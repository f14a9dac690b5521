using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Rule 9.5, 11.21(e): on for a side while an RPI order is ranked at least $0.001 inside the NBBO.</summary>
internal static class RetailLiquidityIdentifier
{
    public static void Update(MarketState market, Book book)
    {
        if (book is { RetailLiquidity: RetailLiquidity.None, Bids.HasRpi: false, Offers.HasRpi: false })
            return;

        var sides = (IsOn(market, book, Side.Buy), IsOn(market, book, Side.Sell)) switch
        {
            (true, true) => RetailLiquidity.Both,
            (true, false) => RetailLiquidity.Buy,
            (false, true) => RetailLiquidity.Sell,
            (false, false) => RetailLiquidity.None,
        };
        if (sides != book.RetailLiquidity)
            market.Record(new RetailLiquidityChanged(book.Exchange, sides));
    }

    private static bool IsOn(MarketState market, Book book, Side side) =>
        book is { Profile.Rpi: true, InOutage: false }
        && book[side].BestRpi is { Exists: true } ranked
        && market.National(side) is { Exists: true } national
        && side.Lead(ranked, national) >= Listing.RpiStep;
}
