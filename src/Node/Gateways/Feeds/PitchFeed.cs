using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Halftick.Node.Formats.Pitch;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>One subscriber's depth feed of one exchange: the images and updates of any number of symbols, as binary PITCH.</summary>
internal sealed class PitchFeed(Exchange exchange)
{
    private const long MicrosecondsInSecond = 1_000_000;
    private const int OrdersAtOnce = 500;

    private readonly PitchEncoder encode = new();
    private readonly Dictionary<Symbol, Listed> symbols = [];
    private (Listed Listed, IEnumerator<Displayed> Orders)? rest;
    private long clock = -MicrosecondsInSecond;

    public PitchUnits Units { get; } = new();

    public void Open(Timestamp now) => Send(now, () => encode.UnitClear());

    public void Notify(string text) => Units.AddUnsequenced(encode.Notice(text));

    /// <summary>Whether an image has more orders to add. Call <see cref="AddMore"/> until it has not, before any other update.</summary>
    public bool HasMore => rest is not null;

    /// <summary>A symbol's first update is its image.</summary>
    public void Add(Symbol symbol, Update update)
    {
        if (update is Image image)
            Start(symbols[symbol] = new Listed(symbol.ToString()), image);
        else
            Add(symbols[symbol], update);
    }

    public void AddMore()
    {
        var (listed, orders) = rest!.Value;
        for (var count = 0; count < OrdersAtOnce && rest is not null; count++)
        {
            if (orders.MoveNext())
                Units.Add(Addition(listed, orders.Current));
            else
                rest = null;
        }
    }

    private void Start(Listed listed, Image image)
    {
        var (outage, rli) = image.Exchanges[(int)exchange];
        (listed.Halted, listed.Outage) = (image.Halted, outage);
        Units.Add(encode.TradingStatus(listed.Name, !listed.IsTrading));
        if (rli != RetailLiquidity.None)
            Units.Add(encode.RetailPriceImprovement(listed.Name, rli));
        rest = (listed, image.Orders.Where(order => order.Venue == exchange).GetEnumerator());
        AddMore();
    }

    private void Add(Listed listed, Update update)
    {
        switch (update)
        {
            case OrderUpdate change when change.Order.Venue == exchange:
                Send(update.Time, () => Change(listed, change));
                break;
            case HiddenTrade trade when trade.Venue == exchange || trade.Home == exchange:
                SendTrade(listed, update, trade.Price, trade.Quantity, trade.TradeId);
                break;
            case Executed trade when trade.Home == exchange:
                SendTrade(listed, update, trade.Price, trade.Quantity, trade.TradeId);
                break;
            case QuoteTrade trade when trade.Home == exchange:
                SendTrade(listed, update, trade.Price, trade.Quantity, trade.TradeId);
                break;
            case RliSet rli when rli.Exchange == exchange:
                Send(update.Time, () => encode.RetailPriceImprovement(listed.Name, rli.Sides));
                break;
            case HaltSet halt: SetStatus(listed, update.Time, halt.Halted, listed.Outage); break;
            case OutageSet outage when outage.Venue == exchange: SetStatus(listed, update.Time, listed.Halted, outage.Outage); break;

            // Another exchange's, or nothing that PITCH tells.
            case OrderUpdate or HiddenTrade or QuoteTrade or RliSet or OutageSet or Quoted or Closed or ListingSet: break;
            default: throw new UnknownEventException(update);
        }
    }

    private ReadOnlySpan<byte> Change(Listed listed, OrderUpdate update)
    {
        var (order, id) = (update.Order, listed.FirstId + update.Order.Id);
        return update switch
        {
            Added => Addition(listed, order),
            Modified modified => encode.Modify(id, order.Quantity, modified.Price, keepsPriority: false),
            Reduced reduced => encode.Reduce(id, reduced.By),
            Executed fill when fill.Price == order.Price => encode.Executed(id, fill.Quantity, listed.FirstId + fill.TradeId),
            Executed fill =>
                encode.ExecutedAt(id, fill.Quantity, order.Quantity - fill.Quantity, listed.FirstId + fill.TradeId, fill.Price),
            Deleted => encode.Delete(id),
            _ => throw new UnknownEventException(update),
        };
    }

    private ReadOnlySpan<byte> Addition(Listed listed, Displayed order) => order.Marks == default
        ? encode.Add(listed.FirstId + order.Id, order.Side, order.Quantity, listed.Name, order.Price)
        : encode.AddExpanded(
            listed.FirstId + order.Id, order.Side, order.Quantity, listed.Name, order.Price,
            order.Marks.IsRetail ? Mpid.Retail : $"{order.Marks.Firm}", order.Marks.IsRetailPriority);

    private void SendTrade(Listed listed, Update trade, Price price, Quantity quantity, long id) =>
        Send(trade.Time, () => encode.Trade(0, quantity, listed.Name, price, listed.FirstId + id));

    private void SetStatus(Listed listed, Timestamp time, bool halted, bool outage)
    {
        var wasTrading = listed.IsTrading;
        (listed.Halted, listed.Outage) = (halted, outage);
        if (listed.IsTrading != wasTrading)
            Send(time, () => encode.TradingStatus(listed.Name, !listed.IsTrading));
    }

    // Symbols have a clock each, but a feed's time never goes back.
    private void Send(Timestamp time, Func<ReadOnlySpan<byte>> message)
    {
        if (time.Microseconds / MicrosecondsInSecond > clock / MicrosecondsInSecond)
            Units.Add(encode.Time(EasternTime.SecondsSinceMidnight(time)));
        clock = Math.Max(clock, time.Microseconds);
        encode.Offset = (int)(clock % MicrosecondsInSecond * 1_000);
        Units.Add(message());
    }

    private sealed class Listed(string name)
    {
        // Cboe writes an id as 12 digits in base 36. This leaves room below 36^12 for any symbol's count.
        private const ulong MostFirstId = 4_700_000_000_000_000_000;

        public string Name => name;

        /// <summary>PITCH finds an order by its id alone, so each symbol counts on from a hash of its name.</summary>
        public long FirstId { get; } =
            (long)(BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.ASCII.GetBytes(name))) % MostFirstId);

        public bool Halted { get; set; }

        public bool Outage { get; set; }

        public bool IsTrading => !Halted && !Outage;
    }
}
