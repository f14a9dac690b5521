using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Display;

namespace Halftick.Node.Tests.Tools.Display;

public sealed class BookScreenTests : IDisposable
{
    private static readonly Symbol Abc = Symbol.Parse("ABC");

    private static readonly ApiCommand[] Story =
    [
        Order("Peg", Side.Buy, 100, 10.10m) with { Peg = Peg.Mid, Venue = "BZX" },
        new OutageCommand("BZX"),
        new QuoteCommand("NYSE", 9.99m, 10.05m, 1500),
        Order("Reserve", Side.Buy, 1000, 10.00m) with { Show = 200 },
        Order("Odd", Side.Buy, 30, 10.00m),
        Order("Low", Side.Buy, 100, 9.98m),
        Order("Rpi", Side.Buy, 100, 10.001m) with { Rpi = true },
        Order("Mid", Side.Sell, 100, 10.00m) with { Peg = Peg.Mid },
    ];

    private readonly LocalMarketClient market = new();

    [Fact]
    public async Task The_public_book_shows_displayed_shares_alone() => Assert.Equal(
        """
        ABC  NBBO 230 @ 10.00 x 100 @ 10.05
          EDGX    230 @ 10.00 x     -
          NYSE  1,500 @ 9.99  x 100 @ 10.05

        BZX  in an outage

        EDGX  retail liquidity: buy
          bids | price | offers
           230 | 10.00 |
           100 |  9.98 |

        Nothing displayed on BYX, EDGA.

        """,
        await Show(hidden: false, depth: 10),
        ignoreLineEndingDifferences: true);

    [Fact]
    public async Task With_hidden_orders_each_has_a_row_in_queue_order() => Assert.EndsWith(
        """
        BZX  in an outage
          suspended: Peg buy 100 peg=mid

        EDGX  retail liquidity: buy
                                 bids | price  | offers
                                      | 10.025 |    100  Mid  hidden peg=mid
           hidden rpi      Rpi    100 | 10.001 |
          showing 200  Reserve  1,000 | 10.00  |
                           Odd     30 | 10.00  |
          (the book goes deeper)

        No orders on BYX, EDGA.

        """,
        (await Show(hidden: true, depth: 3)).ReplaceLineEndings("\n"),
        StringComparison.Ordinal);

    [Fact]
    public async Task Json_is_one_object_with_the_views_of_the_api()
    {
        var picture = JsonElement.Parse(await Show(hidden: false, depth: 1, json: true));

        Assert.Equal("10.00", picture.GetProperty("nbbo").GetProperty("bid").GetRawText());
        Assert.Equal("""[{"price":10.00,"quantity":230}]""", picture.GetProperty("books")[3].GetProperty("bids").GetRawText());
    }

    [Fact]
    public async Task An_unknown_symbol_is_bad_input() => await Assert.ThrowsAsync<BadInputException>(
        () => new BookScreen(market, Abc, hidden: false, depth: 1, json: false).ShowAsync(TextWriter.Null, default));

    [Fact]
    public async Task Watching_waits_for_the_symbol_and_prints_each_change()
    {
        // Each frame causes the next change, on the watcher's own thread, since the market in this process is not thread-safe.
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        Queue<ApiCommand> changes = new([new QuoteCommand("NYSE", 10.00m), new HaltCommand()]);
        List<string> headlines = [];
        using var output = new FrameWriter(frame =>
        {
            headlines.Add(frame.Split(Environment.NewLine)[0]);
            if (changes.TryDequeue(out var change))
                Assert.True(market.SendAsync(Abc, new CommandBatch([change]), default).AsTask().IsCompletedSuccessfully);
            else
                stop.Cancel();
        });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => new BookScreen(market, Abc, hidden: false, depth: 1, json: false).WatchAsync(output, output, stop.Token));

        Assert.Equal(
            ["Waiting for the first command in ABC.", "ABC  NBBO 100 @ 10.00 x -", "ABC  NBBO 100 @ 10.00 x -  halted"],
            headlines);
    }

    public void Dispose() => market.Dispose();

    private static OrderCommand Order(string id, Side side, long quantity, decimal price) =>
        new() { Id = id, Side = side, Quantity = quantity, Price = price };

    private async Task<string> Show(bool hidden, int depth, bool json = false)
    {
        await market.SendAsync(Abc, new CommandBatch(Story), default);
        using var output = new StringWriter();
        await new BookScreen(market, Abc, hidden, depth, json).ShowAsync(output, default);
        return output.ToString();
    }

    private sealed class FrameWriter(Action<string> written) : StringWriter
    {
        public override void WriteLine(string? value) => written(value!);
    }
}
