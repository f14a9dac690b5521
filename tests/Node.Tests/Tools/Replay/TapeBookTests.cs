using Halftick.Node.Tests.Gateways.Http;
using Halftick.Node.Tools.Replay;

namespace Halftick.Node.Tests.Tools.Replay;

[Collection(nameof(SharedNode))]
public sealed class TapeBookTests(TestNode node) : IDisposable
{
    private readonly TapeMarket market = new();

    public void Dispose() => market.Dispose();

    [Theory]
    // Executed out of turn, in full and in part.
    [InlineData("1,7,100,100500,-1 1,8,100,100500,-1 4,8,100,100500,-1 3,7,100,100500,-1 1,9,100,100600,1", "8 100 10.05", "9 100 10.06")]
    [InlineData("1,7,999999,100500,-1 1,8,9,100500,-1 1,9,1,100500,-1 4,8,4,100500,-1", "8 4 10.05", "8 5 10.05|7 999999 10.05|9 1 10.05")]
    // Quoted through and traded through, which shows a delete that the file left out.
    [InlineData("1,7,100,100500,-1 1,8,100,100700,-1 1,9,50,100500,1 3,9,50,100500,1", "", "8 100 10.07")]
    [InlineData("1,7,100,100500,-1 1,8,100,100700,-1 4,8,30,100700,-1", "8 30 10.07", "8 70 10.07")]
    // An order that was set aside turns out to be there.
    [InlineData("1,7,100,100500,-1 1,9,50,100600,1 4,7,40,100500,-1", "7 40 10.05", "7 60 10.05")]
    [InlineData("1,7,100,100500,-1 1,9,50,100600,1 3,9,50,100600,1 2,7,10,100500,-1", "", "7 90 10.05")]
    // Executed for more than it has, at another price, at a price that is no tick, and when the market has refused it.
    [InlineData("1,7,100,100500,-1 1,8,100,100500,-1 4,7,150,100500,-1", "7 100 10.05", "8 100 10.05")]
    [InlineData("1,7,100,100500,-1 1,8,100,100500,-1 4,7,30,100400,-1", "7 30 10.04", "7 70 10.05|8 100 10.05")]
    [InlineData("1,7,100,100500,-1 4,7,30,100450,-1", "", "7 70 10.05")]
    [InlineData("1,7,1000000,100500,-1 1,8,100,100500,-1 4,7,30,100500,-1", "", "8 100 10.05")]
    public async Task A_tape_alone_makes_only_its_own_trades(string rows, string trades, string book)
    {
        await market.PlayAsync(Lobster(rows));

        Assert.Equal((trades, book), (string.Join('|', market.Trades), string.Join('|', await market.OrdersAsync())));
    }

    [Theory]
    [InlineData("1,7,100,100500,-1 4,7,100,100500,-1 1,8,100,100500,1", "mine 100 10.05", "8 100 10.05")]
    [InlineData("1,7,100,100500,-1 4,7,60,100500,-1 2,7,10,100500,-1", "mine 60 10.05", "mine 40 10.05|7 30 10.05")]
    [InlineData("1,7,300,100500,-1 4,7,150,100500,-1", "mine 100 10.05|7 50 10.05", "7 150 10.05")]
    [InlineData("1,7,100,100500,-1 1,8,100,100500,-1 4,8,100,100500,-1", "mine 100 10.05", "7 100 10.05")]
    [InlineData("1,7,150,100600,1 2,7,20,100600,1", "mine 100 10.05", "7 30 10.06")]
    public async Task A_users_order_trades_and_what_the_tape_has_finished_is_gone(string rows, string trades, string book)
    {
        await market.RestAsync("mine", Side.Sell, 100, 10.05m);

        var report = await market.PlayAsync(Lobster(rows));

        Assert.Equal((trades, book, 0), (string.Join('|', market.Trades), string.Join('|', await market.OrdersAsync()), report.Rejected));
    }

    [Fact]
    public async Task On_a_node_a_user_takes_the_tapes_fill_and_its_order_goes()
    {
        var symbol = SharedNode.NewSymbol();
        await node.Http.PlaceAsync(symbol, "mine", "sell", "10.05");

        var run = await CommandRun.Of(
            ["replay", "-", "--url", $"{node.Url}", "--symbol", symbol, "--json"],
            Lobster("1,7,100,100500,-1 1,8,100,100500,-1 4,7,100,100500,-1 4,8,30,100500,-1"));

        Assert.Equal([2, 130, 1, 0], run.Numbers("trades", "shares", "executionsMatched", "rejected"));
        Assert.Equal(["70 10.05"], (await node.Http.PlaceAsync(symbol, "rest", "buy", "10.05")).Each("fills", "quantity", "price"));
    }

    [Fact]
    public async Task On_a_node_many_symbols_each_keep_their_order()
    {
        var symbols = Enumerable.Range(0, 20).Select(_ => SharedNode.NewSymbol()).ToList();
        var rows = "A,A,10,100,1 A,A,10,100,2 F,A,10,30,2 C,A,10,30,2".Split(' ')
            .SelectMany(row => symbols.Select(name => $"1,{row},{name}"));

        var run = await CommandRun.Of(
            ["replay", "-", "--url", $"{node.Url}", "--json"],
            string.Join('\n', ["ts_event,action,side,price,size,order_id,symbol", .. rows]));

        Assert.Equal([20, 600, 20, 0], run.Numbers("trades", "shares", "executionsMatched", "rejected"));
    }

    [Fact]
    public async Task An_execution_behind_too_long_a_queue_makes_no_trade()
    {
        const int Last = TapeBook.MostRequeued + 2;
        var adds = string.Join(' ', Enumerable.Range(1, Last).Select(order => $"1,{order},9,100500,-1"));

        var report = await market.PlayAsync(Lobster($"{adds} 4,{Last},9,100500,-1 4,{Last - 1},4,100500,-1"));

        Assert.Equal((2, $"{Last - 1} 4 10.05"), (report.Executions, Assert.Single(market.Trades)));
        Assert.Equal(Last - 1, (await market.OrdersAsync()).Count);
    }

    // The tape may lock, cross and execute in any order. Its last rows delete whatever still crosses.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_random_whole_tape_ends_in_its_own_book_with_its_own_trades(int seed)
    {
        var (random, open) = (new Random(seed), new Dictionary<int, (string Side, int Cents, int Shares)>());
        List<string> rows = ["ts_event,action,side,price,size,order_id"], trades = [];
        for (var number = 1; number < 1_500; number++)
        {
            var isAdd = open.Count < 30 || random.Next(3) == 0;
            var id = isAdd ? number : open.Keys.ElementAt(random.Next(open.Count));
            var side = isAdd ? random.Next(2) == 0 ? "B" : "A" : open[id].Side;
            if (isAdd || random.Next(5) == 0)
            {
                open[id] = (side, (side == "B" ? 996 : 1_000) + random.Next(6), random.Next(1, 300));
                Row(isAdd ? 'A' : 'M', id, open[id].Shares);
                continue;
            }

            var shares = Math.Min(open[id].Shares, random.Next(1, 300));
            if (random.Next(2) == 0)
            {
                Row('F', id, shares);
                trades.Add(TapeMarket.Line(id, shares, open[id].Cents / 100m));
            }

            Cancel(id, shares);
        }

        foreach (var (id, order) in open.Where(each => each.Value is ("B", >= 1_000, _)).ToList())
            Cancel(id, order.Shares);

        var report = await market.PlayAsync(string.Join('\n', rows));

        Assert.Equal(trades, market.Trades);
        Assert.Equal(
            open.Select(each => TapeMarket.Line(each.Key, each.Value.Shares, each.Value.Cents / 100m)).Order(),
            (await market.OrdersAsync()).Order());
        Assert.Equal((0, true), (report.Rejected, report.SetAside > 0));

        void Row(char action, int id, int shares) =>
            rows.Add($"{rows.Count},{action},{open[id].Side},{open[id].Cents}0000000,{shares},{id}");

        void Cancel(int id, int shares)
        {
            Row('C', id, shares);
            open[id] = open[id] with { Shares = open[id].Shares - shares };
            if (open[id].Shares == 0)
                open.Remove(id);
        }
    }

    private static string Lobster(string rows) => string.Join('\n', rows.Split(' ').Select(row => $"34200,{row}"));
}
