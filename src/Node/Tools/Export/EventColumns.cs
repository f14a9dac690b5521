using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Export;

/// <summary>The columns of an export, in order. Scripts read these: add new ones at the end.</summary>
internal static class EventColumns
{
    private static readonly Column<EventView>[] Events =
    [
        new("symbol", e => e.Symbol, InTrades: true),
        new("number", e => e.Number, InTrades: true),
        new("commandNumber", e => e.CommandNumber, InTrades: true),
        new("time", e => e.Time, InTrades: true),
        new("event", e => e.Event.Word()),
        new("venue", e => e.Venue, InTrades: true),
        new("side", e => e.Side?.Word(), InTrades: true),
        new("quantity", e => e.Quantity, InTrades: true),
        new("price", e => e.Price, InTrades: true),
        new("order", e => e.Order),
        new("taker", e => e.Taker, InTrades: true),
        new("maker", e => e.Maker, InTrades: true),
        new("account", e => e.Account, InTrades: true),
        new("makerAccount", e => e.MakerAccount, InTrades: true),
        new("ranked", e => e.Ranked),
        new("displayed", e => e.Displayed),
        new("showing", e => e.Showing),
        new("leaves", e => e.Leaves),
        new("reason", e => e.Reason),
        new("cause", e => e.Cause, InTrades: true),
        new("reference", e => e.Reference, InTrades: true),
        new("takerFee", e => e.TakerFee, InTrades: true),
        new("makerFee", e => e.MakerFee, InTrades: true),
        new("bid", e => e.Bid, InTrades: true),
        new("bidSize", e => e.BidSize),
        new("offer", e => e.Offer, InTrades: true),
        new("offerSize", e => e.OfferSize),
        new("exemption", e => e.Exemption?.Word(), InTrades: true),
        new("rpi", e => e.Rpi, InTrades: true),
        new("child", e => e.Child),
        new("retail", e => e.Retail),
        new("rli", e => e.Rli?.Word()),
        new("terms", e => e.Terms is null ? null : JsonSerializer.Serialize(e.Terms, ApiJson.Default.ApiCommand)),
        new("detail", e => e.Detail),
        new("filled", e => e.Filled),
        new("unfilled", e => e.Unfilled),
    ];

    private static readonly Column<EventView> Explanation = new("explanation", e => e.Explanation, InTrades: true);

    // These follow the explanation, which keeps its place for scripts that count columns.
    private static readonly Column<EventView>[] Later =
    [
        new("session", e => e.Session, InTrades: true),
        new("clOrdId", e => e.ClOrdId, InTrades: true),
        new("firstClOrdId", e => e.FirstClOrdId, InTrades: true),
        new("makerSession", e => e.MakerSession, InTrades: true),
        new("makerClOrdId", e => e.MakerClOrdId, InTrades: true),
        new("makerFirstClOrdId", e => e.MakerFirstClOrdId, InTrades: true),
        new("show", e => e.Show),
        new("due", e => e.Due),
        new("lands", e => e.Lands),
    ];

    public static IReadOnlyList<Column<EventView>> Of(ExportContent content, bool explain) =>
    [
        .. (explain ? [.. Events, Explanation, .. Later] : (Column<EventView>[])[.. Events, .. Later])
            .Where(column => column.InTrades || content == ExportContent.Events),
    ];
}
