using Halftick.Node.Api;

namespace Halftick.Node.Tools.Replay;

/// <summary>
/// One symbol's book as the tape has it, and the commands that keep our market's the same. The matcher still makes every trade, so that
/// users' orders take part. Whatever would make it choose otherwise than the tape did is first moved out of the way.
/// </summary>
internal sealed class TapeBook(Symbol symbol, TapeCommands commands)
{
    /// <summary>The most orders that are sent to the back of a queue for one execution, which takes two commands each.</summary>
    public const int MostRequeued = 400;

    private readonly TapeLadder bids = new(Side.Buy), offers = new(Side.Sell), bidsAside = new(Side.Buy), offersAside = new(Side.Sell);

    public Symbol Symbol => symbol;

    public IEnumerable<TapeOrder> Orders => [.. bids.Orders, .. offers.Orders, .. bidsAside.Orders, .. offersAside.Orders];

    public void Add(TapeOrder order)
    {
        // The market will refuse it, and an execution of it must not fill its neighbours.
        if (order.Open > Quantity.Largest.Shares || order.Open < 1)
        {
            commands.Send(symbol, commands.NewOrder(order));
            return;
        }

        while (Shown(order.Side.Opposite()).Best is { } other && Reaches(order.Side, order.Price, other.Price))
            SetAside(other);
        var command = commands.NewOrder(order);
        (order.Id, order.Total) = (command.Id, order.Open);
        Shown(order.Side).Add(order);
        commands.Send(symbol, command);
    }

    public void Reduce(TapeOrder order, long shares)
    {
        order.Open -= Math.Min(shares, order.Open);
        if (order.Open == 0)
            Remove(order, isTidying: false);
        else if (order.Id is not null)
            Resize(order, order.Total - shares, isTidying: false);
        else
            PutBack(order);
    }

    /// <summary>Sends an IOC from the other side. It fills this order, unless a user's is ahead.</summary>
    public void Execute(TapeOrder order, long shares, decimal price)
    {
        if (price != order.Price)
        {
            ExecuteAway(order, shares, price);
            return;
        }

        PutBack(order);
        if (order.Id is null || !TryBringToFront(order))
        {
            Reduce(order, shares);
            return;
        }

        var taken = Math.Min(shares, order.Open);
        commands.Take(symbol, order, taken, shares);
        order.Open -= taken;

        // If a user got the fill, the order is still there. The answer would come too late for the rest of the batch.
        if (order.Open == 0)
            Remove(order, isTidying: true);
    }

    /// <summary>Takes off the shares of an execution that went to someone else.</summary>
    public void Forfeit(TapeOrder order, long shares) => Resize(order, order.Total - shares, isTidying: true);

    /// <summary>Puts back the orders that were set aside, if they no longer lock or cross the other side.</summary>
    public void Uncross()
    {
        foreach (var side in (ReadOnlySpan<Side>)[Side.Buy, Side.Sell])
        {
            while (Aside(side).Worst is { } order && !WouldTrade(side, order.Price))
                PutBack(order);
        }
    }

    private static bool Reaches(Side side, decimal price, decimal other) => side == Side.Buy ? price >= other : price <= other;

    private bool WouldTrade(Side side, decimal price) => Shown(side.Opposite()).Best is { } other && Reaches(side, price, other.Price);

    private TapeLadder Shown(Side side) => side == Side.Buy ? bids : offers;

    private TapeLadder Aside(Side side) => side == Side.Buy ? bidsAside : offersAside;

    // Our market trades only at a resting order's price, so the shares rest for a moment at the tape's, where nothing is in the way.
    private void ExecuteAway(TapeOrder order, long shares, decimal price)
    {
        var part = new TapeOrder(this, order.Source, order.Number, order.Side, price, Math.Min(shares, order.Open));
        Reduce(order, shares);
        var isOnTick = decimal.Round(price, price < 1 ? 4 : 2) == price;
        if (!isOnTick || WouldTrade(order.Side, price) || (Shown(order.Side).Best is { } best && !Reaches(order.Side, price, best.Price)))
            return;
        Add(part);
        Execute(part, shares, price);
    }

    private bool TryBringToFront(TapeOrder order)
    {
        var (ladder, queue) = (Shown(order.Side), order.Place!.List!);
        var isFirst = queue.First == order.Place;
        if (!isFirst && queue.Count - 1 > MostRequeued)
            return false;
        while (ladder.Best is { } better && better.Price != order.Price)
            SetAside(better);
        if (isFirst)
            return true;

        // A change of size and back loses an order its place, but not its id or its fills. All go, so that they keep their order.
        queue.Remove(order.Place);
        foreach (var other in queue)
        {
            commands.Tidy(symbol, new ReplaceCommand(other.Id!, other.Total + (other.Total < Quantity.Largest.Shares ? 1 : -1)));
            commands.Tidy(symbol, new ReplaceCommand(other.Id!, other.Total));
        }

        queue.AddFirst(order.Place);
        return true;
    }

    private void Resize(TapeOrder order, long total, bool isTidying)
    {
        order.Total = Math.Max(total, 0);
        commands.Send(symbol, new ReplaceCommand(order.Id!, order.Total), isTidying);
    }

    private void SetAside(TapeOrder order)
    {
        Remove(order, isTidying: true);
        Aside(order.Side).Add(order);
        commands.Report.SetAside++;
    }

    private void PutBack(TapeOrder order)
    {
        if (order is not { Id: null, Place: not null })
            return;
        Aside(order.Side).Remove(order);
        Add(order);
    }

    private void Remove(TapeOrder order, bool isTidying)
    {
        if (order.Place is not null)
            (order.Id is null ? Aside(order.Side) : Shown(order.Side)).Remove(order);
        if (order.Id is not null)
            commands.Send(symbol, new CancelCommand(order.Id), isTidying);
        order.Id = null;
    }
}
