using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>A session's numbers as of its last stored row. They are what it needs if the database loses that row.</summary>
internal sealed record StoredNumbers(long Restarts, Counters Counters)
{
    public static StoredNumbers Of(SessionLedger ledger) => new(ledger.Restarts, ledger.Counters);

    /// <summary>
    /// The client has seen these numbers used, and had answers to those requests. Going back would make it log out, or send them again
    /// to be carried out a second time. So the session goes on from where it was, and says what has happened.
    /// </summary>
    public Message MakeGood(SessionLedger ledger)
    {
        if (Restarts > ledger.Restarts)
            ledger.Record(new NumbersRestarted(Restarts));
        var (kept, lost) = (ledger.Counters, Restarts == ledger.Restarts ? Counters : ledger.Counters);
        ledger.Record(new Counters(
            Math.Max(kept.NextInbound, lost.NextInbound), Math.Max(kept.NextOutbound, lost.NextOutbound),
            Math.Max(kept.LastId, Counters.LastId)));

        var news = FixFields.Create(MsgType.News).With(Tag.Headline, "The exchange's database has lost this session's latest records");
        news.AddGroup(new Group(Tag.LinesOfText, Tag.Text).With(
            Tag.Text,
            $"Your requests from MsgSeqNum {kept.NextInbound} on, and our reports from {kept.NextOutbound} on, may have been undone. "
            + "Their ExecIDs will be used again. Check your orders and fills."));
        return news;
    }
}
