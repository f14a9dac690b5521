using System.Globalization;
using System.IO.Compression;
using System.Text;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Replay;

namespace Halftick.Node.Tests.Tools.Replay;

/// <summary>Other people's tapes, each checked against a plain reading that has none of the product's code.</summary>
public sealed class RealTapeTests : IDisposable
{
    private readonly TapeMarket market = new();

    public void Dispose() => market.Dispose();

    [SkippableFact]
    public async Task An_hour_of_AAPL_has_the_tapes_trades_and_ends_in_its_book()
    {
        var path = SharedData.Need("data/AAPL_2012-06-21_34200000_37800000_message_50.csv");

        var report = await market.PlayAsync(File.ReadAllBytes(path));

        var tape = ReadLobster(path);
        Assert.Equal((4_055, 4_055, 0), (report.Executions, report.ExecutionsMatched, report.Rejected));
        Assert.Equal(tape.Trades, market.Trades);
        Assert.Equal(tape.Book("ABC").Order(), (await market.OrdersAsync()).Order());
    }

    [SkippableFact]
    public async Task A_day_of_AMZN_at_one_level_has_only_trades_of_the_tape()
    {
        var path = SharedData.Need("data/AMZN_2012-06-21_34200000_57600000_message_1.csv.gz");

        var report = await market.PlayAsync(File.ReadAllBytes(path), path);

        Assert.Equal(8_974, Rows(path).Count(cells => cells[1] == "4"));
        Assert.Equal(ReadLobster(path).Trades, market.Trades);
        Assert.Equal((5_903, 0), (report.Trades, report.Rejected));
        Assert.Contains("only its best price on each side", Assert.Single(report.Notes));
    }

    [SkippableFact]
    public async Task A_capture_of_BZX_ends_in_the_tapes_books_order_for_order()
    {
        var bytes = File.ReadAllBytes(SharedData.Need("data/BZX_UNIT_1_20140724_1500.pcap"));

        var report = await market.PlayAsync(bytes);

        var tape = ReadCapture(bytes);
        Assert.Equal((42_837, 0, 1, 0), (report.Messages, report.Rejected, report.Capture!.CutFrames, report.Capture.Gaps));
        Assert.Equal(2_076, tape.Orders.Count);
        var unnamed = tape.Orders.Values.Where(order => order.Symbol.Contains('-')).Select(order => order.Symbol).ToList();
        foreach (var symbol in report.Symbols.Union(tape.Orders.Values.Select(order => order.Symbol)).Except(unnamed))
            Assert.Equal(tape.Book(symbol), await market.OrdersAsync(symbol));
        Assert.Contains("were skipped", Assert.Single(report.Notes));

        // Two are at half a cent, where no limit order can rest.
        Assert.Equal(1_324, tape.Trades.Count);
        Assert.Equal(tape.Trades.Where(trade => trade[^3] == '.').Order(), market.Trades.Order());
        Assert.Equal(1_322, report.ExecutionsMatched);
    }

    [SkippableFact]
    public async Task A_day_of_ARL_has_Databentos_own_ten_levels_after_each_change()
    {
        var path = SharedData.Need("data/ARL_mbo.csv.gz");
        var levels = new Queue<string[]>(Rows(SharedData.Need("data/ARL_mbp10.csv.gz")).Skip(1));
        using var file = TextFile.Open(path);
        var commands = new TapeCommands(Exchange.Edgx, new ReplayReport());
        var (orders, arl, agreed) = (new TapeOrders(commands), Symbol.Parse("ARL"), 0);

        var steps = ReplayFormat.Steps(file, format: null, new ReplayTarget(Exchange.Edgx, null, IsLive: false));
        foreach (var (step, row) in steps.Zip(Rows(path).Skip(1)))
        {
            commands.Start(step);
            if (orders.CanPlay(step))
                orders.Play(step);
            await market.SendAsync(arl, new([.. commands.TakeAll().Select(sent => sent.Command)]) { Events = true }, default);

            // The other file has a row for a change within ten levels. For a trade it has one, with the book after the cancel.
            if (!levels.TryPeek(out var next) || next[13] != row[13]
                || (next is [_, _, _, _, _, _, "T", not "N", ..] ? row[5] != "C" : next[6] != row[5] || next[75] != row[10]))
            {
                continue;
            }

            var book = await market.BookAsync(arl, Exchange.Edgx, hidden: false, depth: 10, default);
            Assert.Equal(LevelsIn(next, 14), book?.Bids ?? []);
            Assert.Equal(LevelsIn(levels.Dequeue(), 17), book?.Offers ?? []);
            agreed++;
        }

        Assert.Equal((3_928, 0, 11), (agreed, levels.Count, market.Trades.Count));

        static IEnumerable<LevelView> LevelsIn(string[] cells, int first) =>
            from place in Enumerable.Range(0, 10).Select(level => first + (6 * level))
            where cells[place] != ""
            select new LevelView(Number(cells[place]), (long)Number(cells[place + 1]));
    }

    private static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string[]> Rows(string path)
    {
        using Stream stream = File.OpenRead(path);
        using var reader = new StreamReader(Path.GetExtension(path) == ".gz" ? new GZipStream(stream, CompressionMode.Decompress) : stream);
        while (reader.ReadLine() is { } line)
            yield return line.Split(',');
    }

    private static PlainTape ReadLobster(string path)
    {
        var tape = new PlainTape();
        foreach (var row in Rows(path))
        {
            var (id, shares, price) = ((long)Number(row[2]), (long)Number(row[3]), Number(row[4]) / 10_000);
            if (row[1] == "1")
                tape.Orders[id] = new("ABC", row[5] == "1", price, shares, Time: 0);
            else if (row[1] is "2" or "3" or "4")
                tape.Take(id, row[1] == "3" ? long.MaxValue : shares, isTrade: row[1] == "4");
        }

        return tape;
    }

    // This file is little-endian, has nothing but PITCH in untagged Ethernet, and has each message once and in order.
    private static PlainTape ReadCapture(byte[] file)
    {
        var tape = new PlainTape();
        for (int frame = 24, end; (end = frame + 16 + BitConverter.ToInt32(file, frame + 8)) <= file.Length; frame = end)
        {
            for (int at = frame + 16 + 50, left = file[frame + 16 + 44]; left > 0; left--, at += file[at])
            {
                var (type, start) = (file[at + 1], at);
                var id = type == 0x20 ? 0 : Field(6, 8);
                var known = tape.Orders.GetValueOrDefault(id);
                if (type is 0x21 or 0x2F)
                    tape.Orders[id] = Add(Text(19, type == 0x21 ? 6 : 8), Field(type == 0x21 ? 25 : 27, 8) / 10_000m, Field(15, 4));
                else if (type == 0x22)
                    tape.Orders[id] = Add(Text(17, 6), Field(23, 2) / 100m, Field(15, 2));
                else if (type == 0x28 && known is not null)
                    tape.Orders[id] = Modify(known, keepsPlace: (Field(18, 1) & 2) != 0);
                else if (type is 0x23 or 0x24)
                    tape.Take(id, Field(14, 4), isTrade: true, type == 0x24 ? Field(30, 8) / 10_000m : null);
                else if (type is 0x26 or 0x29)
                    tape.Take(id, type == 0x26 ? Field(14, 2) : long.MaxValue, isTrade: false);

                long Field(int offset, int size) =>
                    Enumerable.Range(0, size).Sum(index => (long)file[start + offset + index] << (8 * index));

                string Text(int offset, int size) => Encoding.ASCII.GetString(file, start + offset, size).Trim();

                PlainOrder Add(string symbol, decimal price, long shares) => new(symbol, file[start + 14] == 'B', price, shares, start);

                PlainOrder Modify(PlainOrder order, bool keepsPlace) =>
                    order with { Shares = Field(14, 2), Price = Field(16, 2) / 100m, Time = keepsPlace ? order.Time : start };
            }
        }

        return tape;
    }

    private sealed record PlainOrder(string Symbol, bool IsBuy, decimal Price, long Shares, int Time);

    private sealed class PlainTape
    {
        public Dictionary<long, PlainOrder> Orders { get; } = [];

        public List<string> Trades { get; } = [];

        public void Take(long id, long shares, bool isTrade, decimal? price = null)
        {
            if (!Orders.Remove(id, out var order))
                return;
            if (isTrade)
                Trades.Add(TapeMarket.Line(id, shares, price ?? order.Price));
            if (shares < order.Shares)
                Orders[id] = order with { Shares = order.Shares - shares };
        }

        public IEnumerable<string> Book(string symbol) =>
            from each in Orders
            let order = each.Value
            where order.Symbol == symbol
            orderby !order.IsBuy, order.IsBuy ? -order.Price : order.Price, order.Time
            select TapeMarket.Line(each.Key, order.Shares, order.Price);
    }
}
