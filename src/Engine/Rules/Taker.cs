using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>An order in the act of taking: an incoming order, one that has just moved, or a routed order's child.</summary>
internal readonly record struct Taker(Order Order, Book Book, TakerRole Role, Price Working, Quantity Shares)
{
    public Side Side => Order.Side;

    /// <summary>It may trade through the away quote.</summary>
    public bool IsIso { get; init; }

    /// <summary>Rule 9.2: it may take RPI orders.</summary>
    public bool IsRetail { get; init; }

    public static Taker Incoming(Order order, Book book, Price working) => new(order, book, TakerRole.Incoming, working, order.Leaves)
    {
        IsIso = order.IsIso,
        IsRetail = order.Terms.IsRetail,
    };

    public static Taker Moved(Order order, Book book) => new(order, book, TakerRole.Moved, order.Ranked, order.Leaves);

    public static Taker Child(Order parent, Book book, in ChildSent child) =>
        new(parent, book, TakerRole.Child, child.Price, child.Quantity)
        {
            IsIso = child.IsIso,
            IsRetail = child.IsRetail,
        };
}
