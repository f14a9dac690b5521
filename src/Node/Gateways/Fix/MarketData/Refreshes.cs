using System.Globalization;
using Halftick.Node.Trading.MarketData;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>The values of MDUpdateAction (279).</summary>
internal enum EntryAction
{
    New,
    Change,
    Delete,
}

/// <summary>One side of a venue's protected quote, or of the NBBO.</summary>
/// <param name="Venue">None for the NBBO.</param>
internal readonly record struct QuoteEntry(Venue Venue, Side Side, QuoteSide Quote, bool IsHalted)
{
    /// <summary>When it came about, if that was after the request.</summary>
    public Timestamp? Time { get; init; }
}

/// <summary>What one message says of one symbol.</summary>
/// <param name="IsFull">It has every quote, and not only those that have changed.</param>
/// <param name="TradesLeftOut">How many trades before the first of these the client was too slow for.</param>
internal sealed record Refresh(
    bool IsFull, IReadOnlyList<(EntryAction Action, QuoteEntry Entry)> Quotes, IReadOnlyList<Print> Trades, long TradesLeftOut)
{
    public int Count => Quotes.Count + Trades.Count;
}

/// <summary>Writes market data. It uses only FIX 4.2's own tags, in the order that the standard gives them.</summary>
internal static class Refreshes
{
    private const string ExchangeBest = "C", ConsolidatedBest = "D", Inactive = "B";

    private static readonly int[] EntryOrder =
    [
        Tag.MdUpdateAction, Tag.MdEntryType, Tag.Symbol, Tag.SymbolSuffix, Tag.MdEntryPx, Tag.MdEntrySize, Tag.MdEntryDate, Tag.MdEntryTime,
        Tag.MdMkt, Tag.QuoteCondition, Tag.Text,
    ];

    public static Message Reject(string id, MarketDataException refusal) =>
        FixFields.Create(MsgType.MarketDataReject).With(Tag.MdReqId, id).With(Tag.MdReqRejReason, refusal.Cause)
            .With(Tag.Text, refusal.Message);

    public static Message ToMessage(this Refresh refresh, string id, Instrument instrument)
    {
        var message = FixFields.Create(refresh.IsFull ? MsgType.FullRefresh : MsgType.IncrementalRefresh)
            .With(Tag.MdReqId, id).With(Tag.NoMdEntries, 0);
        if (refresh.IsFull)
            message.Naming(instrument);

        foreach (var (action, quote) in refresh.Quotes)
        {
            var entry = Entry(action, MarketDataRequest.TypeOf(quote.Side), quote.Time)
                .With(Tag.MdMkt, quote.Venue.Exists ? VenueCodes.CompIdOf(quote.Venue) : "NBBO")
                .With(Tag.QuoteCondition, (quote.Venue.Exists ? ExchangeBest : ConsolidatedBest) + (quote.IsHalted ? $" {Inactive}" : ""));
            message.AddGroup(action == EntryAction.Delete ? entry : entry.Of(quote.Quote.Price, quote.Quote.Size));
        }

        foreach (var (index, trade) in refresh.Trades.Index())
        {
            message.AddGroup(Entry(EntryAction.New, MarketDataRequest.Trade, trade.Time)
                .Of(trade.Price, trade.Quantity).With(Tag.MdMkt, VenueCodes.CompIdOf(trade.Venue))
                .With(Tag.Text, index == 0 && refresh.TradesLeftOut > 0 ? $"Trades left out before this: {refresh.TradesLeftOut}." : null));
        }

        return message;

        Group Entry(EntryAction action, string type, Timestamp? time)
        {
            var entry = refresh.IsFull
                ? new Group(Tag.NoMdEntries, Tag.MdEntryType, EntryOrder)
                : new Group(Tag.NoMdEntries, Tag.MdUpdateAction, EntryOrder).With(Tag.MdUpdateAction, (int)action).Naming(instrument);
            var utc = time?.ToDateTimeOffset().UtcDateTime;
            return entry.With(Tag.MdEntryType, type)
                .With(Tag.MdEntryDate, utc?.ToString("yyyyMMdd", CultureInfo.InvariantCulture))
                .With(Tag.MdEntryTime, utc?.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture));
        }
    }

    private static T Naming<T>(this T fields, Instrument instrument)
        where T : FieldMap => fields.With(Tag.Symbol, instrument.Root).With(Tag.SymbolSuffix, instrument.Suffix);

    private static Group Of(this Group entry, Price price, Quantity size) =>
        entry.With(Tag.MdEntryPx, price.Dollars).With(Tag.MdEntrySize, size.Shares);
}
