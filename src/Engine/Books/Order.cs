namespace Halftick.Engine.Books;

/// <summary>A live order. These are pooled, and only <see cref="MarketState"/> and the book that holds one may change it.</summary>
internal sealed class Order : Pooled
{
    /// <summary>A market order has its collar as its limit.</summary>
    public OrderTerms Terms;
    public Position Position;
    public Quantity Leaves;
    public Quantity Showing;
    public Quantity Filled;
    public Exchange Exchange;
    public OrderStatus Status;
    public PriorityClass Class;

    /// <summary>Rule 3.4's counter.</summary>
    public long Time;

    /// <summary>When it was entered, or last lost its place by a replace.</summary>
    public long Entry;

    /// <summary>Null until it first goes to the router.</summary>
    public RouteProgress? Route;

    /// <summary>The outside venue that has it; null at the four.</summary>
    public OutsideVenue? Outside;

    public Level? Level;
    public Order? Previous;
    public Order? Next;

    public OrderId Id => new(Key);

    public Side Side => Terms.Side;

    public Venue OutsideName => Outside?.Name ?? default;

    public Price Ranked => Position.Ranked;

    public bool IsDone => Status is OrderStatus.Filled or OrderStatus.Cancelled;

    public bool IsOnBook => Status is OrderStatus.Resting or OrderStatus.Suspended;

    public bool IsPeg => Terms.Peg != Peg.None;

    /// <summary>While it is on a book: whether it is displayed, at its ranked price or slid.</summary>
    public bool IsLit => Class.IsDisplayed() || Class == PriorityClass.Slid;

    /// <summary>While it is on a book: whether it is displayed at a price that it will never leave.</summary>
    public bool IsRegular => Class.IsDisplayed() && !Position.Anchor.Exists && !Terms.Has(Instructions.SuperAggressive);

    /// <summary>Rule 10.3: a directed ISO is one only where it is sent, and not when it comes back.</summary>
    public bool IsIso => Terms.Has(Instructions.Iso) && Terms.Route != RouteStrategy.Directed;

    /// <summary>False once it has been posted away.</summary>
    public bool IsAtHome => Exchange == Terms.Exchange && Outside is null;

    public bool IsRpi => Terms.Has(Instructions.Rpi);

    /// <summary>Rule 4.4: the minimum shrinks to the shares left.</summary>
    public Quantity Minimum => Quantity.Min(Terms.Minimum, Leaves);

    public Quantity Reserve => Leaves - Showing;

    /// <summary>Rule 3.2 among orders of one side with the same executable price: ranked price, class, time.</summary>
    public TreeKey QueueKey => KeyIn(Class);

    /// <summary>Rule 12.2: an outside venue has no classes.</summary>
    public TreeKey PriceTimeKey => KeyIn(PriorityClass.Displayed);

    public static int ById(Order left, Order right) => left.Key.CompareTo(right.Key);

    public TreeKey KeyIn(PriorityClass priority) => new(Side.Rank(Ranked), ((long)priority.Rank() << 56) | Time);

    /// <summary>The shares that it displays when it is placed or reloads (rule 5.5).</summary>
    public Quantity FullDisplay => Terms.Show > 0 ? Quantity.Min(Terms.Show, Leaves) : Leaves;

    public LiveOrder ToLiveOrder() => new(Id, Terms, Exchange, Status, Position, Leaves, Showing, Filled) { Outside = OutsideName };

    /// <summary>Rule 3.2's class for its displayed shares, or all of them if it is hidden or slid.</summary>
    public PriorityClass Classify()
    {
        if (Position.IsSlid)
            return PriorityClass.Slid;

        // Retail Priority is the home exchange's program, and does not travel with an order that is posted away.
        if (Position.Displayed.Exists)
            return Terms.Has(Instructions.RetailPriority) && IsAtHome ? PriorityClass.RetailPriority : PriorityClass.Displayed;
        if (IsRpi || !IsPeg)
            return PriorityClass.Hidden;
        return Terms.Peg is Peg.Mid or Peg.MidInside ? PriorityClass.Midpoint : PriorityClass.Pegged;
    }
}

/// <summary>What the market remembers of an order's trips to the router.</summary>
internal sealed class RouteProgress
{
    /// <summary>The hand-off that awaits a decision, or zero.</summary>
    public long Handoff;
    public int Waves;
    public int ChildrenInFlight;

    /// <summary>The owner, or self-trade prevention, has cancelled it while it was away.</summary>
    public CancelCause? DeferredCancel;

    /// <summary>The market closed while it was away.</summary>
    public bool Expired;

    public List<Venue> FailedVenues { get; } = [];

    /// <summary>Those that have had a probe since it last left its book.</summary>
    public List<Venue> ProbedVenues { get; } = [];

    public bool HasFailuresOrCancels => FailedVenues.Count + ProbedVenues.Count > 0 || DeferredCancel is not null || Expired;

    /// <summary>It leaves its book afresh. Only the venues that have failed it are remembered.</summary>
    public void StartAgain()
    {
        Waves = 0;
        ProbedVenues.Clear();
    }
}
