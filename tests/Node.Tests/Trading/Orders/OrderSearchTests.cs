using Halftick.Node.Trading;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Trading.Orders;

public class OrderSearchTests
{
    private const int Window = 300, Page = 7;

    [Fact]
    public void Pages_hold_every_remembered_order_of_a_status_once_before_and_after_a_snapshot()
    {
        var (desk, random) = (new Desk(Window), new Random(1));
        for (var step = 1; step <= 1_500; step++)
        {
            var price = 10 + (random.Next(5) / 100m);
            var caller = random.Next(3) == 0 ? Caller.Default with { Account = Caller.Default.Account + "2" } : Caller.Default;
            desk.Run(Sent(random.Next(2) == 0 ? Buy($"{step}", price: price) : Sell($"{step}", price: price)) with { Caller = caller });
            desk.Run(Sent(new CancelRequest($"{step - random.Next(20)}")));
            if (step % 250 != 0)
                continue;

            desk = step % 500 == 0 ? Desk.From(DeskSnapshot.FromBytes(desk.Capture().ToBytes()), Window) : desk;
            var known = Enumerable.Range(1, step).Reverse().Select(id => desk.Find(Named($"{id}"))).OfType<OrderRecord>().ToList();
            foreach (var statuses in new[] { Statuses.All, Statuses.Of(OrderStatus.Filled), Statuses.Of(OrderStatus.Cancelled) })
            {
                var expected = known.Where(order => statuses.Has(order.State.Status)).Select(order => order.Name.Id).ToList();
                Assert.NotEmpty(expected);
                Assert.Equal(expected, Listed(desk, statuses));
            }
        }
    }

    [Fact]
    public void A_search_stops_among_unwanted_orders_and_the_next_goes_on_from_there()
    {
        var (desk, wanted) = (new Desk(), Statuses.Of(OrderStatus.Suspended, OrderStatus.Cancelled));
        var peg = Buy("peg");
        desk.Run(Sent(Buy("old"), peg with { Terms = peg.Terms with { Peg = Peg.Mid } }));
        for (var id = 0; id <= AccountOrders.MostPassedOver; id++)
            desk.Run(Sent(Buy($"{id}")));
        desk.Run(Sent(Buy("new"), new CancelRequest("new"), new CancelRequest("old")));

        var first = desk.Orders(Caller.Default.Account, wanted, long.MaxValue, Page);

        Assert.Equal("new", Assert.Single(first.Orders).Name.Id);
        Assert.Equal(desk.Find(Named("1"))!.FirstEvent, first.StoppedAt);
        Assert.Equal(["new", "peg", "old"], Listed(desk, wanted));
    }

    private static IEnumerable<string> Listed(Desk desk, Statuses statuses)
    {
        for (var before = long.MaxValue; before > 0;)
        {
            var (orders, stoppedAt) = desk.Orders(Caller.Default.Account, statuses, before, Page);
            before = orders.Count == Page ? orders[^1].FirstEvent : stoppedAt;
            foreach (var order in orders)
                yield return order.Name.Id;
        }
    }
}
