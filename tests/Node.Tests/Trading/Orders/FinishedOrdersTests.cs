using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Tests.Trading.Orders;

public class FinishedOrdersTests
{
    [Fact]
    public void It_keeps_the_latest_across_many_pages_and_a_capture_is_not_disturbed()
    {
        var orders = new FinishedOrders(most: 3_000);
        for (var number = 1; number <= 10_000; number++)
            orders.Add(Finished($"O{number}", number));
        var captured = orders.Capture();
        Assert.Equal((null, 7_001), (FirstEventOf(orders, "O7000"), FirstEventOf(orders, "O7001")));

        for (var number = 10_001; number <= 20_000; number++)
            orders.Add(Finished($"O{number}", number));

        Assert.Equal(3_000, orders.Count);
        Assert.Equal(
            Enumerable.Range(7_001, 3_000).Select(number => $"O{number}"),
            captured.Select(record => OrderRecord.Read(new ByteReader(record)).Name.Id));
    }

    [Fact]
    public void A_name_used_twice_stays_with_the_later_order_when_the_earlier_is_forgotten()
    {
        var orders = new FinishedOrders(most: 2);
        orders.Add(Finished("A", 1));
        orders.Add(Finished("A", 2));
        orders.Add(Finished("B", 3));

        Assert.Equal(2, FirstEventOf(orders, "A"));
        Assert.Null(orders.Find(new OrderName("other", "A")));
    }

    private static long? FirstEventOf(FinishedOrders orders, string id) => orders.Find(new OrderName("desk", id))?.FirstEvent;

    private static OrderRecord Finished(string id, long firstEvent) =>
        new OpenOrder(new OrderName("desk", id), new OrderId(firstEvent), default, user: null, firstEvent).ToRecord(live: null);
}
