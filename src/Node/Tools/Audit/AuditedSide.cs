namespace Halftick.Node.Tools.Audit;

/// <summary>What, besides its ranked price, decides the price that a resting order trades at and who may take it.</summary>
[Flags]
internal enum RestingKind
{
    Displayed = 0,
    Hidden = 1,
    Minimum = 2,
    Rpi = 4,
}

/// <summary>The bids or the offers of one book. Take an order off before changing it, and add it again afterwards.</summary>
internal sealed class AuditedSide
{
    private readonly Side side;
    private readonly SortedDictionary<Price, SortedSet<Turn>>[] queues;
    private readonly SortedDictionary<Price, long> displayed;

    public AuditedSide(Side side)
    {
        this.side = side;
        var bestFirst = Comparer<Price>.Create((first, second) => Math.Sign(side.Lead(second, first).Units));
        displayed = new(bestFirst);
        queues = [.. Kinds.Select(_ => new SortedDictionary<Price, SortedSet<Turn>>(bestFirst))];
    }

    /// <summary>Every combination of the flags.</summary>
    public static IReadOnlyList<RestingKind> Kinds { get; } = [.. Enumerable.Range(0, 8).Select(flags => (RestingKind)flags)];

    /// <summary>The turns of one kind of order at each ranked price, best first.</summary>
    public SortedDictionary<Price, SortedSet<Turn>> this[RestingKind kind] => queues[(int)kind];

    public static RestingKind KindOf(AuditedOrder order) => (order.Position.Displayed.Exists ? RestingKind.Displayed : RestingKind.Hidden)
        | (order.Terms.Minimum > 0 ? RestingKind.Minimum : 0)
        | (order.IsRpi ? RestingKind.Rpi : 0);

    /// <summary>Rule 1.3: the best price at which the shares displayed there or better come to <paramref name="least"/>.</summary>
    public QuoteSide Quote(Quantity least, AuditedOrder? except = null)
    {
        if (displayed.Count == 0)
            return default;

        long total = 0;
        foreach (var (price, shares) in displayed)
        {
            total += shares - (except?.Position.Displayed == price ? except.Showing.Shares : 0);
            if (total >= least.Shares)
                return new QuoteSide(price, int.CreateSaturating(total));
        }

        return default;
    }

    public long DisplayedAtOrBetter(Price price) =>
        displayed.Count == 0 ? 0 : displayed.TakeWhile(level => !side.IsBetter(price, level.Key)).Sum(level => level.Value);

    /// <summary>Rule 12.2: the first order at an outside venue, where hidden orders do not give way.</summary>
    public AuditedOrder? FirstByPriceAndTime() => queues.Where(queue => queue.Count > 0).Select(queue => queue.First().Value.Min.Order)
        .MinBy(order => (side.Lead(Price.None, order.Position.Ranked).Units, order.Time));

    /// <summary>Rule 3.1b: the best price of a hidden order that has no minimum and is not an RPI order.</summary>
    public Price BestHidden(AuditedOrder except)
    {
        foreach (var (price, turns) in this[RestingKind.Hidden])
        {
            if (turns.Count > 1 || turns.Min.Order != except)
                return price;
        }

        return Price.None;
    }

    public void Add(AuditedOrder order)
    {
        if (!order.Position.Ranked.Exists)
            return;

        var queue = this[KindOf(order)];
        if (!queue.TryGetValue(order.Position.Ranked, out var turns))
            queue[order.Position.Ranked] = turns = [];
        turns.Add(order.NextTurn);
        if (order.LaterTurn is { } reserve)
            turns.Add(reserve);
        Display(order.Position.Displayed, order.Showing.Shares);
    }

    public void Remove(AuditedOrder order)
    {
        if (!order.Position.Ranked.Exists)
            return;

        var queue = this[KindOf(order)];
        var turns = queue[order.Position.Ranked];
        turns.Remove(order.NextTurn);
        if (order.LaterTurn is { } reserve)
            turns.Remove(reserve);
        if (turns.Count == 0)
            queue.Remove(order.Position.Ranked);
        Display(order.Position.Displayed, -order.Showing.Shares);
    }

    private void Display(Price price, int change)
    {
        if (!price.Exists)
            return;
        var shares = displayed.GetValueOrDefault(price) + change;
        if (shares == 0)
            displayed.Remove(price);
        else
            displayed[price] = shares;
    }
}
