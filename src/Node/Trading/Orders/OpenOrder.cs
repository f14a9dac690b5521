using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Orders;

/// <summary>
/// What the desk knows of a live order beyond its place on the book, which is the market's to tell. It follows the order's events. It is
/// a struct that points to nothing mutable, so a copy of it is a snapshot.
/// </summary>
internal struct OpenOrder(OrderName name, OrderId id, OrderTerms sent, string? user, long firstEvent) : IOrderRow
{
    private const int TextBytes = 32, FillBytes = 88, LabelsBytes = 40;

    private FillChain? fills;
    private CancelCause? cancelCause;
    private Exchange exchange = sent.Exchange;
    private Venue outside = sent.Outside;
    private Price limit = sent.Limit;
    private Quantity total = sent.Quantity;
    private Quantity filled;
    private long lastEvent;
    private int childrenInFlight;

    public OrderLabels? Labels { readonly get; set; }

    public readonly OrderName Name => name;

    public readonly OrderId Id => id;

    /// <summary>The venue that it was sent to.</summary>
    public readonly Venue Home => sent.Venue;

    public readonly long FirstEvent => firstEvent;

    public readonly bool IsDone => cancelCause is not null || (filled == total && childrenInFlight == 0);

    /// <summary>The memory that it points to.</summary>
    public readonly int Bytes => BytesOf(name.Id) + BytesOf(user) + ((fills?.Count ?? 0) * FillBytes)
        + (Labels is null ? 0 : LabelsBytes + BytesOf(Labels.ClOrdId) + BytesOf(Labels.FirstClOrdId));

    public static OpenOrder Read(ByteReader r)
    {
        var (name, id, labels) = (OrderRecord.ReadName(r), r.OrderId(), OrderLabels.ReadBeforeTerms(r));
        return new(name, id, r.Terms(), r.OptionalText(), r.Long())
        {
            Labels = labels,
            fills = r.List(Fill.Read).Aggregate((FillChain?)null, static (earlier, fill) => new FillChain(fill, earlier)),
            outside = r.Outside(),
            exchange = r.Exchange(),
            limit = r.Price(),
            total = r.Quantity(),
            filled = r.Quantity(),
            lastEvent = r.Long(),
            childrenInFlight = r.Int(),
        };
    }

    public readonly void Write(ByteWriter w) => OrderLabels.WriteBeforeTerms(w.Put(name.Account).Put(name.Id).Put(id), Labels)
        .Put(sent).PutOptional(user).Put(firstEvent)
        .PutList(Fills(), Fill.Write).PutOutside(outside).Put(exchange)
        .Put(limit).Put(total).Put(filled).Put(lastEvent).Put(childrenInFlight);

    public void Follow(JournalEntry entry)
    {
        lastEvent = entry.Number;
        switch (entry.Event)
        {
            case Traded trade:
                filled += trade.Quantity;
                if (fills is not { Count: OrderRecord.MostFills })
                    fills = new FillChain(Fill.Of(entry.Number, trade, asMaker: trade.Maker == id), fills);
                break;
            case OrderCancelled cancelled: cancelCause = cancelled.Cause; break;
            case OrderReplaced replaced:
                (exchange, outside, total, limit) = (replaced.Exchange, replaced.Outside, replaced.Quantity, replaced.Limit);
                Labels = entry.Labels ?? Labels;
                break;
            case OrderDecremented decremented: total -= decremented.Quantity; break;
            case PostedAway posted: (exchange, outside) = (posted.Destination, posted.Outside); break;
            case ChildSent: childrenInFlight++; break;
            case ChildReturned: childrenInFlight--; break;
            case OrderAccepted or CommandRejected or TakeDeclined: break;

            // Where it stands is the market's to tell.
            case OrderPlaced or OrderRepriced or OrderReloaded or RouteRequested or OrderReturned or CancelDeferred: break;
            default: throw new UnknownEventException(entry.Event);
        }
    }

    /// <summary>Whether its count of the shares, which it keeps from the events alone, is the market's.</summary>
    public readonly bool AgreesWith(LiveOrder? live) => live is { } order && order.Filled == filled && order.Leaves == total - filled;

    /// <param name="live">The market's view of the order; null once it is done.</param>
    public readonly OrderRecord ToRecord(LiveOrder? live)
    {
        var terms = sent with { Quantity = total, Limit = limit };
        var status = cancelCause is null ? OrderStatus.Filled : OrderStatus.Cancelled;
        var state = live is { } current
            ? current with { Terms = terms }
            : new LiveOrder(id, terms, exchange, status, default, 0, 0, filled) { Outside = outside };
        return new OrderRecord(name, sent, user, state, cancelCause, Fills(), firstEvent, Math.Max(firstEvent, lastEvent))
        {
            Labels = Labels,
        };
    }

    private static int BytesOf(string? text) => text is null ? 0 : TextBytes + (text.Length * sizeof(char));

    private readonly Fill[] Fills()
    {
        var all = fills is null ? [] : new Fill[fills.Count];
        for (var link = fills; link is not null; link = link.Earlier)
            all[link.Count - 1] = link.Latest;
        return all;
    }

    private sealed class FillChain(Fill latest, FillChain? earlier)
    {
        public Fill Latest => latest;

        public FillChain? Earlier { get; } = earlier;

        public int Count { get; } = (earlier?.Count ?? 0) + 1;
    }
}
