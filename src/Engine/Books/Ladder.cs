namespace Halftick.Engine.Books;

/// <summary>
/// Price levels, linked best to worst. Joining or leaving a level takes constant time; only opening or closing one consults the tree,
/// so the cost does not depend on how far apart the prices are.
/// </summary>
internal sealed class Ladder(Side side) : RestingQueue
{
    private readonly RankTree inOrder = new();
    private Pool<Level> byPrice = new();

    public Level? Best { get; private set; }

    public override Order? First => FirstFrom(Best);

    public override void Add(Order order) => LevelAt(order.Ranked).Append(order);

    public override void Remove(Order order)
    {
        var level = order.Level!;
        level.Unlink(order);
        CloseIfEmpty(level);
    }

    public override Order? FirstBehind(Price price) => FirstFrom(Around(price, inOrder.Near(side.Rank(price))).Worse);

    public override Order? After(Order order, Quantity shares) => order.Next ?? FirstFrom(order.Level!.Worse);

    /// <summary>Changes the shares that a queued order displays.</summary>
    public void Display(Order order, Quantity change)
    {
        if (order.Class != PriorityClass.Slid)
        {
            order.Level!.DisplayedShares += change.Shares;
            return;
        }

        var level = LevelAt(order.Position.Displayed);
        level.DisplayedShares += change.Shares;
        CloseIfEmpty(level);
    }

    private static Order? FirstFrom(Level? level)
    {
        while (level is { First: null })
            level = level.Worse;
        return level?.First;
    }

    // The levels on either side of a price, given one of them. A level at the price itself counts as better.
    private (Level? Better, Level? Worse) Around(Price price, int nearSlot) =>
        byPrice[nearSlot] is not { } near ? default : side.IsBetter(price, near.Price) ? (near.Better, near) : (near, near.Worse);

    private Level LevelAt(Price price) => byPrice.Find(price.Units) ?? Open(price);

    private Level Open(Price price)
    {
        var level = byPrice.Open(price.Units);
        var (better, worse) = Around(price, inOrder.Add(side.Rank(price), level.Slot));
        Join(better, level);
        Join(level, worse);
        return level;
    }

    private void CloseIfEmpty(Level level)
    {
        if (level.IsEmpty)
            Close(level);
    }

    private void Close(Level level)
    {
        Join(level.Better, level.Worse);
        byPrice.Close(level);
        inOrder.Remove(side.Rank(level.Price));
    }

    private void Join(Level? better, Level? worse)
    {
        if (better is null)
            Best = worse;
        else
            better.Worse = worse;
        worse?.Better = better;
    }
}
