using Halftick.Node.Trading.Explain;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Api;

/// <summary>
/// What an account is told of an event. A trader sees only what happened to its own orders, and no cause that rests on an order that it
/// cannot see. A cause is withheld wherever it might be of that kind, since its absence would otherwise tell as much.
/// </summary>
internal static class Disclosure
{
    /// <summary>Null for an event that is not the caller's to see.</summary>
    public static EventView? ShownTo(this JournalEntry entry, Caller caller, string symbol, bool explain)
    {
        if (caller.IsOperator)
            return entry.ToView(symbol, explain);

        // Of an entry's remarks, only the first can be one that names no order.
        if (entry.Remark is { } remark)
            entry = entry with { Remark = remark.Order is null ? remark with { Second = null } : null };

        var (ownsOrder, ownsOther) = (entry.Order?.Account == caller.Account, entry.Other?.Account == caller.Account);
        return entry.Event switch
        {
            Traded { Maker.Exists: true } trade when ownsOrder || ownsOther =>
                WithoutCause(OwnSideOf(entry, symbol, ownsOrder, ownsOther), OwnSentences(trade)),
            TakeDeclined => null,
            _ when !ownsOrder => null,
            OrderPlaced { Position: { Ranked.Exists: true, Displayed.Exists: false } } placed =>
                WithoutCause(
                    entry.ToView(symbol, explain: false),
                    DiscreetSentences.Of(entry.Order!.Value.Id, placed).WithObstacles(placed.Exchange, entry.Remark)),
            OrderRepriced { Cause: PositionCause.LockedByPostOnly or PositionCause.LockedByMinimum } moved =>
                WithoutCause(entry.ToView(symbol, explain: false), DiscreetSentences.Of(entry.Order!.Value.Id, moved)),
            OrderCancelled { Cause: CancelCause.HiddenPostOnly or CancelCause.HiddenMinimum } cancelled =>
                WithoutCause(entry.ToView(symbol, explain: false), DiscreetSentences.Of(entry.Order!.Value.Id, cancelled)),

            // These tell an owner nothing of anyone else's hidden orders.
            OrderAccepted or CommandRejected or OrderPlaced or OrderRepriced or OrderReloaded or OrderReplaced or OrderDecremented
                or OrderCancelled or Traded or RouteRequested or ChildSent or ChildReturned or OrderReturned or PostedAway
                or CancelDeferred or RequestSent => entry.ToView(symbol, explain),
            _ => throw new UnknownEventException(entry.Event),
        };

        EventView WithoutCause(EventView view, string sentence) =>
            view with { Cause = null, Reference = null, Explanation = explain ? sentence : null };

        string OwnSentences(Traded trade) =>
            DiscreetSentences.Of(ownsOrder ? entry.Order?.Id : null, ownsOther ? entry.Other?.Id : null, trade);
    }

    private static EventView OwnSideOf(JournalEntry entry, string symbol, bool isTaker, bool isMaker)
    {
        var view = entry.ToView(symbol, explain: false);
        if (!isTaker)
        {
            (view.Taker, view.Account, view.TakerFee, view.Exemption) = (null, null, null, null);
            (view.Session, view.ClOrdId, view.FirstClOrdId) = (null, null, null);
        }

        if (!isMaker)
        {
            (view.Maker, view.MakerAccount, view.MakerFee, view.Rpi) = (null, null, null, null);
            (view.MakerSession, view.MakerClOrdId, view.MakerFirstClOrdId) = (null, null, null);
        }

        return view;
    }
}
