namespace Halftick.Engine;

/// <summary>Every venue's protected quote at one moment, and the NBBO that they make. Immutable.</summary>
public sealed class ConsolidatedQuotes(IEnumerable<VenueQuote> venues)
{
    public IReadOnlyList<VenueQuote> Venues { get; } = [.. venues];

    /// <summary>The best prices, each with the shares of all the venues that quote it.</summary>
    public Quote Nbbo => new(Best(Side.Buy), Best(Side.Sell));

    private QuoteSide Best(Side side)
    {
        var price = Price.None;
        foreach (var venue in Venues)
            price = side.Best(price, venue.Quote[side].Price);

        long shares = 0;
        foreach (var venue in Venues)
            shares += venue.Quote[side].Price == price ? venue.Quote[side].Size.Shares : 0;
        return new QuoteSide(price, int.CreateSaturating(shares));
    }
}
