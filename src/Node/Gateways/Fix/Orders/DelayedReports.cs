using Halftick.Node.Trading.Journal;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// Keeps reports back for their venue's latency, or while it is silent. They wait in the ledger and leave in the order made, each
/// numbered as it leaves, so heartbeats and market data go on meanwhile.
/// </summary>
/// <param name="answer">Is told which request a refusal that was kept back answers, just before it is sent.</param>
internal sealed class DelayedReports(SessionLedger ledger, Action<Message> send, Action<string?> answer, TimeProvider clock)
{
    /// <summary>Past this, the oldest leaves early.</summary>
    public const int MostDelayed = 100_000;

    // No tag of FIX's. It keeps the ClOrdID of a request with a refusal that has no tag for that.
    private const int RefusedTag = 0;

    private readonly long started = clock.GetTimestamp();

    // When each is due by elapsed time, so that a step of the clock makes no delay longer.
    private readonly Queue<TimeSpan> deadlines = new();

    /// <summary>The time of the event that the next reports tell of, and their delay; null if they have none of their own.</summary>
    public (Timestamp Made, int DelayMs)? Next { get; set; }

    /// <summary>Nothing is due, and the refusal of a malformed request is kept back too.</summary>
    public bool IsSilent { get; set; }

    /// <summary>The ClOrdID of the request in hand.</summary>
    public string? Answering { get; set; }

    public void Send(Message message)
    {
        var isReport = message.Type() is MsgType.ExecutionReport or MsgType.CancelReject;
        if (IsSilent ? message.Type() == MsgType.MarketDataReject : !isReport || (Next is null && ledger.Delayed.Count == 0))
        {
            send(message);
            return;
        }

        // The symbol's node may have a clock that is ahead of ours.
        TimeRecovered();
        var now = Timestamp.From(clock.GetUtcNow()).Microseconds;
        var due = new Timestamp(Next is var (made, delayMs) ? Math.Min(made.Microseconds, now) + (delayMs * 1_000L) : now);
        Field[] refused = isReport || Answering is null ? [] : [new(RefusedTag, Answering)];
        ledger.Record(new ReportDelayed(due, [.. FieldsOf(message), .. refused]));
        deadlines.Enqueue(DeadlineOf(due));
        if (deadlines.Count > MostDelayed)
            SendOldest();
    }

    /// <summary>Sends those that are due, and says how long the next has to wait.</summary>
    public TimeSpan? SendDue()
    {
        TimeRecovered();
        while (!IsSilent && deadlines.TryPeek(out var deadline))
        {
            if (deadline - clock.GetElapsedTime(started) is { Ticks: > 0 } left)
                return left;
            SendOldest();
        }

        return null;
    }

    // A fill's contra broker is the only repeating group that a report has.
    private static Field[] FieldsOf(Message report) =>
    [
        .. report.Header.Concat(report).Where(field => field.Key != Tag.NoContraBrokers)
            .Concat(report.GroupCount(Tag.NoContraBrokers) > 0 ? report.GetGroup(1, Tag.NoContraBrokers) : [])
            .Select(field => new Field(field.Key, field.Value.ToString()!)),
    ];

    private static Message MessageOf(Field[] fields)
    {
        var report = new Message();
        foreach (var (tag, value) in fields.Where(field => field.Tag != RefusedTag))
        {
            if (tag == Tag.ContraBroker)
                report.AddGroup(new Group(Tag.NoContraBrokers, tag).With(tag, value));
            else
                (Message.IsHeaderField(tag, null) ? report.Header : (FieldMap)report).With(tag, value);
        }

        return report;
    }

    private void TimeRecovered()
    {
        if (deadlines.Count == ledger.Delayed.Count)
            return;
        foreach (var report in ledger.Delayed.Skip(deadlines.Count))
            deadlines.Enqueue(DeadlineOf(report.Due));
    }

    private TimeSpan DeadlineOf(Timestamp due) => clock.GetElapsedTime(started) + TimeSpan.FromMicroseconds(
        Math.Clamp(due.Microseconds - Timestamp.From(clock.GetUtcNow()).Microseconds, 0, Latency.LongestMs * 1_000L));

    private void SendOldest()
    {
        var fields = ledger.Delayed.First().Fields;
        deadlines.Dequeue();
        ledger.Record(new DelayOver());
        answer(Array.Find(fields, field => field.Tag == RefusedTag).Value);
        send(MessageOf(fields));
    }
}
