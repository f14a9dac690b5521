namespace Halftick.Engine.Books;

/// <summary>Section 12: a venue other than the four. Its own traders are a quote and dark shares, and users' orders are a book.</summary>
internal sealed class OutsideVenue(Venue name)
{
    private Book? book;

    /// <summary>What a reader is shown of a venue that has no book yet. Nothing may change it.</summary>
    public static Book BlankBook { get; } = new OutsideVenue(default).Book;

    public Venue Name => name;

    public Quote Quote { get; set; }

    /// <summary>Whether it has ever been given a quote.</summary>
    public bool HasQuoted { get; set; }

    public DarkShares Dark { get; set; }

    /// <summary>Most outside venues only quote, so a book is made when it is first changed.</summary>
    public Book Book => book ??= new Book(default) { Profile = ExchangeProfile.OfOutsideVenue };

    public bool HasBook => book is not null;

    public bool InOutage => book?.InOutage == true;

    public bool IsRejecting => book?.IsRejecting == true;

    /// <summary>12.2: the user's order that is first on one side, by price and then time.</summary>
    public Order? First(Side side) => (book?[side].Lit.First, book?[side].Dark.First) switch
    {
        ({ } displayed, { } hidden) => displayed.PriceTimeKey.IsBefore(hidden.PriceTimeKey) ? displayed : hidden,
        var (displayed, hidden) => displayed ?? hidden,
    };

    /// <summary>1.3 and 12.1, of its quote and users' displayed orders together.</summary>
    public QuoteSide Protected(Side side, Quantity roundLot)
    {
        var quoted = Quote[side];
        if (book is null || book.InOutage)
            return book is null ? quoted : default;

        long shares = 0;
        for (var level = book[side].Lit.Best; level is not null && !IsBehind(level.Price); level = level.Worse)
        {
            shares += level.DisplayedShares;
            if (shares >= roundLot.Shares && level.Price != quoted.Price)
                return new QuoteSide(level.Price, int.CreateSaturating(shares));
        }

        return quoted.Price.Exists ? quoted with { Size = int.CreateSaturating(shares + quoted.Size.Shares) } : default;

        bool IsBehind(Price price) => quoted.Price.Exists && side.IsBetter(quoted.Price, price);
    }
}
