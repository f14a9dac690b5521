using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Export;

/// <param name="Name">The field's name in the API's JSON.</param>
/// <param name="Value">A string is text; anything else is a number, a flag or a time.</param>
/// <param name="InTrades">Whether a table of trades alone has it.</param>
internal sealed record Column(string Name, Func<EventView, object?> Value, bool InTrades = false);

/// <summary>The columns of an export, in order. Scripts read these: add new ones at the end.</summary>
internal static class EventColumns
{
    private static readonly Column[] Events =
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

    private static readonly Column Explanation = new("explanation", e => e.Explanation);

    public static IReadOnlyList<Column> Of(ExportContent content, bool explain) =>
        [.. Events.Where(column => column.InTrades || content == ExportContent.Events), .. explain ? [Explanation] : Array.Empty<Column>()];
}
