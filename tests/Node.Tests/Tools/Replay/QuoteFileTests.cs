using System.Globalization;
using System.Text;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tests.Gateways.Http;
using Halftick.Node.Tools.Replay;

namespace Halftick.Node.Tests.Tools.Replay;

[Collection(nameof(SharedNode))]
public class QuoteFileTests(TestNode node)
{
    private const string Header = "DT,EX,BID,BIDSIZ,OFR,OFRSIZ,SYMBOL\n";
    private const string Wrds = "DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,SYM_ROOT\n";

    // NYSE and Arca quote, BZX improves on both, Nasdaq crosses them and withdraws under its other letter, and NYSE loses its bid.
    private const string Rows = """
        2018-01-02 09:30:00.125,N,10.00,3,10.06,1,XXX
        2018-01-02 09:30:00.250,P,10.00,2,10.05,4,XXX
        2018-01-02 09:30:01.000,Z,10.02,1,10.03,1,XXX
        2018-01-02 09:30:02.000,T,10.07,1,10.09,1,XXX
        2018-01-02 09:30:03.000,Q,0,0,0,0,XXX
        2018-01-03 04:00:00.000,N,0,0,10.04,2,XXX
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_nbbo_and_a_midpoint_peg_follow_every_row(bool withCboe)
    {
        using var folder = new ScratchFolder();
        Assert.Equal(6, await FollowAsync(folder.File("quotes.csv", Header + Rows), withCboe));
    }

    [SkippableFact]
    public async Task The_nbbo_and_a_midpoint_peg_follow_two_real_days()
    {
        var path = SharedData.Need("data/quotes_2018.csv");

        Assert.Equal(131_401, await FollowAsync(path, withCboe: false));
    }

    [Theory]
    [InlineData(Header + "2018-01-02 13:30:00.125,N,1010.5,3,0,0,BRK.B")]
    [InlineData("2018-01-02T13:30:00.125-05:00,n,1010.5,3,0,0,brk.b")]
    [InlineData("Quotes\n\nSymbol;Ask;Ask size;Bid;Bid size;Venue;Time\nBRK.B;0;0;1.010,50;3;NYSE;02.01.2018 13:30:00,125")]
    [InlineData("DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,QU_COND,SYM_ROOT,SYM_SUFFIX\n20180102,1:30:00.125 PM,N,1010.5,3,0,0,R,BRK,B")]
    [InlineData("Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size\n133000125000000|N|BRK B|1010.5|3|1011|0\nEND|20180102|1")]
    public void A_row_reads_the_same_however_it_is_laid_out(string text)
    {
        using var file = TextFile.From(new MemoryStream(Encoding.UTF8.GetBytes(text)), "quotes.csv");

        var step = Assert.Single(ReplayFormat.Steps(file, format: null, new ReplayTarget(Exchange.Edgx, null, IsLive: false)));

        Assert.Equal(
            (new TimeSpan(0, 13, 30, 0, 125), "BRK.B", new QuoteCommand("NYSE", 1010.5m, BidSize: 300)),
            (step.Time, $"{step.Symbol}", step.Command));
    }

    [Theory]
    [InlineData("2025-11-04", "q.csv", 300)]
    [InlineData("2025-11-03", "q.csv", 300)]
    [InlineData("2025-10-31", "q.csv", 30_000)]
    [InlineData("20251104", "q.csv", 300)]
    [InlineData("04NOV2025", "q.csv", 300)]
    [InlineData("\"Nov 4, 2025\"", "q.csv", 300)]
    [InlineData("13.11.25", "q.csv", 300)]
    [InlineData("1/2/2026", "q.csv", 300)]
    [InlineData("1/2/2018", "q_20251104.csv", 30_000)]
    [InlineData("45965", "q.csv", 300)]
    [InlineData("", "SPLITS_US_ALL_BBO_A_20251104", 300)]
    [InlineData("", "q.csv", 30_000)]
    [InlineData("2025-11-04", "q.csv", 30_000, "lots")]
    [InlineData("11/04/2025", "q.csv", 300, "shares")]
    public void Sizes_are_shares_from_the_day_that_the_feeds_changed(string date, string name, long shares, string? given = null)
    {
        using var file = TextFile.From(new MemoryStream(Encoding.UTF8.GetBytes($"{Wrds}{date},9:30:00.1,N,10.00,300,10.05,100,ABC")), name);
        var target = new ReplayTarget(Exchange.Edgx, null, false) { SizeUnit = given is null ? null : Enum.Parse<SizeUnit>(given, true) };

        Assert.Equal(shares, Assert.Single(ReplayFormat.Steps(file, format: null, target)).Command!.BidSize);
    }

    [Theory]
    [InlineData(Wrds, "2025-11-04", "shares", 0, "Sizes were read as shares for dates from 2025-11-03")]
    [InlineData("", "2025-11-04", "shares", 0, "Sizes were read as shares")]
    [InlineData(Wrds, "2018-01-02", "lots", 1, @"sizes cut +1  to 999,999 shares(?s).*read as round lots of 100")]
    public async Task The_summary_states_the_unit_and_what_was_cut(string header, string date, string unit, int cut, string pattern)
    {
        var text = $"{header}{date},9:30:00.1,N,10.00,12000,10.05,100,ABC";

        var json = (await CommandRun.Of(["replay", "-", "--json"], text)).Json;

        Assert.Equal((unit, cut), (json.GetProperty("sizeUnit").GetString(), json.GetProperty("sizesCut").GetInt32()));
        Assert.Matches(pattern, (await CommandRun.Of(["replay", "-"], text)).Out);
    }

    [Theory]
    [InlineData("2018-01-02", "--speed 1000", ":4: the time goes back 2 s from AAA to BBB, as in a file that is sorted by symbol")]
    [InlineData("2018-01-03", "--speed 1000", ":5: the time goes back 1 s from AAA to BBB")]
    [InlineData("2018-01-02", "--speed 1000 --symbol BBB", null)]
    [InlineData("2018-01-02", "--speed max", null)]
    public async Task A_paced_file_that_is_sorted_by_symbol_gets_one_warning(string lastDate, string options, string? warning)
    {
        using var folder = new ScratchFolder();
        var rows = $"2018-01-02,9:30:00,N,10,1,11,1,AAA\n{lastDate},9:30:02,N,10,1,11,1,AAA\n"
            + (lastDate == "2018-01-02" ? "" : $"{lastDate},9:30:03,N,10,1,11,1,AAA\n");

        var run = await CommandRun.Of(["replay", folder.File("q.csv", Wrds + rows + rows.Replace("AAA", "BBB")), .. options.Split(' ')]);

        Assert.Equal((0, warning is null ? 0 : 1), (run.Status, run.Error.Count('\n')));
        Assert.Contains(warning ?? "", run.Error);
    }

    [Theory]
    [InlineData("11:59:59.5 AM", "12:00:01 PM", 1.5)]
    [InlineData("95959500000000", "100001000000000", 1.5)]
    [InlineData("1514903400", "1514903401500", 1.5)]
    [InlineData("1/2/2018 9:30", "1/2/2018 9:31", 60)]
    [InlineData("Jan 2, 2018 20:00:00", "Jan 3, 2018 04:00:00", 0)]
    public void The_gap_between_two_times_leaves_out_the_night(string first, string second, double seconds)
    {
        var clock = new TapeClock();

        Assert.Equal(-seconds, (clock.Read(first, null) - clock.Read(second, null))?.TotalSeconds);
    }

    [Theory]
    [InlineData(Header + "30:00.1,N,10,1,11,1,X", ":2: time '30:00.1' is not a time")]
    [InlineData(Header + "43102.39583,N,10,1,11,1,X", ":2: time '43102.39583' is not a time")]
    [InlineData(Header + "9:30,N,\"1,000\",1,1001,1,X", ":2: bid '1,000' is ambiguous")]
    [InlineData(Header + "9:30,N,10,1.5,11,1,X", ":2: bid size '1.5' is not a whole number. The column is in round lots")]
    [InlineData(Wrds + "11/04/2025,9:30,N,10,1,11,1,X", ":2: the date '11/04/2025' may be before or after 2025-11-03")]
    [InlineData(Header + "9:30,N Y,10,1,11,1,X", ":2: exchange 'N Y' must be a TAQ letter")]
    [InlineData(Header + "9:30,N,10,1,11,1,<b>X</b>", ":2: symbol '<b>X</b>' is not a ticker")]
    [InlineData(Header + Rows + "\n9:30,N,10,1,11,1", ":8: the row has no symbol")]
    [InlineData("DT,BID,BIDSIZ,OFR,OFRSIZ\n9:30,10,1,11,1", ":1: the header has no column 'exchange'")]
    public async Task Bad_input_is_named(string text, string message)
    {
        var run = await CommandRun.Of(["replay", "-"], text);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.StartsWith($"halftick: standard input{message}", run.Error);
    }

    [Fact]
    public async Task On_a_node_the_quotes_move_a_users_peg_into_a_trade_and_fill_a_routed_order()
    {
        using var folder = new ScratchFolder();
        var symbol = SharedNode.NewSymbol();
        await node.Http.PlaceAsync(symbol, "hidden", "sell", "10.03", ""","hidden":true""");
        await node.Http.PlaceAsync(symbol, "peg", "buy", "11", ""","peg":"mid" """);

        var run = await CommandRun.Of(
            ["replay", folder.File("q.csv", Header + Rows), "--url", $"{node.Url}", "--symbol", symbol, "--speed", "100", "--json"]);

        Assert.Equal([6, 5, 1, 1, 100], run.Numbers("messages", "quotes", "skipped", "trades", "shares"));
        var routed = await node.Http.PlaceAsync(symbol, "routed", "buy", "10.04", ""","route":true""");
        Assert.Equal(["NYSE 10.04"], routed.Each("fills", "venue", "price"));
    }

    // Works out the NBBO from the file's text, with none of the product's code. Gives the number of rows that agreed.
    private static async Task<int> FollowAsync(string path, bool withCboe)
    {
        var symbol = Symbol.Parse("XXX");
        using var market = new LocalMarketClient();
        using var file = TextFile.Open(path);
        var peg = new OrderCommand { Id = "peg", Side = Side.Buy, Quantity = 100, Peg = Peg.Mid };
        await market.SendAsync(symbol, new CommandBatch([peg]), default);
        var steps = ReplayFormat.Steps(file, format: null, new ReplayTarget(Exchange.Edgx, null, false) { WithCboeQuotes = withCboe });
        var (latest, agreed) = (new Dictionary<string, decimal[]>(), 0);
        foreach (var (step, cells) in steps.Zip(File.ReadLines(path).Skip(1).Select(line => line.Split(','))))
        {
            if (step.Command is not null)
                await market.SendAsync(step.Symbol, new CommandBatch([step.Command]), default);
            if (withCboe || !"ZYJK".Contains(cells[1]))
                latest[cells[1].Replace('T', 'Q')] = Array.ConvertAll(cells[2..6], n => decimal.Parse(n, CultureInfo.InvariantCulture));

            var bid = latest.Values.Where(quote => quote[0] > 0).Max(quote => (decimal?)quote[0]);
            var offer = latest.Values.Where(quote => quote[2] > 0).Min(quote => (decimal?)quote[2]);
            var (bidSize, offerSize) = (latest.Values.Sum(q => q[0] == bid ? q[1] : 0), latest.Values.Sum(q => q[2] == offer ? q[3] : 0));
            var (nbbo, ranked) = (await market.NbboAsync(symbol, default), (await market.OrderAsync(symbol, "peg", default))!.Ranked);
            agreed += (bid, bidSize * 100, offer, offerSize * 100, bid <= offer ? (bid + offer) / 2 : null)
                == (nbbo!.Bid, nbbo.BidSize, nbbo.Offer, nbbo.OfferSize, ranked) ? 1 : 0;
        }

        return agreed;
    }
}
