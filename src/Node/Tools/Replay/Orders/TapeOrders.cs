using Halftick.Node.Api;

namespace Halftick.Node.Tools.Replay;

/// <summary>The open orders of an order-by-order file, by their numbers. It hands each message to its order's book.</summary>
internal sealed class TapeOrders(TapeCommands commands)
{
    private readonly Dictionary<Symbol, TapeBook> books = [];
    private readonly Dictionary<int, Dictionary<ulong, TapeOrder>> sources = [];

    /// <summary>False for a message about an order that the file has not added, or has deleted or filled.</summary>
    public bool CanPlay(ReplayStep step) => step.Message switch
    {
        null => false,
        { Action: TapeAction.None or TapeAction.Clear } => true,
        { Action: TapeAction.Add } => step.Symbol != default,
        { Action: TapeAction.Modify, Side: not null } when step.Symbol != default => true,
        { Action: TapeAction.Execute, Shares: 0 } => false,
        var message => OrdersOf(message.Source).ContainsKey(message.Number),
    };

    /// <summary>For a step that <see cref="CanPlay"/> allows.</summary>
    public void Play(ReplayStep step)
    {
        var message = step.Message!;
        var order = OrdersOf(message.Source).GetValueOrDefault(message.Number);
        switch (message.Action)
        {
            case TapeAction.None:
                return;
            case TapeAction.Clear:
                Clear(message, step.Symbol);
                return;
            case TapeAction.Add when order is { Id: not null } && order.Open == message.Shares && IsAlike(order, step):
                commands.Repeat(order);
                return;
            case TapeAction.Modify when order is not null && message.KeepsPlace && message.Shares <= order.Open && IsAlike(order, step):
                if (message.Shares < order.Open)
                    order.Book.Reduce(order, order.Open - message.Shares);
                break;
            case TapeAction.Add or TapeAction.Modify:
                Replace(order, step);
                return;
            case TapeAction.Execute:
                order!.Book.Execute(order, message.Shares, message.Price ?? order.Price);
                if (message.Remaining is not { } remaining || remaining == order.Open)
                    break;
                Replace(order, step with { Message = message with { Shares = remaining, Price = null } });
                return;
            default:
                order!.Book.Reduce(order, message.Action == TapeAction.Delete ? order.Open : message.Shares);
                break;
        }

        if (order.Open == 0)
            OrdersOf(order.Source).Remove(order.Number);
        Settle(order.Book, message);
    }

    /// <summary>Keeps an order to the tape's size when its execution filled others, or nobody.</summary>
    public static void Learn(TapeTrade tape, IEnumerable<EventView> trades)
    {
        var missed = tape.Shares - trades.Where(trade => trade.Maker == tape.Maker).Sum(trade => trade.Quantity ?? 0);
        if (missed > 0 && tape.Order.Id == tape.Maker)
            tape.Order.Book.Forfeit(tape.Order, missed);
    }

    private static bool IsAlike(TapeOrder order, ReplayStep step) => order.Price == (step.Message!.Price ?? order.Price)
        && order.Side == (step.Message.Side ?? order.Side) && (step.Symbol == default || step.Symbol == order.Book.Symbol);

    private static void Settle(TapeBook book, TapeMessage message)
    {
        if (!message.MissesDeletes)
            book.Uncross();
    }

    private Dictionary<ulong, TapeOrder> OrdersOf(int source) => sources.GetValueOrDefault(source) ?? (sources[source] = []);

    // A cancel and a new order, because a replace that the market refused would leave the old one in place.
    private void Replace(TapeOrder? old, ReplayStep step)
    {
        var message = step.Message!;
        if (old is not null)
            Delete(old);
        var book = step.Symbol == default ? old!.Book
            : books.GetValueOrDefault(step.Symbol) ?? (books[step.Symbol] = new TapeBook(step.Symbol, commands));
        if (message.Shares > 0 || message.Action == TapeAction.Add)
        {
            var (side, price) = (message.Side ?? old!.Side, message.Price ?? old!.Price);
            book.Add(OrdersOf(message.Source)[message.Number] = new(book, message.Source, message.Number, side, price, message.Shares));
        }

        Settle(book, message);
    }

    private void Clear(TapeMessage message, Symbol symbol)
    {
        var all = symbol == default ? OrdersOf(message.Source).Values : books.GetValueOrDefault(symbol)?.Orders ?? [];
        var orders = all.Where(order => order.Source == message.Source).ToList();
        orders.ForEach(Delete);
        foreach (var book in orders.Select(order => order.Book).Distinct())
            Settle(book, message);
    }

    private void Delete(TapeOrder order)
    {
        order.Book.Reduce(order, order.Open);
        OrdersOf(order.Source).Remove(order.Number);
    }
}
