namespace Halftick.Node.Trading.Orders;

/// <summary>A set of <see cref="OrderStatus"/>, with a bit for each.</summary>
internal readonly record struct Statuses(long Bits)
{
    public static Statuses Open { get; } = Of(OrderStatus.Resting, OrderStatus.Suspended, OrderStatus.Routing);

    public static Statuses All { get; } = Open.With(Of(OrderStatus.Filled, OrderStatus.Cancelled));

    public static Statuses Of(params OrderStatus[] statuses) => new(statuses.Aggregate(0L, (bits, status) => bits | BitOf(status)));

    public Statuses With(Statuses more) => new(Bits | more.Bits);

    public bool Has(OrderStatus status) => (Bits & BitOf(status)) != 0;

    public bool HasAny(Statuses others) => (Bits & others.Bits) != 0;

    private static long BitOf(OrderStatus status) => 1L << (int)status;
}

/// <summary>Orders, newest first.</summary>
/// <param name="StoppedAt">If the search gave up, the event that accepted the last order that it looked at; otherwise 0.</param>
internal readonly record struct OrderSearch(List<OrderRecord> Orders, long StoppedAt);
