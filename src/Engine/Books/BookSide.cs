using System.Runtime.CompilerServices;

namespace Halftick.Engine.Books;

/// <summary>
/// The bids or the offers of one book. They are kept in five queues, which a taker merges, so that nobody pays for orders that they
/// cannot trade with and the displayed quote is found without looking at hidden ones.
/// </summary>
internal sealed class BookSide(Side side)
{
    // The best displayed price and the protected quote as TopHasMoved last saw them, and whether a display has changed since.
    private (Price Displayed, QuoteSide Protected) top;
    private bool displayTouched;

    /// <summary>Displayed and slid orders.</summary>
    public Ladder Lit { get; } = new(side);

    /// <summary>Hidden orders and pegs, but for those below.</summary>
    public Ladder Dark { get; } = new(side);

    public OrderTree WithMinimum { get; } = new(side);

    public OrderTree Rpi { get; } = new(side);

    public OrderTree RpiWithMinimum { get; } = new(side);

    public Pegs Pegs { get; } = new(side);

    public AnchoredOrders AnchoredDisplayed { get; } = new(side);

    public AnchoredOrders AnchoredHidden { get; } = new(side);

    /// <summary>Null until it has had one.</summary>
    public SuperAggressiveOrders? SuperAggressive { get; private set; }

    /// <summary>How many of its orders are anything but displayed at a price that they will never leave.</summary>
    public int Irregular { get; private set; }

    /// <summary>Rule 1.4: the best displayed price, odd lots included, leaving out the shares of <paramref name="except"/>.</summary>
    public Price BestDisplayed(Order? except = null)
    {
        for (var level = Lit.Best; level is not null; level = level.Worse)
        {
            if (level.DisplayedShares > (except?.Position.Displayed == level.Price ? except.Showing.Shares : 0))
                return level.Price;
        }

        return Price.None;
    }

    /// <summary>
    /// The best price of a hidden order, other than <paramref name="except"/>, that has no minimum and is not an RPI order.
    /// </summary>
    public Price BestHidden(Order except)
    {
        var first = Dark.First;
        return (first == except ? Dark.After(except, 0) : first)?.Ranked ?? Price.None;
    }

    public bool HasRpi => !Rpi.IsEmpty || !RpiWithMinimum.IsEmpty;

    public Price BestRpi => side.Best(Rpi.First?.Ranked ?? Price.None, RpiWithMinimum.First?.Ranked ?? Price.None);

    /// <summary>Rule 1.3: the best price at which the shares displayed there or better make a round lot.</summary>
    public QuoteSide Protected(Quantity roundLot) => displayTouched ? FindProtected(roundLot) : top.Protected;

    /// <summary>False when no order here can trade with a taker at that price. A quick test that spares most orders the walk.</summary>
    public bool MayTradeAt(Price working) =>
        IsReached(Lit, working) || (Irregular > 0 && (IsReached(Dark, working) || !WithMinimum.IsEmpty || HasRpi));

    /// <summary>Whether the best displayed price or the protected price has changed since this was last asked.</summary>
    public bool TopHasMoved(Quantity roundLot)
    {
        if (!displayTouched)
            return false;
        var before = top;
        (top, displayTouched) = ((BestDisplayed(), FindProtected(roundLot)), false);
        return top.Displayed != before.Displayed || top.Protected.Price != before.Protected.Price;
    }

    // This and Remove are each compiled once, with all that they call inlined, rather than in part into every rule.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(Order order)
    {
        Enqueue(order);
        if (order.IsRegular)
            return;
        Watch(order);
        if (order.IsPeg)
            Pegs.Add(order);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Remove(Order order)
    {
        Dequeue(order);
        if (order.IsRegular)
            return;
        Unwatch(order);
        if (order.IsPeg)
            Pegs.Remove(order);
    }

    /// <summary>Moves an order to the back of the queue at <paramref name="position"/>.</summary>
    public void Requeue(Order order, Position position, Quantity showing, long time)
    {
        Unwatch(order);
        Dequeue(order);
        (order.Position, order.Showing, order.Time) = (position, showing, time);
        Enqueue(order);
        Watch(order);
    }

    /// <summary>Changes an order's anchor, which does not affect its place.</summary>
    public void Reanchor(Order order, Position position)
    {
        Unwatch(order);
        order.Position = position;
        Watch(order);
    }

    /// <summary>Leaves an order in its place with fewer shares.</summary>
    public void Shrink(Order order, Quantity leaves, Quantity showing)
    {
        var minimumShrinks = order.Terms.Minimum > leaves;
        if (minimumShrinks)
            Dequeue(order);
        if (showing != order.Showing)
            Display(order, showing - order.Showing);
        (order.Leaves, order.Showing) = (leaves, showing);
        if (minimumShrinks)
            Enqueue(order);
    }

    private QuoteSide FindProtected(Quantity roundLot)
    {
        long shares = 0;
        for (var level = Lit.Best; level is not null; level = level.Worse)
        {
            if ((shares += level.DisplayedShares) >= roundLot.Shares)
                return new QuoteSide(level.Price, (int)Math.Min(shares, int.MaxValue));
        }

        return default;
    }

    private bool IsReached(Ladder ladder, Price working) => ladder.Best is { } best && !side.IsBetter(working, best.Price);

    private void Display(Order order, Quantity change)
    {
        displayTouched = true;
        Lit.Display(order, change);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(Order order)
    {
        order.Class = order.Classify();
        order.Status = OrderStatus.Resting;
        if (order.IsLit)
        {
            Lit.Add(order);
            Display(order, order.Showing);
        }
        else if (order.Ranked.Exists)
        {
            HiddenQueueOf(order).Add(order);
        }
        else
        {
            order.Status = OrderStatus.Suspended;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dequeue(Order order)
    {
        if (order.IsLit)
        {
            Display(order, -order.Showing.Shares);
            Lit.Remove(order);
        }
        else if (order.Ranked.Exists)
        {
            HiddenQueueOf(order).Remove(order);
        }
    }

    private void Watch(Order order)
    {
        if (order.IsRegular)
            return;
        Irregular++;
        AnchoredOrdersOf(order)?.Add(order);
        if (order.Terms.Has(Instructions.SuperAggressive) && order.IsAtHome)
            (SuperAggressive ??= new SuperAggressiveOrders(side)).Add(order);
    }

    private void Unwatch(Order order)
    {
        if (order.IsRegular)
            return;
        Irregular--;
        AnchoredOrdersOf(order)?.Remove(order);
        if (order.Terms.Has(Instructions.SuperAggressive) && order.IsAtHome)
            SuperAggressive!.Remove(order);
    }

    private RestingQueue HiddenQueueOf(Order order) => (order.IsRpi, HasMinimum: order.Terms.Minimum > 0) switch
    {
        (false, false) => Dark,
        (false, true) => WithMinimum,
        (true, false) => Rpi,
        (true, true) => RpiWithMinimum,
    };

    private AnchoredOrders? AnchoredOrdersOf(Order order) =>
        order.IsPeg || !order.Position.Anchor.Exists ? null : order.Position.Displayed.Exists ? AnchoredDisplayed : AnchoredHidden;
}
