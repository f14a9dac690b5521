using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tools.Flow;
using QuickFix;

namespace Halftick.Node.Tools.Chaos;

/// <summary>
/// One FIX session that trades in every symbol of a run, at the HTTP traders' prices, and goes on sending while disconnected.
/// </summary>
internal sealed class FixTrader : IDisposable
{
    public const string SenderCompId = "CLIENT4";

    private const int MostUnanswered = 200, MostWorking = 50, HeartbeatSeconds = 2;

    private readonly FixClient client;
    private readonly Dice dice;
    private readonly string run;
    private readonly List<(string ClOrdId, decimal Price)> working = [];
    private long requests;

    public FixTrader(Exchange exchange, IReadOnlyList<HostPort> nodes, string run, ulong seed)
    {
        (this.run, dice, Session) = (run, new Dice(seed), new SessionName(SenderCompId, exchange));
        History = new FixHistory(Session);

        // Each starts at another node, so that every node has a connection and a session to lose.
        var first = (int)exchange % nodes.Count;
        client = new FixClient(Session, [.. nodes.Skip(first), .. nodes.Take(first)], History.Heard, HeartbeatSeconds);
    }

    public SessionName Session { get; }

    public FixHistory History { get; }

    public int Logons => client.Logons;

    public async Task TradeAsync(IReadOnlyList<History> symbols, RunClock clock, double perSecond, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(Math.Clamp(1 / perSecond, 0.005, 0.1)));
        for (var due = clock.Now; !stop.IsCancellationRequested; await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            for (due = Math.Max(due, clock.Now - 0.2); due <= clock.Now && History.Unanswered < MostUnanswered; due += 1 / perSecond)
            {
                var (symbol, id) = (dice.OneOf(symbols), $"{run}-{++requests}");
                if (symbol.LatestPrice is not { } price)
                    continue;
                History.Asked(id);
                client.Send(Next(id, symbol.Symbol, price));
            }
        }
    }

    public void Dispose() => client.Dispose();

    private Message Next(string id, Symbol symbol, decimal price)
    {
        var choice = dice.Below(100);
        if (working.Count == 0 || (choice >= 35 && working.Count < MostWorking))
            return Order(id, symbol, price + (dice.Between(-3, 3) * 0.01m));

        var index = working.Count < MostWorking ? dice.Below(working.Count) : 0;
        var (original, limit) = working[index];
        working.RemoveAt(index);
        if (choice >= 15)
            return FixClient.Request(MsgType.Cancel, id).With(Tag.OrigClOrdId, original);

        working.Add((id, limit += dice.Between(-1, 1) * 0.01m));
        return FixClient.Request(MsgType.Replace, id).With(Tag.OrigClOrdId, original).With(Tag.OrderQty, Shares()).With(Tag.Price, limit);
    }

    // Unless it is a peg it is routable, as an order is that does not say.
    private Message Order(string id, Symbol symbol, decimal price)
    {
        var isIoc = dice.Below(4) == 0;
        if (!isIoc)
            working.Add((id, price));
        return FixClient.Request(MsgType.NewOrder, id)
            .With(Tag.Symbol, $"{symbol}").With(Tag.Side, dice.OneOf("1", "2")).With(Tag.OrderQty, Shares()).With(Tag.OrdType, "2")
            .With(Tag.Price, price).With(Tag.TimeInForce, isIoc ? "3" : "0").With(Tag.ExecInst, dice.Below(8) == 0 ? "M" : null);
    }

    private int Shares() => 100 * dice.Between(1, 5);
}
