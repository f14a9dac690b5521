using System.Security.Cryptography;
using Halftick.Node.Api;

namespace Halftick.Node.Tools.Replay;

/// <summary>
/// The orders of an order-by-order feed, and the command that plays each of its messages through our matcher. A message about an order
/// that the feed has not added, or has deleted or filled, has no command.
/// </summary>
internal sealed class TapeOrders(Exchange exchange)
{
    private readonly Dictionary<long, Order> orders = [];
    private readonly string venue = exchange.Name();

    // An id is an idempotency key, so a second replay into one symbol needs ids of its own.
    private readonly string run = RandomNumberGenerator.GetString("abcdefghijklmnopqrstuvwxyz0123456789", 8);

    /// <summary>The feed's numbers for its open orders.</summary>
    public ICollection<long> Numbers => orders.Keys;

    public OrderCommand Add(int line, long number, Side side, int shares, Price price)
    {
        // A feed may use the number of a finished order again. That of an open order gets the same id, for the market to reject.
        if (!orders.TryGetValue(number, out var order))
            orders[number] = order = new Order($"{run}-{line}-{number}", side, price, Total: shares, Open: shares);
        return new OrderCommand { Id = order.Id, Venue = venue, Side = side, Quantity = shares, Price = price.Dollars };
    }

    public ApiCommand? Reduce(long number, int shares)
    {
        if (!orders.TryGetValue(number, out var order) || order.Open <= shares)
            return Delete(number);

        // A replace gives the total with the filled shares in it, so it is right however much of the order our book has filled.
        orders[number] = order with { Total = order.Total - shares, Open = order.Open - shares };
        return new ReplaceCommand(order.Id, order.Total - shares);
    }

    public CancelCommand? Delete(long number) => orders.Remove(number, out var order) ? new CancelCommand(order.Id) : null;

    /// <summary>Deletes every order.</summary>
    public List<CancelCommand> Clear()
    {
        List<CancelCommand> cancels = [.. orders.Values.Select(order => new CancelCommand(order.Id))];
        orders.Clear();
        return cancels;
    }

    /// <summary>An IOC from the other side, at the order's own price unless the tape gives one. Our book chooses whom it fills.</summary>
    public (ApiCommand? Taker, TapeTrade? Trade) Execute(int line, long number, int shares, Price? at = null)
    {
        if (!orders.TryGetValue(number, out var order))
            return default;
        var price = at ?? order.Price;
        if (order.Open > shares)
            orders[number] = order with { Open = order.Open - shares };
        else
            orders.Remove(number);
        var taker = new OrderCommand
        {
            Id = $"{run}-{line}",
            Venue = venue,
            Side = order.Side.Opposite(),
            Quantity = shares,
            Price = price.Dollars,
            Ioc = true,
        };
        return (taker, new TapeTrade(order.Id, shares, price.Dollars));
    }

    /// <param name="Total">The shares added, less those cancelled.</param>
    /// <param name="Open">The shares left, as the tape has it.</param>
    private readonly record struct Order(string Id, Side Side, Price Price, int Total, int Open);
}
