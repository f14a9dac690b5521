using System.Runtime.CompilerServices;

namespace Halftick.Engine.Books;

/// <summary>One price of a <see cref="Ladder"/>: the orders ranked there, by class and then time, and the shares displayed there.</summary>
internal sealed class Level : Pooled
{
    // A ladder holds either the three displayed classes or the three hidden ones.
    private const int Classes = 3;

    public Level? Better;
    public Level? Worse;
    public Order? First;

    /// <summary>Includes slid orders, which are ranked at a better price.</summary>
    public long DisplayedShares;

    private Tails tails;

    public Price Price => new(Key);

    public bool IsEmpty => First is null && DisplayedShares == 0;

    public Order? LastOf(PriorityClass priority) => tails[Lane(priority)];

    /// <summary>Puts the order at the back of its class.</summary>
    public void Append(Order order)
    {
        var lane = Lane(order.Class);
        var previous = tails[lane];
        for (var ahead = lane - 1; previous is null && ahead >= 0; ahead--)
            previous = tails[ahead];

        tails[lane] = order;
        order.Level = this;
        order.Previous = previous;
        order.Next = null;
        if ((previous is null ? First : previous.Next) is { } next)
            (order.Next, next.Previous) = (next, order);
        if (previous is null)
            First = order;
        else
            previous.Next = order;
    }

    public void Unlink(Order order)
    {
        var (previous, next) = (order.Previous, order.Next);
        ref var tail = ref tails[Lane(order.Class)];
        if (tail == order)
            tail = previous is not null && previous.Class == order.Class ? previous : null;
        if (previous is null)
            First = next;
        else
            previous.Next = next;
        next?.Previous = previous;
    }

    // Nearly every order is displayed, and is spared the look-up.
    private static int Lane(PriorityClass priority) => priority == PriorityClass.Displayed ? 1 : priority.Rank() % Classes;

    [InlineArray(Classes)]
    private struct Tails
    {
        private Order? last;
    }
}
