using System.Runtime.InteropServices;

namespace Halftick.Engine;

/// <summary>Rule 1.5: the quotes of the venues that have no book here.</summary>
internal sealed class OutsideQuotes
{
    public const int MostVenues = 64;

    private readonly List<VenueQuote> quotes = [];

    public ReadOnlySpan<VenueQuote> All => CollectionsMarshal.AsSpan(quotes);

    public BidOffer Best { get; private set; }

    public Quote this[Venue venue] => IndexOf(venue) is >= 0 and var index ? quotes[index].Quote : default;

    public bool HasRoomFor(Venue venue) => quotes.Count < MostVenues || IndexOf(venue) >= 0;

    public void Set(Venue venue, Quote quote)
    {
        if (IndexOf(venue) is >= 0 and var index)
            quotes[index] = new VenueQuote(venue, quote);
        else
            quotes.Add(new VenueQuote(venue, quote));
        Best = new BidOffer(BestExcept(Side.Buy, []), BestExcept(Side.Sell, []));
    }

    public Price BestExcept(Side side, ReadOnlySpan<Venue> except)
    {
        var best = Price.None;
        foreach (var (venue, quote) in quotes)
            best = except.Contains(venue) ? best : side.Best(best, quote[side].Price);
        return best;
    }

    private int IndexOf(Venue venue)
    {
        var index = quotes.Count - 1;
        while (index >= 0 && quotes[index].Venue != venue)
            index--;
        return index;
    }
}
