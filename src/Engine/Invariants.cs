using System.Diagnostics;
using Halftick.Engine.Books;

namespace Halftick.Engine;

/// <summary>
/// What is always true of a market, asserted in Debug builds. Only the orders that a command touched are looked at, so that a deep book
/// stays quick to test, and nothing here may change the market or its caches.
/// </summary>
internal sealed class Invariants(MarketState market)
{
    private readonly List<Order> touched = [];

    [Conditional("DEBUG")]
    public void BeforeCommand() => touched.Clear();

    /// <param name="isAllowed">One of the <see cref="Preconditions"/>.</param>
    [Conditional("DEBUG")]
    public void BeforeEvent(bool isAllowed, Order order, Order? other = null)
    {
        Require(isAllowed, order, "has an event that does not fit its state");
        touched.Add(order);
        if (other is not null)
            touched.Add(other);
    }

    [Conditional("DEBUG")]
    public void AfterCommand()
    {
        foreach (var order in touched)
        {
            if (!order.IsDone)
                Check(order);
        }

        // 5.2.
        foreach (var book in market.Books)
        {
            if (book.Bids.BestDisplayed() is { Exists: true } bid && Side.Buy.Reaches(bid, book.Offers.BestDisplayed()))
                throw Broken($"{(Venue)book.Exchange} displays a locked or crossed market");
        }
    }

    private static void Check(Order order)
    {
        Require(order.Status != OrderStatus.Incoming, order, "was neither placed, routed nor cancelled");
        Require(order.Leaves >= 1 && order.Leaves + order.Filled == order.Terms.Quantity, order, "has shares that do not add up");
        if (order.Status == OrderStatus.Routing)
        {
            var route = order.Route!;
            Require((route.Handoff != 0) ^ (route.ChildrenInFlight > 0), order, "must await either the router or its children");
        }
        else if (order.Status == OrderStatus.Resting)
        {
            CheckPlace(order);
        }
    }

    private static void CheckPlace(Order order)
    {
        Require(!order.Side.Crosses(order.Ranked, order.Terms.Limit), order, "is ranked beyond its limit");
        Require(!order.IsLit || order.Showing >= 1, order, "is displayed with no shares");

        // The others are in trees, which find their own order.
        if (order is { Level: { } level, IsRpi: false } && (order.IsLit || order.Terms.Minimum == 0))
        {
            var isInTurn = level.Price == order.Ranked && order.Previous?.QueueKey.IsBefore(order.QueueKey) != false
                && (order.Next is null || order.QueueKey.IsBefore(order.Next.QueueKey));
            Require(isInTurn, order, "is out of turn in its queue");
        }
    }

    private static void Require(bool holds, Order order, string otherwise)
    {
        if (!holds)
            throw Broken($"order {order.Id} {otherwise}");
    }

    private static InvalidOperationException Broken(string what) => new($"An invariant is broken: {what}. This is a bug.");
}
