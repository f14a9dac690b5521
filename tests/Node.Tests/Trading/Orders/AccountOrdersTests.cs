using Halftick.Node.Trading;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Trading.Orders;

public class AccountOrdersTests
{
    private const int Million = 1_000_000;

    private readonly HashSet<long> finished = [];
    private readonly AccountOrders orders;
    private long looks;

    public AccountOrdersTests() => orders = new AccountOrders(id =>
    {
        looks++;
        return !finished.Contains(id.Value);
    });

    [Theory]
    [InlineData(long.MaxValue, Million)]
    [InlineData(5_000_000, 499_999)]
    [InlineData(5_000_001, 500_000)]
    public void A_page_of_a_million_orders_looks_at_its_own_alone(long beforeEvent, long newest)
    {
        Add(1, Million);

        Assert.Equal([newest, newest - 1, newest - 2], Page(beforeEvent));
        Assert.InRange(looks, 3, 6);
    }

    [Fact]
    public void Finished_orders_are_stepped_over_only_once()
    {
        Add(1, 10_000);
        for (var id = 9_999; id > 6_000; id--)
            Finish(id);
        Page(long.MaxValue);
        looks = 0;

        Assert.Equal([10_000, 6_000, 5_999], Page(long.MaxValue));
        Assert.InRange(looks, 3, 6);
    }

    [Fact]
    public void Finished_orders_do_not_pile_up_when_nobody_asks()
    {
        Add(1, 1);
        for (var id = 2; id <= 100_000; id++)
        {
            Add(id, id);
            Finish(id);
        }

        Assert.InRange(looks, 1, 200_000);
        looks = 0;
        Assert.Equal([1], Page(long.MaxValue));
        Assert.InRange(looks, 1, 2_050);
    }

    [Fact]
    public void A_desk_pages_through_an_accounts_orders_after_any_cancels_and_a_snapshot()
    {
        var (desk, random, open) = (new Desk(), new Random(1), new List<string>());
        var other = Caller.Default with { Account = "other" };
        for (var step = 1; step <= 6_000; step++)
        {
            open.Add($"{step}");
            desk.Run(Sent(Buy($"{step}")));
            desk.Run(Sent(Buy($"{step}")) with { Caller = other });
            if (random.Next(10) > 0 && open[random.Next(open.Count)] is var id && open.Remove(id))
                desk.Run(Sent(new CancelRequest(id)));
            if (step % 2_000 != 0)
                continue;

            Assert.Equal(open, Listed(desk).Reverse());
            desk = Desk.From(DeskSnapshot.FromBytes(desk.Capture().ToBytes()));
            Assert.Equal(open, Listed(desk).Reverse());
        }

        Assert.Empty(desk.Orders("nobody", Statuses.Open, long.MaxValue, limit: 7).Orders);
    }

    private static IEnumerable<string> Listed(Desk desk)
    {
        for (var before = long.MaxValue; desk.Orders(Caller.Default.Account, Statuses.Open, before, 7).Orders is [.., var last] page;)
        {
            before = last.FirstEvent;
            foreach (var order in page)
                yield return order.Name.Id;
        }
    }

    private void Add(long first, long last)
    {
        for (var id = first; id <= last; id++)
            orders.Add(new OrderId(id), firstEvent: id * 10);
    }

    private void Finish(long id)
    {
        finished.Add(id);
        orders.CountFinished();
    }

    private List<long> Page(long beforeEvent) => orders.Newest(beforeEvent, limit: 3, _ => true, out _).ConvertAll(id => id.Value);
}
