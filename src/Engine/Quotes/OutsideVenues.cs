using System.Runtime.InteropServices;
using Halftick.Engine.Books;

namespace Halftick.Engine;

/// <summary>A symbol's outside venues, in the order in which it came to know them.</summary>
internal sealed class OutsideVenues(MarketState market)
{
    /// <summary>No quote or dark shares can add another after this many. A venue that every symbol knows still can.</summary>
    public const int MostVenues = 64;

    private readonly List<OutsideVenue> venues = [];

    public ReadOnlySpan<OutsideVenue> All => CollectionsMarshal.AsSpan(venues);

    /// <summary>How many users' orders rest at them.</summary>
    public int Resting { get; set; }

    public bool HasDark
    {
        get
        {
            foreach (var venue in All)
            {
                if (venue.Dark != default)
                    return true;
            }

            return false;
        }
    }

    public OutsideVenue? Find(Venue name)
    {
        foreach (var venue in All)
        {
            if (venue.Name == name)
                return venue;
        }

        return null;
    }

    public OutsideVenue FindOrAdd(Venue name)
    {
        if (Find(name) is { } known)
            return known;
        venues.Add(new OutsideVenue(name));
        return venues[^1];
    }

    public bool HasRoomFor(Venue name) => venues.Count < MostVenues || Find(name) is not null;

    /// <summary>The best protected price among them.</summary>
    public Price BestExcept(Side side, ReadOnlySpan<Venue> except)
    {
        var best = Price.None;
        foreach (var venue in All)
            best = except.Contains(venue.Name) ? best : side.Best(best, venue.Protected(side, market.Listing.RoundLot).Price);
        return best;
    }
}
