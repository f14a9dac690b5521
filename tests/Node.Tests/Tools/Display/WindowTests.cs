using System.Text;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Host.Cli;
using Halftick.Node.Tools.Display;

namespace Halftick.Node.Tests.Tools.Display;

/// <summary>What people read fits their terminal.</summary>
public sealed class WindowTests : IDisposable
{
    private const string Offers = """
        quote NYSE 10.00 x 10.03
        S1: sell 100 @ 10.01 on BYX
        S2: sell 200 @ 10.02 on BZX
        S3: sell 100 @ 10.02 on BZX

        """;

    private static readonly Symbol Abc = Symbol.Parse("ABC");

    private readonly LocalMarketClient market = new();

    [Theory]
    [InlineData("  one two three four five six", "  one two three four|    five six")]
    [InlineData("name  a note that goes on and on", "name  a note that|      goes on and on")]
    [InlineData("  see /a/path/that/is/longer/than/this now", "  see|    /a/path/that/is/longer/than/this|    now")]
    [InlineData("                         far in", "                         far|          in")]
    [InlineData("exactly twenty chars", "exactly twenty chars")]
    public void A_line_is_broken_between_words_and_hangs(string line, string expected) =>
        Assert.Equal(expected, string.Join('|', Wrapping.Lines(line, 20)));

    [Theory]
    [InlineData("run example:filings example:routing example:retail --explain", 80)]
    [InlineData("run example:filings example:routing --explain", 120)]
    [InlineData("run example:filings", 60)]
    [InlineData("examples", 60)]
    public async Task Output_fits_the_window_and_keeps_every_word(string command, int width)
    {
        var (piped, fitted) = (await RunAsync(command, width: 0), await RunAsync(command, width));

        Assert.Contains(piped.Split('\n'), line => line.Length > width);
        Assert.All(fitted.Split('\n'), line => Assert.InRange(line.Length, 0, width));
        Assert.Equal(WordsOf(piped), WordsOf(fitted));
        Assert.Equal(fitted, await RunAsync(command, width: 0, columns: $"{width}"));

        static string[] WordsOf(string text) => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    [Fact]
    public async Task Json_is_never_wrapped() => Assert.All(
        (await RunAsync("run example:filings --explain --json", width: 40)).TrimEnd().Split('\n'), line => Assert.EndsWith("}", line));

    [Theory]
    [InlineData("route=sweep", "children 1 to 3 of B, to buy")]
    [InlineData("route", "children 1 to 3 of B in 3 waves, to buy")]
    public async Task A_sweep_has_a_table_in_place_of_like_sentences(string route, string children)
    {
        var story = await RunAsync("run - --explain", width: 0, input: $"{Offers}B: buy 500 @ 10.03 {route}");

        Assert.Contains($"{children} 100 at 10.01 on BYX, 300 at 10.02 on BZX, 100 at 10.03 on NYSE: each an IOC", story);
        Assert.DoesNotContain("child order bought", story);
        Assert.Contains(
            """
                  B's fills, by venue:
                    venue  shares  price  fee    from
                    BYX       100  10.01  -0.02  S1
                    BZX       300  10.02   0.90  S2, S3
                    NYSE      100  10.03   0.30  its quote
                    total     500  10.02   1.18  (the average price)
                  Each fill is at the price of the resting order or outside quote (BYX 11.13(a)(4); BZX 11.13(a)(4); Halftick rule 1.5).
            """,
            story);
    }

    [Fact]
    public async Task A_sweep_s_table_tells_dark_shares_from_a_quote()
    {
        var story = await RunAsync(
            "run - --explain", width: 0, input: "quote NYSE 10.00 x 10.04\ndark POOL sell 100\nB: buy 200 @ 10.04 route=rout");

        Assert.Contains("POOL      100  10.02  0.30  its dark shares", story);
        Assert.Contains("NYSE      100  10.04  0.30  its quote", story);
    }

    [Fact]
    public async Task A_sweep_keeps_each_sentence_that_says_more_than_its_table()
    {
        var story = await RunAsync(
            "run - --explain",
            width: 0,
            input: $"H: sell 100 @ 10.02 hidden on BZX\nrouting NYSE reject-next=1\n{Offers}B: buy 500 @ 10.03 route=sweep");

        Assert.Contains("S2 traded before H", story);
        Assert.Contains("NYSE rejected child 3", story);
        Assert.DoesNotContain("from S1", story);
    }

    [Fact]
    public async Task Several_books_share_one_ladder()
    {
        await FillBooksAsync(["BZX", "EDGX"], levels: 3);

        Assert.EndsWith(
            """
                   bids |       | offers
              BZX  EDGX | price | BZX  EDGX
                        | 10.03 | 200   200
                        | 10.02 | 100   100
              100   100 | 10.00 |
              200   200 |  9.99 |
              (the books go deeper)

            Nothing displayed on BYX, EDGA.

            """,
            await BookAsync(hidden: false, depth: 2, default));
        Assert.Contains(
            """
              bids | price | offers  venue  order
                   | 10.02 |    100  BZX    BZX-sell-0
                   | 10.02 |    100  EDGX   EDGX-sell-0
               100 | 10.00 |         BZX    BZX-buy-0
               100 | 10.00 |         EDGX   EDGX-buy-0
              (the books go deeper)
            """,
            await BookAsync(hidden: true, depth: 2, default));
    }

    [Theory]
    [InlineData(false, "BZX BYX EDGA EDGX")]
    [InlineData(true, "BZX BYX EDGA EDGX")]
    [InlineData(true, "EDGX")]
    public async Task Deep_books_fit_80_by_24_and_keep_their_best_prices(bool hidden, string venues)
    {
        await FillBooksAsync(venues.Split(' '), levels: 30);

        var lines = (await BookAsync(hidden, depth: 10, new Window(80, 23))).TrimEnd().Split('\n');

        Assert.InRange(lines.Length, 22, 23);
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 80));
        Assert.Contains(lines, line => line.Contains("| 10.00 |"));
        Assert.Contains(lines, line => line.Contains("| 10.02 |"));
    }

    public void Dispose() => market.Dispose();

    private static async Task<string> RunAsync(string command, int width, string input = "", string columns = "")
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var typed = new MemoryStream(Encoding.UTF8.GetBytes(input));
        var terminal = new Terminal(() => typed, output, TextWriter.Null, IsInteractive: false)
        {
            Measure = () => (width, 0),
            Variables = new Dictionary<string, string> { ["COLUMNS"] = columns },
        };
        Assert.Equal(0, await HalftickCommand.RunAsync(command.Split(' '), terminal));
        return output.ToString().ReplaceLineEndings("\n");
    }

    private async Task FillBooksAsync(string[] venues, int levels) => await market.SendAsync(
        Abc,
        new CommandBatch(
        [
            .. from venue in venues
               from side in Enum.GetValues<Side>()
               from level in Enumerable.Range(0, levels)
               select new OrderCommand
               {
                   Id = $"{venue}-{side.Word()}-{level}",
                   Venue = venue,
                   Side = side,
                   Quantity = 100 * (level + 1),
                   Price = side == Side.Buy ? 10.00m - (level / 100m) : 10.02m + (level / 100m),
               },
        ]),
        default);

    private async Task<string> BookAsync(bool hidden, int depth, Window window)
    {
        using var output = new StringWriter();
        await new BookScreen(market, Abc, hidden, depth, json: false) { Room = () => window }.ShowAsync(output, default);
        return output.ToString().ReplaceLineEndings("\n");
    }
}
