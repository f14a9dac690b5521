using System.Runtime.CompilerServices;

namespace Halftick.Engine.Books;

/// <summary>One venue's book for one symbol.</summary>
internal sealed class Book(Exchange exchange)
{
    public ExchangeProfile Profile = ExchangeProfile.Standard(exchange);

    private readonly BothSides sides = BothSides.New();

    /// <summary>Which of the four it is. In an outside venue's book it means nothing.</summary>
    public Exchange Exchange => exchange;

    public BookSide Bids => sides[0];

    public BookSide Offers => sides[1];

    public bool InOutage { get; set; }

    public bool IsRejecting { get; set; }

    public RetailLiquidity RetailLiquidity { get; set; }

    public BookSide this[Side side] => sides[(int)side & 1];

    /// <summary>Rules 1.3 and 8.4: a book in an outage has no protected quote.</summary>
    public QuoteSide Protected(Side side, Quantity roundLot) => InOutage ? default : this[side].Protected(roundLot);

    [InlineArray(2)]
    private struct BothSides
    {
        private BookSide side;

        public static BothSides New()
        {
            var sides = default(BothSides);
            (sides[0], sides[1]) = (new BookSide(Side.Buy), new BookSide(Side.Sell));
            return sides;
        }
    }
}
