using Halftick.Node.Tools.Flow;

namespace Halftick.Node.Tools.Bench;

/// <summary>
/// The standard workload: about 4,000 resting orders around a drifting price, with cancels and IOCs. It uses only integers and SplitMix64,
/// so a seed gives the same messages everywhere. A plain price-time book of its own tells it which orders are live.
/// </summary>
/// <remarks>The order of the random draws is part of the workload: change it, and results can no longer be compared.</remarks>
internal sealed class WorkloadGenerator(ulong seed)
{
    public const int StandardCount = 2_000_000;
    public const ulong StandardSeed = 1;

    private const int TargetResting = 4_000;
    private const int FilledRemembered = 64;
    private const int OddLot = 0;

    private static readonly int[] Sizes = [.. Enumerable.Repeat(100, 11), 200, 200, 200, 300, 500, 1000, OddLot, OddLot, OddLot];

    // Each side's orders as sorted keys, the next to trade last.
    private readonly List<long>[] queues = [[], []];
    private readonly Dictionary<int, WorkloadMessage> resting = [];
    private readonly List<int> restingByAge = [];
    private readonly List<WorkloadMessage> lastFilled = [];
    private readonly Dice dice = new(seed);
    private int midCents = 10_000;
    private int lastId;

    /// <summary>What the messages so far trade in the generator's own book.</summary>
    public TradeTotals Totals { get; private set; }

    public Workload Generate(int count) => new(Enumerable.Range(0, count).Select(_ => Next()));

    /// <summary>Cancels for the orders that the messages so far leave on the book.</summary>
    public IEnumerable<WorkloadMessage> Clearance() =>
        restingByAge.Select(id => resting[id] with { Operation = Operation.Cancel, Shares = 0 });

    private WorkloadMessage Next()
    {
        if (Draw(5_000) == 0)
            midCents = Math.Max(1_000, midCents + (2 * Draw(2)) - 1);

        // Of 10,000 messages, 800 are IOCs. Cancels grow likelier as the book grows, which holds it near its target.
        const int Iocs = 800;
        var kind = Draw(10_000);
        var cancels = Math.Max(0, 4_400 + (2 * (resting.Count - TargetResting)));
        return kind >= Iocs && kind < Iocs + cancels && resting.Count > 0
            ? NextCancel() with { Operation = Operation.Cancel, Shares = 0 }
            : NextOrder(kind < Iocs ? Operation.IocOrder : Operation.DayOrder);
    }

    // One cancel in a hundred comes too late. Most of the others are of young orders.
    private WorkloadMessage NextCancel()
    {
        if (lastFilled.Count > 0 && Draw(100) == 0)
        {
            var filled = lastFilled[^1];
            lastFilled.RemoveAt(lastFilled.Count - 1);
            return filled;
        }

        var count = restingByAge.Count;
        var order = resting[restingByAge[Draw(100) < 70 ? count - 1 - Draw(Math.Min(count, 200)) : Draw(count)]];
        Remove(order);
        return order;
    }

    private WorkloadMessage NextOrder(Operation operation)
    {
        var side = Draw(2) == 0 ? Side.Buy : Side.Sell;
        var size = Sizes[Draw(Sizes.Length)];
        var shares = size == OddLot ? 1 + Draw(99) : size;

        // One IOC in four reaches the far touch, and the rest probe inside it. Day orders crowd near the middle.
        var cents = operation == Operation.IocOrder
            ? (Best(side.Opposite())?.Cents ?? midCents) + (Sign(side) * (Draw(100) < 25 ? Draw(3) : -1))
            : midCents - (Sign(side) * (1 + Draw(Draw(100) switch { < 40 => 3, < 75 => 10, < 95 => 50, _ => 200 })));

        var order = new WorkloadMessage(operation, side, ++lastId, cents, shares);
        if (Match(order) is > 0 and var left && operation == Operation.DayOrder)
        {
            var queue = queues[(int)side];
            queue.Insert(~queue.BinarySearch(Key(order)), Key(order));
            resting.Add(order.Id, order with { Shares = left });
            restingByAge.Add(order.Id);
        }

        return order;
    }

    private int Match(WorkloadMessage taker)
    {
        var left = taker.Shares;
        while (left > 0 && Best(taker.Side.Opposite()) is { } maker && Sign(taker.Side) * (taker.Cents - maker.Cents) >= 0)
        {
            var shares = Math.Min(left, maker.Shares);
            left -= shares;
            Totals = Totals.With(maker.Cents, shares);
            resting[maker.Id] = maker with { Shares = maker.Shares - shares };
            if (shares < maker.Shares)
                break;
            Remove(maker);
            lastFilled.Add(maker);
            if (lastFilled.Count > FilledRemembered)
                lastFilled.RemoveAt(0);
        }

        return left;
    }

    private void Remove(WorkloadMessage order)
    {
        var queue = queues[(int)order.Side];
        queue.RemoveAt(queue.BinarySearch(Key(order)));
        restingByAge.RemoveAt(restingByAge.BinarySearch(order.Id));
        resting.Remove(order.Id);
    }

    private WorkloadMessage? Best(Side side) => queues[(int)side] is [.., var key] ? resting[int.MaxValue - (int)key] : null;

    // Higher for a better price, and then for an older order.
    private static long Key(WorkloadMessage order) => ((long)(Sign(order.Side) * order.Cents) << 32) + (int.MaxValue - order.Id);

    private static int Sign(Side side) => side == Side.Buy ? 1 : -1;

    private int Draw(int below) => dice.Below(below);
}
