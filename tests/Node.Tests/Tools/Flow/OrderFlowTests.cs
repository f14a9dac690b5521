using System.Globalization;
using Halftick.Node.Api;
using Halftick.Node.Tools.Flow;

namespace Halftick.Node.Tests.Tools.Flow;

public class OrderFlowTests
{
    [Fact]
    public void The_dice_give_the_published_sequence_of_SplitMix64()
    {
        var dice = new Dice(0);
        Assert.Equal([0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F], new[] { dice.Bits(), dice.Bits(), dice.Bits() });
    }

    [Fact]
    public void A_seed_decides_the_commands()
    {
        Assert.Equal(Commands(7, 1_000), Commands(7, 1_000));
        Assert.NotEqual(Commands(7, 1_000), Commands(8, 1_000));
    }

    [Theory]
    [InlineData("0.0001", "0.0001", "0.04")]
    [InlineData("0.9999", "0.96", "0.9999")]
    [InlineData("1.00", "1.00", "5.00")]
    [InlineData("48.20", "45.00", "51.00")]
    public void Over_a_long_run_the_prices_stay_near_the_start_and_on_its_side_of_a_dollar(string start, string least, string most)
    {
        var prices = Commands(3, 200_000, Dollars(start)).OfType<OrderCommand>().Select(order => order.Price!.Value).ToHashSet();

        Assert.InRange(prices.Min(), Dollars(least), prices.Max());
        Assert.InRange(prices.Max(), prices.Min(), Dollars(most));
        Assert.True(prices.Count > 40, "The price hardly moved.");
    }

    [Theory]
    [InlineData("48.20")]
    [InlineData("0.425")]
    public async Task Every_order_is_valid_each_kind_trades_on_every_venue_and_the_books_stay_bounded(string price)
    {
        var (symbol, commands) = (Symbol.Parse("ABC"), Commands(1, 8_000, Dollars(price)));
        using var market = new LocalMarketClient();
        var batch = new CommandBatch(commands) { Events = true, WaitForDelays = true };
        var results = (await market.SendAsync(symbol, batch, default)).Results;

        var refused = commands.Zip(results, (sent, result) => (Sent: sent, Result: result)).Where(pair => !pair.Result.Accepted).ToList();
        Assert.All(refused, pair => Assert.True(pair.Sent is CancelCommand or ReplaceCommand, $"{pair}"));
        Assert.All(refused, pair => Assert.True(pair.Result.Reason is RejectReason.TooLate, $"{pair}"));

        var events = results.SelectMany(result => result.Events!).ToList();
        var trades = events.FindAll(view => view.Event == EventKind.Trade);
        var traded = trades.SelectMany(trade => new[] { trade.Taker, trade.Maker }).ToHashSet();
        var orders = commands.OfType<OrderCommand>().Where(order => traded.Contains(order.Id)).ToList();
        Assert.Contains(orders, order => order.Hidden == true);
        Assert.Contains(orders, order => order.Peg is not null);
        Assert.Contains(orders, order => order.Route is not null);
        Assert.Contains(orders, order => order.RetailPriority == true);
        Assert.Equal(Dollars(price) >= 1, orders.Exists(order => order.Rpi == true) && orders.Exists(order => order.Retail == 1));
        Assert.Equal(["BYX", "BZX", "EDGA", "EDGX", "IEX", "NASDAQ", "NYSE"], trades.Select(trade => trade.Venue).Distinct().Order());
        Assert.Contains(events, view => view.Event == EventKind.Replaced);

        Assert.InRange((await market.RestingAsync("ABC")).Count, 1, OrderFlow.MostWorking + 1);
    }

    private static decimal Dollars(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    private static List<ApiCommand> Commands(ulong seed, int count, decimal? price = null)
    {
        var flow = new OrderFlow(seed, price);
        return [.. flow.Opening(), .. Enumerable.Range(0, count).Select(_ => flow.Next())];
    }
}
