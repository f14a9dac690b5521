using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Requests;

/// <summary>Between a request and the entry that keeps it while it is in flight, both ways.</summary>
internal static class SentRequests
{
    public static RequestSent ToEvent(this OrderRequest request, Caller caller, Venue venue, Timestamp due, bool isHeld) => request switch
    {
        PlaceRequest r => new OrderSent(venue, due, isHeld, r.Terms, caller.IsRetailMember, caller.MostOpenOrders, r.TriesDark),
        CancelRequest r => new CancelSent(venue, due, isHeld, r.Cause),
        ReplaceRequest r => new ReplaceSent(venue, due, isHeld, r.Quantity, r.Limit, r.Show),
        _ => throw new ArgumentOutOfRangeException(nameof(request)),
    };

    public static (Caller Caller, OrderRequest Request) In(JournalEntry sent)
    {
        var (account, id) = sent.Order!.Value;
        var order = sent.Event as OrderSent;
        OrderRequest request = sent.Event switch
        {
            OrderSent e => new PlaceRequest(id, e.Terms, sent.User) { TriesDark = e.TriesDark },
            CancelSent e => new CancelRequest(id) { Cause = e.Cause },
            ReplaceSent e => new ReplaceRequest(id, e.Quantity, e.Limit) { Show = e.Show },
            _ => throw new UnknownEventException(sent.Event),
        };
        return (
            new Caller(account, IsOperator: false, order?.FromRetailMember ?? false, order?.MostOpenOrders ?? int.MaxValue),
            request with { Labels = sent.Labels });
    }
}
