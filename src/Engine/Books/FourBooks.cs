using System.Runtime.CompilerServices;

namespace Halftick.Engine.Books;

/// <summary>A book for each exchange, held in place so that reaching one takes a single load.</summary>
[InlineArray(4)]
internal struct FourBooks
{
    private Book book;

    public static FourBooks New()
    {
        var books = default(FourBooks);
        foreach (var exchange in Venue.Exchanges)
            books[(int)exchange] = new Book(exchange);
        return books;
    }
}
