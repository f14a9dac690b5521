using System.Security.Cryptography;
using Halftick.Node.Api;

namespace Halftick.Node.Tools.Replay;

/// <summary>A command that waits to be sent.</summary>
/// <param name="IsTidying">It is no message of the tape, and is sent without knowing whether its order is still there.</param>
/// <param name="Execution">For an execution's IOC, the trade that the tape shows.</param>
internal sealed record TapeCommand(int Line, Symbol Symbol, ApiCommand Command, bool IsTidying = false, TapeTrade? Execution = null);

/// <param name="Maker">The id under which the resting order was sent.</param>
internal sealed record TapeTrade(TapeOrder Order, string Maker, long Shares);

/// <summary>The commands that a replay has still to send, and the names of its orders.</summary>
internal sealed class TapeCommands(Exchange exchange, ReplayReport report)
{
    private readonly string venue = exchange.Name();

    // An id is an idempotency key, so a second replay into one symbol needs ids of its own.
    private readonly string run = RandomNumberGenerator.GetString("abcdefghijklmnopqrstuvwxyz0123456789", 8);
    private readonly Dictionary<ulong, int> uses = [];
    private List<TapeCommand> waiting = [];
    private int line;
    private long place;

    public ReplayReport Report => report;

    public int Count => waiting.Count;

    /// <summary>The commands that follow are for this step.</summary>
    public void Start(ReplayStep step)
    {
        if (place != (step.Ordinal ?? step.Line))
            uses.Clear();
        (line, place) = (step.Line, step.Ordinal ?? step.Line);
    }

    public OrderCommand NewOrder(TapeOrder order)
    {
        // One message can place an order twice: for an execution at another price, and then for what is left.
        var use = uses[order.Number] = uses.GetValueOrDefault(order.Number) + 1;
        return Order($"{run}-{place}-{order.Number}{(use > 1 ? $"-{use}" : "")}", order.Side, order.Open, order.Price);
    }

    /// <summary>Sends an open order again, for the market to reject.</summary>
    public void Repeat(TapeOrder order) => Send(order.Book.Symbol, Order(order.Id!, order.Side, order.Open, order.Price));

    public void Take(Symbol symbol, TapeOrder maker, long shares, long onTape) => waiting.Add(new TapeCommand(
        line,
        symbol,
        Order($"{run}-{place}", maker.Side.Opposite(), shares, maker.Price) with { Ioc = true },
        Execution: new TapeTrade(maker, maker.Id!, onTape)));

    public void Send(Symbol symbol, ApiCommand command, bool isTidying = false) => waiting.Add(new(line, symbol, command, isTidying));

    public void Tidy(Symbol symbol, ApiCommand command) => Send(symbol, command, isTidying: true);

    public List<TapeCommand> TakeAll()
    {
        (var all, waiting) = (waiting, []);
        return all;
    }

    private OrderCommand Order(string id, Side side, long shares, decimal price) =>
        new() { Id = id, Venue = venue, Side = side, Quantity = shares, Price = price };
}
