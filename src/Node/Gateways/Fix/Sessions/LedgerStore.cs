using QuickFix;
using QuickFix.Store;

namespace Halftick.Node.Gateways.Fix;

/// <summary>QuickFIX's message store, kept in the ledger. Nothing here waits for the database: what QuickFIX sends does.</summary>
/// <param name="resend">Is told what to send again, which the connection then reads from the journal at its own pace.</param>
internal sealed class LedgerStore(SessionLedger ledger, Action<Resend> resend) : IMessageStore, IMessageStoreFactory
{
    // A ClOrdID that is refused for its length can still be looked for.
    private const int MostKept = 1_000;

    public ulong NextSenderMsgSeqNum { get => (ulong)ledger.NextOutbound; set => ledger.NextOutbound = (long)value; }

    public ulong NextTargetMsgSeqNum { get => (ulong)ledger.NextInbound; set => ledger.NextInbound = (long)value; }

    /// <summary>The ClOrdID of the request in hand, which a Reject has no tag for.</summary>
    public string? Answering { get; set; }

    public DateTime? CreationTime => DateTime.UnixEpoch;

    /// <summary>
    /// A Reject is a request's final answer, so it is repeated as reports are. Other session messages, and market data, become gap fills.
    /// </summary>
    public static bool IsResent(string message) => Message.GetMsgType(message) is var type
        && type is not (MsgType.FullRefresh or MsgType.IncrementalRefresh or MsgType.MarketDataReject)
        && (type == MsgType.Reject || !Message.IsAdminMsgType(type));

    public IMessageStore Create(SessionID sessionId) => this;

    public void Get(ulong startSeqNum, ulong endSeqNum, List<string> messages)
    {
        var (first, last) = (Math.Max(startSeqNum, 1), Math.Min(endSeqNum, NextSenderMsgSeqNum - 1));
        if (first <= last)
            resend(new Resend(ledger.Restarts, ledger.RowOf((long)first), (long)first, (long)last));
    }

    public bool Set(ulong msgSeqNum, string msg)
    {
        if (IsResent(msg))
        {
            var isReject = Answering is { Length: <= MostKept } && Message.GetMsgType(msg) is MsgType.Reject or MsgType.BusinessReject;
            ledger.Record(new Sent(ledger.Restarts, (long)msgSeqNum, msg) { Refuses = isReject ? Answering : null });
        }

        return true;
    }

    public void IncrNextSenderMsgSeqNum() => ledger.NextOutbound++;

    public void IncrNextTargetMsgSeqNum() => ledger.NextInbound++;

    public void Reset() => ledger.Record(new NumbersRestarted(ledger.Restarts + 1));

    // The ledger is never stale, and holds nothing that needs closing.
    public void Refresh()
    {
    }

    public void Dispose()
    {
    }
}
