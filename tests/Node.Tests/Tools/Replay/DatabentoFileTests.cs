using System.Text;
using System.Text.RegularExpressions;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tests.Tools.Replay;

public sealed class DatabentoFileTests : IDisposable
{
    // Order 9 is cleared. Order 1 is cut and keeps its place, 2 grows and loses it, and 5 is first seen in a modify. Then a hidden
    // trade, a fill told by a cancel, and one told by a modify.
    internal const string Pretty = """
        ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,channel_id,order_id,flags,ts_in_delta,sequence,symbol
        2025-07-17T13:30:00.000000001Z,2025-07-17T13:30:00.000000000Z,160,2,77,A,B,9.000000000,100,0,9,130,1,1,ABC
        2025-07-17T13:30:01.000000001Z,2025-07-17T13:30:01.000000000Z,160,2,77,R,N,,0,0,0,8,0,0,ABC
        2025-07-17T13:30:02.000000001Z,2025-07-17T13:30:02.000000000Z,160,2,77,A,B,10.000000000,100,0,1,130,1,2,ABC
        2025-07-17T13:30:02.000000001Z,2025-07-17T13:30:02.000000000Z,160,2,77,A,B,10.000000000,100,0,2,130,1,3,ABC
        2025-07-17T13:30:02.000000001Z,2025-07-17T13:30:02.000000000Z,160,2,77,A,B,10.000000000,100,0,3,130,1,4,ABC
        2025-07-17T13:30:02.000000001Z,2025-07-17T13:30:02.000000000Z,160,2,77,A,A,10.050000000,1200,0,18446744073709551614,130,1,5,ABC
        2025-07-17T13:30:03.000000001Z,2025-07-17T13:30:03.000000000Z,160,2,77,M,B,10.000000000,80,0,1,130,1,6,ABC
        2025-07-17T13:30:03.000000001Z,2025-07-17T13:30:03.000000000Z,160,2,77,M,B,10.000000000,200,0,2,130,1,7,ABC
        2025-07-17T13:30:03.000000001Z,2025-07-17T13:30:03.000000000Z,160,2,77,M,B,0.987600000,5,0,5,130,1,8,ABC
        2025-07-17T13:30:03.000000001Z,2025-07-17T13:30:03.000000000Z,160,2,77,C,B,10.000000000,10,0,3,130,1,9,ABC
        2025-07-17T13:30:04.000000001Z,2025-07-17T13:30:04.000000000Z,160,2,77,T,N,10.025000000,7,0,0,130,1,10,ABC
        2025-07-17T13:30:05.000000001Z,2025-07-17T13:30:05.000000000Z,160,2,77,T,A,10.000000000,30,0,0,0,1,11,ABC
        2025-07-17T13:30:05.000000001Z,2025-07-17T13:30:05.000000000Z,160,2,77,F,B,10.000000000,30,0,1,0,1,11,ABC
        2025-07-17T13:30:05.000000001Z,2025-07-17T13:30:05.000000000Z,160,2,77,C,B,10.000000000,30,0,1,130,1,11,ABC
        2025-07-17T13:30:06.000000001Z,2025-07-17T13:30:06.000000000Z,160,2,77,F,A,10.050000000,200,0,18446744073709551614,0,1,12,ABC
        2025-07-17T13:30:06.000000001Z,2025-07-17T13:30:06.000000000Z,160,2,77,M,A,10.050000000,1000,0,18446744073709551614,130,1,12,ABC
        """;

    private const string Short = "ts_event,instrument_id,action,side,price,size,order_id,flags\n";

    private readonly TapeMarket market = new();

    public static TheoryData<string> Exports =>
    [
        Pretty,
        Raw,
        Pretty.Replace(",symbol", "").Replace(",ABC", ""),
        Raw[(Raw.IndexOf('\n') + 1)..],
        Pretty[(Pretty.IndexOf('\n') + 1)..],
        Regex.Replace(Pretty, "T([0-9:.]+)Z", " $1+00:00").Replace("00000000,", ",").Replace("\n", "\n0,").Insert(0, ","),
        "Nasdaq, 17 July\n\n" + Regex.Replace(Pretty, @"\.?0+(?=,[0-9]+,0,[0-9]+,[0-9]+,1,)(?<=\.[0-9]{9})", "")
            .Replace(',', ';').Replace('.', ','),
        Raw.Replace("9223372036854775807", "9.22337E+18").Replace(",10000000000,", ",\"10,000,000,000\","),
    ];

    private static string Raw => Regex.Replace(Regex.Replace(Pretty, @"2025-07-17T13:30:0(.)\.([0-9]+)Z", "175275900$1$2"), @"(,0)?\.", m =>
        m.Groups[1].Success ? "," : "").Replace(",N,,", ",N,9223372036854775807,");

    public void Dispose() => market.Dispose();

    [Theory]
    [MemberData(nameof(Exports))]
    public async Task Every_way_to_export_it_plays_alike(string text)
    {
        var report = await market.PlayAsync(text);

        Assert.Equal(
            ["1 50 10.00", "3 90 10.00", "2 200 10.00", "5 5 0.9876", "18446744073709551614 1000 10.05"], await market.OrdersAsync());
        Assert.Equal(["1 30 10.00", "18446744073709551614 200 10.05"], market.Trades);
        Assert.Equal((16, 2, 2, 0, 0), (report.Messages, report.ExecutionsMatched, report.Skipped, report.Rejected, report.OutOfOrder));
    }

    [Theory]
    // A fill that nothing follows leaves the book alone, and a later cancel is no trade.
    [InlineData("1000,1,A,B,10,100,1,0 2000,1,F,B,10,30,1,0 3000,1,A,B,9,5,2,0 4000,1,C,B,10,30,1,0", "", "1 70 10.00|2 5 9.00")]
    // Two fills before their cancels, one of which takes more than its fill.
    [InlineData("1,1,A,B,10,9,1,0 1,1,A,B,9,9,2,0 2,1,F,B,10,9,1,0 200,1,F,B,9,4,2,0 300,1,C,B,10,9,1,0 400,1,C,B,9,6,2,0",
        "1 9 10.00|2 4 9.00", "2 3 9.00")]
    // A reserve order fills all that it shows, and shows more.
    [InlineData("1,1,A,B,10,100,1,0 2,1,F,B,10,100,1,0 2,1,M,B,10,100,1,0", "1 100 10.00", "1 100 10.00")]
    // A publisher of best prices replaces a whole side.
    [InlineData("1,1,A,B,10,100,0,64 1,1,A,A,11,100,0,192 2,1,A,B,9,50,0,64 3,1,A,A,,0,0,192", "", "1 50 9.00")]
    // Ids that a spreadsheet rounded do no harm while they differ.
    [InlineData("1,1,A,B,10,9,1234567890123450000,0 2,1,C,B,10,9,1234567890123450000,0 3,1,A,B,9,5,1234567890123450000,0",
        "", "1234567890123450000 5 9.00")]
    [InlineData("1,1,A,B,699999.5,1,1,0 1,1,A,A,700000,1,2,0", "", "1 1 699999.50|2 1 700000.00")]
    public async Task The_book_follows_Databentos_rules(string rows, string trades, string book)
    {
        await market.PlayAsync(Short + rows.Replace(' ', '\n'));

        Assert.Equal((trades, book), (string.Join('|', market.Trades), string.Join('|', await market.OrdersAsync())));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public async Task No_encoding_is_taken_for_a_binary_format(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);

        var report = await market.PlayAsync([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes($"Заявки\r\n{Raw}")]);

        Assert.Equal((16, 2), (report.Messages, report.ExecutionsMatched));
    }

    [Fact]
    public async Task Each_symbol_and_publisher_has_its_own_order_ids_and_clears()
    {
        await market.PlayAsync("""
            ts_event,publisher_id,action,side,price,size,order_id,symbol
            1,2,A,B,10,100,1,ABC
            2,2,A,B,20,200,1,BRK B
            3,5,A,B,9,300,1,ABC
            4,2,R,N,,0,0,ABC
            """);

        Assert.Equal(["1 300 9.00"], await market.OrdersAsync());
        Assert.Equal(["1 200 20.00"], await market.OrdersAsync("BRK.B"));
    }

    [Theory]
    [InlineData("77", "", "ARL")]
    [InlineData("77", "--symbol ibm", "IBM")]
    [InlineData("88", "", "77 88")]
    [InlineData("88", "--symbol 88", "88")]
    public async Task Without_a_symbol_column_several_instruments_go_by_their_numbers(string second, string options, string symbols)
    {
        using var folder = new ScratchFolder();
        var path = folder.File("ARL_mbo.csv", $"{Short}1,77,A,B,10,100,1,0\n2,{second},A,B,10,100,2,0");

        var run = await CommandRun.Of(["replay", path, "--json", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal(symbols, string.Join(' ', run.Json.GetProperty("symbols").EnumerateArray()));
    }

    [Theory]
    [InlineData(Short + "1.75276E+18,1,A,B,10,100,1,0", ":2: ts_event '1.75276E+18' has an exponent that hides its last digits")]
    [InlineData(Short + "1,1,A,B,10,100,1.7E+18,0", ":2: order_id '1.7E+18' has an exponent")]
    [InlineData(Short + "1,1,A,B,1.005E+10,100,1,0", ":2: price '1.005E+10' has an exponent")]
    [InlineData(Short + "1,1,A,B,10,9,1234567890123450000,0\n2,1,A,B,9,5,1234567890123450000,0",
        ":3: order_id '1234567890123450000' is that")]
    [InlineData(Short + "30:00.1,1,A,B,10,100,1,0", ":2: ts_event '30:00.1' is not a time")]
    [InlineData(Short + "1,1,A,B,700000,1,1,0", ":2: price '700000' may be in dollars or in billionths")]
    [InlineData(Short + "1,1,A,B,,100,1,0", ":2: the row has the action A and no price")]
    [InlineData(Short + "1,1,X,B,10,100,1,0", ":2: action 'X' must be")]
    [InlineData(Short + "1,1,A,S,10,100,1,0", ":2: side 'S' must be B for a bid")]
    [InlineData("ts_event,action,side,price,size,order_id,symbol\n1,A,B,10,100,1,ABC.", ":2: symbol 'ABC.' is not a ticker")]
    [InlineData("ts_event,action,side,price,size\n1,A,B,10,100", ":1: the header has no column 'order_id'")]
    public async Task Bad_input_is_named(string text, string message) =>
        Assert.StartsWith($"ABC.csv{message}", (await Assert.ThrowsAsync<BadInputException>(() => market.PlayAsync(text))).Message);
}
