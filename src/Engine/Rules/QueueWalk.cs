using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>A resting order's turn in the queue. A reserve order has two: one for its displayed shares, and one for the rest.</summary>
internal readonly record struct Turn(Order Order, PriorityClass Class, Executable Executable)
{
    public Price Price => Executable.Price;

    public bool IsReserve => Class.IsReserve();

    public Quantity Shares => IsReserve ? Order.Reserve : Class.IsDisplayed() ? Order.Showing : Order.Leaves;
}

/// <summary>
/// Rule 3.2: one side's orders by executable price, ranked price, class and time. Each of the side's queues is already in that order,
/// apart from the orders at its head that a displayed order locks, so the walk is a merge of at most two runs from each. The book must
/// not change during a walk.
/// </summary>
internal sealed class QueueWalk
{
    private const int MostRuns = 10;

    private readonly Run[] runs = new Run[MostRuns];
    private ExecutablePrices prices;
    private int count;
    private int current;

    /// <summary>Rule 3.1c: the best order that is locked below $1.00, and so is left out of the walk.</summary>
    public Order? Blocked { get; private set; }

    /// <summary>The price that such an order displays, which a taker may not go beyond.</summary>
    public Price Barrier { get; private set; }

    public ExecutablePrices Prices => prices;

    public void Start(BookSide side, in ExecutablePrices executablePrices, bool withRpi)
    {
        (prices, count, current, Blocked, Barrier) = (executablePrices, 0, -1, null, Price.None);
        Include(side.Lit);
        if (side.Irregular == 0)
            return;

        Include(side.Dark);
        Include(side.WithMinimum);
        if (withRpi)
        {
            Include(side.Rpi);
            Include(side.RpiWithMinimum);
        }
    }

    /// <summary>Gives the next turn. Orders whose minimum is more than <paramref name="shares"/> may be left out.</summary>
    public bool TryNext(Quantity shares, out Turn turn)
    {
        if (current >= 0 && !Advance(ref runs[current], shares))
            AbandonRun();

        current = count == 0 ? -1 : 0;
        for (var run = 1; run < count; run++)
        {
            if (Precedes(runs[run].Head, runs[current].Head))
                current = run;
        }

        turn = current < 0 ? default : runs[current].Head;
        return current >= 0;
    }

    /// <summary>Leaves out what follows the last turn in its own queue: orders of the same kind, at the same price or worse.</summary>
    public void AbandonRun()
    {
        runs[current] = runs[--count];
        current = -1;
    }

    private static Order? ReserveFrom(Order? order)
    {
        while (order is { Reserve.Shares: 0 } && order.Class.IsDisplayed())
            order = order.Next;
        return order is not null && order.Class.IsDisplayed() ? order : null;
    }

    private void Include(RestingQueue queue)
    {
        if (queue.First is not { } first)
            return;

        var head = TurnOf(first, first.Class);
        if (head.Price.Exists)
        {
            runs[count++] = new Run { Queue = queue, Head = head };
        }
        else
        {
            Blocked = Blocked?.QueueKey.IsBefore(first.QueueKey) == true ? Blocked : first;
            Barrier = prices.Resting.Best(Barrier, first.Position.Displayed);
        }

        if (head.Executable.IsLocked && queue.FirstBehind(prices.Locking) is { } unlocked)
            runs[count++] = new Run { Queue = queue, Head = TurnOf(unlocked, unlocked.Class) };
    }

    // When the displayed orders of a price are used up, those that have a reserve come round again before the next price.
    private bool Advance(ref Run run, Quantity shares)
    {
        var (order, level) = (run.Head.Order, run.Head.Order.Level!);
        run.ReserveWaits |= run.Head.Class.IsDisplayed() && order.Reserve > 0;

        var reserve = run.Head.IsReserve ? ReserveFrom(order.Next)
            : run.ReserveWaits && order.Next is null ? ReserveFrom(level.First)
            : null;
        if (reserve is not null)
        {
            run.ReserveWaits = false;
            var hasPriority = reserve.Class == PriorityClass.RetailPriority;
            run.Head = TurnOf(reserve, hasPriority ? PriorityClass.RetailPriorityReserve : PriorityClass.Reserve);
            return true;
        }

        var next = run.Head.IsReserve ? run.Queue.FirstBehind(level.Price) : run.Queue.After(order, shares);
        if (next is null || (run.Head.Executable.IsLocked && !prices.Resting.Reaches(next.Ranked, prices.Locking)))
            return false;
        run.Head = TurnOf(next, next.Class);
        return true;
    }

    private Turn TurnOf(Order order, PriorityClass priority) => new(order, priority, prices.Of(order));

    private bool Precedes(in Turn first, in Turn second) => first.Price == second.Price
        ? first.Order.KeyIn(first.Class).IsBefore(second.Order.KeyIn(second.Class))
        : prices.Resting.IsBetter(first.Price, second.Price);

    private struct Run
    {
        public RestingQueue Queue;
        public Turn Head;
        public bool ReserveWaits;
    }
}
