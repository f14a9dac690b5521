using System.Text;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Replay;

namespace Halftick.Node.Tests.Tools.Replay;

/// <summary>A market in this process that files are played into, and what they leave in it.</summary>
internal sealed class TapeMarket : IMarketClient
{
    private readonly LocalMarketClient market = new();

    /// <summary>Each is "MAKER SHARES PRICE". A tape's order goes by the tape's number for it.</summary>
    public List<string> Trades { get; } = [];

    public Task<ReplayReport> PlayAsync(string text, string name = "ABC.csv") => PlayAsync(Encoding.UTF8.GetBytes(text), name);

    public async Task<ReplayReport> PlayAsync(byte[] bytes, string name = "ABC.csv")
    {
        using var file = TextFile.From(new MemoryStream(bytes), name);
        var replayer = new Replayer(this, speed: null, TimeProvider.System);
        var steps = ReplayFormat.Steps(file, format: null, new ReplayTarget(Exchange.Edgx, null, IsLive: false), replayer.Report.File);
        await replayer.PlayAsync(steps, () => { }, default);
        return replayer.Report;
    }

    public async Task RestAsync(string id, Side side, int shares, decimal price) =>
        await SendAsync(Symbol.Parse("ABC"), new([new OrderCommand { Id = id, Side = side, Quantity = shares, Price = price }]), default);

    /// <summary>Bids and then offers, in queue order, as "NUMBER SHARES PRICE".</summary>
    public async Task<List<string>> OrdersAsync(string symbol = "ABC") =>
    [
        .. ((await BookAsync(Symbol.Parse(symbol), Exchange.Edgx, hidden: true, depth: 10_000, default))?.Orders ?? [])
            .Select(order => Line(NumberIn(order.Id), order.Leaves, order.Ranked)),
    ];

    public static string Line(object order, long? shares, decimal? price) =>
        FormattableString.Invariant($"{order} {shares} {price:0.00##}");

    public async ValueTask<BatchResult> SendAsync(Symbol symbol, CommandBatch batch, CancellationToken cancellation)
    {
        var answer = await market.SendAsync(symbol, batch, cancellation);
        Trades.AddRange(answer.Results.SelectMany(result => result.Events ?? []).Where(happened => happened.Event == EventKind.Trade)
            .Select(trade => Line(NumberIn(trade.Maker!), trade.Quantity, trade.Price)));
        return answer;
    }

    public ValueTask<OrderView?> OrderAsync(Symbol symbol, string id, CancellationToken cancellation) =>
        market.OrderAsync(symbol, id, cancellation);

    public ValueTask<NbboView?> NbboAsync(Symbol symbol, CancellationToken cancellation) => market.NbboAsync(symbol, cancellation);

    public ValueTask<BookView?> BookAsync(Symbol symbol, Venue exchange, bool hidden, int depth, CancellationToken cancellation) =>
        market.BookAsync(symbol, exchange, hidden, depth, cancellation);

    public void Dispose() => market.Dispose();

    private static string NumberIn(string id) => id.Split('-') is [_, _, var number, ..] ? number : id;
}
