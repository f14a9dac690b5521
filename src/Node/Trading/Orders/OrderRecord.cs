using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Orders;

/// <summary>One of an order's trades.</summary>
/// <param name="Number">The number of the trade's event.</param>
/// <param name="Role">How the order took; null when it was the maker.</param>
internal readonly record struct Fill(long Number, Venue Venue, Quantity Quantity, Price Price, TakerRole? Role, Money Fee)
{
    public static Fill Of(long number, in Traded trade, bool asMaker) =>
        new(number, trade.Venue, trade.Quantity, trade.Price, asMaker ? null : trade.Role, asMaker ? trade.MakerFee : trade.TakerFee);

    public static void Write(ByteWriter w, Fill fill) =>
        w.Put(fill.Number).Put(fill.Venue).Put(fill.Quantity).Put(fill.Price).OptionalMember(fill.Role).Put(fill.Fee);

    public static Fill Read(ByteReader r) =>
        new(r.Long(), r.Venue(), r.Quantity(), r.Price(), r.Bool() ? r.Member<TakerRole>() : null, r.Money());
}

/// <summary>An order, live or finished, as its owner would ask about it.</summary>
/// <param name="Sent">Its terms before any replace.</param>
/// <param name="State">Where it stands, or last stood.</param>
/// <param name="Fills">The first <see cref="MostFills"/> of them. The journal has the rest.</param>
/// <param name="FirstEvent">The number of the event that accepted it.</param>
/// <param name="LastEvent">The number of the latest event about it.</param>
internal sealed record OrderRecord(
    OrderName Name,
    OrderTerms Sent,
    string? User,
    LiveOrder State,
    CancelCause? CancelCause,
    IReadOnlyList<Fill> Fills,
    long FirstEvent,
    long LastEvent)
{
    public const int MostFills = 500;

    public OrderLabels? Labels { get; init; }

    public bool LacksFills => Fills.Count == MostFills && Fills.Sum(fill => fill.Quantity.Shares) < State.Filled.Shares;

    public void Write(ByteWriter w) => OrderLabels.WriteBeforeTerms(w.Put(Name.Account).Put(Name.Id), Labels)
        .Put(Sent).PutOptional(User).Put(State).OptionalMember(CancelCause)
        .PutList(Fills, Fill.Write).Put(FirstEvent).Put(LastEvent);

    public static OrderName ReadName(ByteReader r) => new(string.Intern(r.Text()), r.Text());

    public static OrderRecord Read(ByteReader r)
    {
        var (name, labels) = (ReadName(r), OrderLabels.ReadBeforeTerms(r));
        return new(
            name, r.Terms(), r.OptionalText(), r.LiveOrder(), r.Bool() ? r.Member<CancelCause>() : null,
            r.List(Fill.Read), r.Long(), r.Long())
        {
            Labels = labels,
        };
    }
}
