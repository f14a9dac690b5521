using System.Globalization;
using Halftick.Node.Api;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// The reports that a session has stored, as the API and the export show them. They are the only trace of a request that the session
/// refused, since that never reached a symbol.
/// </summary>
internal static class SentReports
{
    /// <summary>Whether it may be about a ClOrdID. This is quick, and spares parsing the rest.</summary>
    public static bool MayName(this Sent sent, string clOrdId) =>
        sent.Refuses == clOrdId || sent.Text.Contains($"1={clOrdId}\x01", StringComparison.Ordinal);

    /// <exception cref="InvalidDataException">Its text is not a FIX message.</exception>
    public static FixReportView ToView(this Sent sent, SessionName session)
    {
        var message = WireMessage.Parse(sent.Text) ?? throw new InvalidDataException($"its message {sent.Number} is garbled");
        var isFill = message.Find(Tag.LastShares) is not (null or "0");
        return new FixReportView
        {
            Session = $"{session}",
            MsgSeqNum = sent.Number,
            Time = new DateTimeOffset(FixFields.TimeIn(message.Find(Tag.SendingTime) ?? "") ?? DateTime.UnixEpoch, TimeSpan.Zero),
            Report = KindOf(message),
            ClOrdId = message.Find(Tag.ClOrdId) ?? sent.Refuses,
            OrigClOrdId = Named(Tag.OrigClOrdId),
            Order = Named(Tag.OrderId),
            ExecId = message.Find(Tag.ExecId),
            Symbol = message.Find(Tag.SymbolSuffix) is { } suffix ? $"{message.Find(Tag.Symbol)}.{suffix}" : message.Find(Tag.Symbol),
            Side = message.Find(Tag.Side) switch { "1" => Side.Buy, "2" or "5" or "6" => Side.Sell, _ => null },
            Quantity = (int?)Number(Tag.OrderQty),
            Price = Number(Tag.Price),
            FillQuantity = isFill ? (int?)Number(Tag.LastShares) : null,
            FillPrice = isFill ? Number(Tag.LastPx) : null,
            Filled = (int?)Number(Tag.CumQty),
            Leaves = (int?)Number(Tag.LeavesQty),
            Text = message.Find(Tag.Text),
            Message = sent.Text.Replace('\x01', '|'),
        };

        string? Named(int tag) => message.Find(tag) is not Reports.NoOrder and var name ? name : null;

        decimal? Number(int tag) => decimal.TryParse(message.Find(tag), CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    private static FixReportKind KindOf(WireMessage message) => (message.Type, message.Find(Tag.ExecType)) switch
    {
        (MsgType.News, _) => FixReportKind.News,
        (not MsgType.ExecutionReport, _) => FixReportKind.Rejected,
        _ when message.Find(Tag.ExecTransType) != "0" => FixReportKind.Status,
        (_, Status.New) => FixReportKind.Accepted,
        (_, Status.PartlyFilled or Status.Filled) => FixReportKind.Fill,
        (_, Status.Replaced) => FixReportKind.Replaced,
        (_, Status.Restated) => FixReportKind.Restated,
        (_, Status.PendingCancel) => FixReportKind.PendingCancel,
        (_, Status.Cancelled or Status.MassCancelled) => FixReportKind.Cancelled,
        (_, Status.Rejected) => FixReportKind.Rejected,
        var (_, other) => throw new InvalidDataException($"it holds a report with the ExecType {other}, which this release does not know"),
    };
}
