using Halftick.Node.Api;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>The messages that a session sends about orders.</summary>
internal static class Reports
{
    public const string NoOrder = "NONE";

    /// <summary>Values of BusinessRejectReason (380).</summary>
    public const int OtherCause = 0, UnsupportedType = 3;

    private const string NoSymbol = "[N/A]", NoSide = "7";
    private const int IsStatus = 3, UnknownOrder = 5;

    private static readonly int[] Echoed = [Tag.Account, Tag.OrdType, Tag.Capacity, Tag.TimeInForce, .. RequestTags.Labels];

    // OnBehalfOf and DeliverTo: the CompID, the SubID and the LocationID.
    private static readonly (int OnBehalfOf, int DeliverTo)[] Routes = [(Tag.OnBehalfOfCompId, 128), (116, 129), (144, 145)];

    /// <summary>An Execution Report that shows an order as it now stands.</summary>
    public static Message Execution(string execType, string execId, string orderId, FixOrder order, DateTimeOffset time)
    {
        var isOver = execType is Status.Cancelled or Status.Rejected or Status.Filled;
        var status = isOver || (execType == Status.Replaced && order.Filled == 0) ? execType : order.Status;
        var report = Blank(execType, status, execId, orderId, order.ClOrdId, time)
            .With(Tag.Symbol, RootOf(order)).With(Tag.Side, order.Side)
            .With(Tag.OrderQty, order.Total.Shares).With(Tag.Price, order.Limit.OrNull())
            .With(Tag.LeavesQty, isOver ? 0 : order.Leaves.Shares).With(Tag.CumQty, order.Filled.Shares)
            .With(Tag.AvgPx, order.AveragePrice);
        foreach (var tag in Echoed)
            report.With(tag, order.Find(tag));
        return report.RoutedBack(order.Find);
    }

    /// <summary>The answer to an Order Status Request. FIX gives it the ExecID 0.</summary>
    public static Message StatusOf(FixOrder order, string status, string orderId, DateTimeOffset time) =>
        Execution(status, execId: "0", orderId, order, time).With(Tag.ExecTransType, IsStatus);

    public static Message UnknownStatus(Message request, DateTimeOffset time) =>
        Blank(Status.Rejected, Status.Rejected, execId: "0", NoOrder, request.GetString(Tag.ClOrdId), time)
            .With(Tag.ExecTransType, IsStatus).With(Tag.Symbol, request.Find(Tag.Symbol) ?? NoSymbol)
            .With(Tag.Side, request.Find(Tag.Side) is [>= '1' and <= '9'] side ? side : NoSide).WithNoShares().RoutedBack(request)
            .With(Tag.OrdRejReason, UnknownOrder)
            .Saying(new Reason('O', "Tag 11 or 37: this session has no such order. It does not remember one that was rejected."));

    /// <summary>The rejection of an order that never reached the market.</summary>
    public static Message Rejection(Message order, string execId, Reason reason, DateTimeOffset time)
    {
        var report = Blank(Status.Rejected, Status.Rejected, execId, NoOrder, order.GetString(Tag.ClOrdId), time)
            .With(Tag.Symbol, order.GetString(Tag.Symbol)).With(Tag.Side, order.GetString(Tag.Side))
            .With(Tag.Account, order.Find(Tag.Account)).WithNoShares().Rejecting(reason).RoutedBack(order);
        foreach (var tag in RequestTags.Labels)
            report.With(tag, order.Find(tag));
        return report;
    }

    public static Message Rejecting(this Message report, Reason reason) =>
        report.With(Tag.OrdRejReason, reason.OrdRejReason).Saying(reason);

    public static Message Saying(this Message report, Reason reason) => report.With(Tag.Text, reason.ToString());

    public static Message WithPosition(this Message report, FixOrder order) =>
        report.With(Tag.WorkingPrice, order.Ranked.OrNull()).With(Tag.DisplayPrice, order.Displayed.OrNull());

    public static Message WithFill(this Message report, FixOrder order, in Traded trade, bool isMaker)
    {
        report.AddGroup(new Group(Tag.NoContraBrokers, Tag.ContraBroker).With(Tag.ContraBroker, VenueCodes.CompIdOf(trade.Venue)));
        return report
            .With(Tag.LastShares, trade.Quantity.Shares).With(Tag.LastPx, trade.Price.Dollars)
            .With(Tag.Fee, (isMaker ? trade.MakerFee : trade.TakerFee).Dollars)
            .With(Tag.TradeLiquidityIndicator, LiquidityOf(order, trade, isMaker));
    }

    // FIX 4.2 wants a symbol and a side on every Execution Report, and these are its values for none.
    public static Message MassCancelled(MassCancel done, string execId, DateTimeOffset time) =>
        Blank(Status.MassCancelled, Status.Cancelled, execId, NoOrder, done.ClOrdId, time)
            .With(Tag.Symbol, NoSymbol).With(Tag.Side, NoSide).WithNoShares()
            .With(Tag.MassCancelId, done.Id).With(Tag.CancelledOrderCount, done.Cancelled);

    public static Message CancelReject(bool ofReplace, string clOrdId, string? origClOrdId, string orderId, string status, Reason reason) =>
        FixFields.Create(MsgType.CancelReject)
            .With(Tag.ClOrdId, clOrdId).With(Tag.OrigClOrdId, origClOrdId ?? NoOrder).With(Tag.OrderId, orderId).With(Tag.OrdStatus, status)
            .With(Tag.CxlRejResponseTo, ofReplace ? 2 : 1).With(Tag.CxlRejReason, reason.CxlRejReason).Saying(reason);

    /// <summary>For a request without the fields that any other answer would have to repeat.</summary>
    public static Message Malformed(Message request, int tag, string rule) => Referring(MsgType.Reject, request)
        .With(Tag.RefTagId, tag).With(Tag.SessionRejectReason, request.IsSetField(tag) ? 5 : 1)
        .With(Tag.Text, $"Tag {tag} must be {rule}.");

    public static Message BusinessReject(Message request, int cause, string sentence) =>
        Referring(MsgType.BusinessReject, request).With(Tag.BusinessRejectReason, cause).With(Tag.Text, sentence);

    /// <summary>Leaves out what QuickFIX's own FIX42.xml would reject: later and custom tags, and Cboe's own values of 59 and 150.</summary>
    public static Message InStandardTags(this Message report)
    {
        if (report.Find(Tag.CancelledOrderCount) is { } count)
            report.With(Tag.ExecType, Status.Cancelled).Saying(new Reason('U', $"Cancelled orders: {count}."));
        if (report.Find(Tag.TimeInForce) is [not (>= '0' and <= '6')])
            report.RemoveField(Tag.TimeInForce);
        foreach (var (tag, _) in report.Where(field => field.Key is > MessageRules.LastTagOfFix42 or Tag.CustomerOrFirm).ToList())
            report.RemoveField(tag);
        return report;
    }

    public static bool IsRoute(int tag) => Array.Exists(Routes, route => tag == route.OnBehalfOf || tag == route.DeliverTo);

    /// <summary>Addresses an answer to whomever a request was sent on behalf of: 115 comes back as 128, and so on.</summary>
    public static Message RoutedBack(this Message answer, Message request) => answer.RoutedBack(request.Header.Find);

    public static Message RoutedBack(this Message answer, Func<int, string?> headerOfRequest)
    {
        foreach (var (from, to) in Routes)
            answer.Header.With(to, headerOfRequest(from)).With(from, headerOfRequest(to));
        return answer;
    }

    private static string RootOf(FixOrder order) =>
        order.Find(Tag.SymbolSuffix) is { } suffix ? order.Symbol.ToString()[..^(suffix.Length + 1)] : order.Symbol.ToString();

    private static Message Referring(string type, Message request) => FixFields.Create(type).RoutedBack(request)
        .With(Tag.RefSeqNum, request.Header.Find(Tag.MsgSeqNum)).With(Tag.RefMsgType, request.Type());

    private static Message Blank(string execType, string status, string execId, string orderId, string clOrdId, DateTimeOffset time) =>
        FixFields.Create(MsgType.ExecutionReport)
            .With(Tag.ExecTransType, "0").With(Tag.ExecType, execType).With(Tag.OrdStatus, status).With(Tag.ExecId, execId)
            .With(Tag.OrderId, orderId).With(Tag.ClOrdId, clOrdId).With(Tag.TransactTime, time).With(Tag.LastShares, "0")
            .With(Tag.LastPx, "0");

    private static Message WithNoShares(this Message report) => report.With(Tag.LeavesQty, "0").With(Tag.CumQty, "0").With(Tag.AvgPx, "0");

    private static string LiquidityOf(FixOrder order, in Traded trade, bool isMaker)
    {
        var isImproved = order.Peg == Peg.None && trade.Price != order.Limit;
        return (isMaker ? "A" : trade.Role == TakerRole.Child ? "X" : "R") + trade switch
        {
            { MakerIsRpi: true } => "E",
            { MakerClass: PriorityClass.Midpoint } => "m",
            _ when !isMaker => "",
            _ when order.IsHidden => isImproved ? "I" : "H",
            _ => isImproved ? "V" : "",
        };
    }
}
