using Halftick.Node.Trading.Journal;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// Keeps reports back for their venue's latency. They wait in the ledger and leave in the order made, each numbered as it leaves, so
/// heartbeats and market data go on meanwhile.
/// </summary>
internal sealed class DelayedReports(SessionLedger ledger, Action<Message> send, TimeProvider clock)
{
    /// <summary>Past this, the oldest leaves early.</summary>
    public const int MostDelayed = 100_000;

    private readonly long started = clock.GetTimestamp();

    // When each is due by elapsed time, so that a step of the clock makes no delay longer.
    private readonly Queue<TimeSpan> deadlines = new();

    /// <summary>The time of the event that the next reports tell of, and their delay; null if they have none of their own.</summary>
    public (Timestamp Made, int DelayMs)? Next { get; set; }

    public void Send(Message message)
    {
        if ((Next is null && ledger.Delayed.Count == 0) || message.Type() is not (MsgType.ExecutionReport or MsgType.CancelReject))
        {
            send(message);
            return;
        }

        // The symbol's node may have a clock that is ahead of ours.
        TimeRecovered();
        var now = Timestamp.From(clock.GetUtcNow()).Microseconds;
        var due = new Timestamp(Next is var (made, delayMs) ? Math.Min(made.Microseconds, now) + (delayMs * 1_000L) : now);
        ledger.Record(new ReportDelayed(due, FieldsOf(message)));
        deadlines.Enqueue(DeadlineOf(due));
        if (deadlines.Count > MostDelayed)
            SendOldest();
    }

    /// <summary>Sends those that are due, and says how long the next has to wait.</summary>
    public TimeSpan? SendDue()
    {
        TimeRecovered();
        while (deadlines.TryPeek(out var deadline))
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
        foreach (var (tag, value) in fields)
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
        var report = MessageOf(ledger.Delayed.First().Fields);
        deadlines.Dequeue();
        ledger.Record(new DelayOver());
        send(report);
    }
}
