using Halftick.Node.Formats.Pitch;

namespace Halftick.Node.Tools.Replay;

/// <param name="Message">Null if it is damaged.</param>
internal readonly record struct CapturedMessage(int Frame, TimeSpan Time, PitchMessage? Message);

/// <summary>
/// Puts one unit's messages of one session in sequence, each once. The A and B feeds frame the same messages differently, so it goes by
/// message and not by datagram. What comes after a missing message waits, in case another feed or a resend brings it.
/// </summary>
internal sealed class UnitSequence(int unit, CaptureReport report)
{
    /// <summary>A missing message is waited for until this many frames, and a second of the capture, have gone by.</summary>
    public const int FramesToWait = 1_000;

    public const int MostWaiting = 100_000;

    private const long Numbers = uint.MaxValue;
    private const int GapsRemembered = 1_000;

    private readonly PriorityQueue<long, long> order = new();
    private readonly Dictionary<long, CapturedMessage> waiting = [];
    private readonly Queue<(long From, long To)> gaps = new();
    private byte[]? firstOfSession;
    private CapturedMessage latestTaken;
    private long? next;
    private long start, end, highest;

    public int Waiting => waiting.Count;

    /// <summary>A message has been lost, and it may have been a delete.</summary>
    public bool HasLost { get; private set; }

    /// <summary>Whether this datagram is numbered afresh, as on a new day, and is no copy.</summary>
    /// <param name="afterNight">Nothing was captured for a long time before it.</param>
    public bool IsEndedBy(PitchUnit datagram, bool afterNight) => Unwrapped(datagram.Sequence) < end && (afterNight
        || (datagram is { Sequence: 1, Messages: [var first, ..] }
            && (firstOfSession is null ? start > 1 && next > start : !first.Span.SequenceEqual(firstOfSession))));

    public void Add(PitchUnit datagram, int frame, TimeSpan time)
    {
        var number = Unwrapped(datagram.Sequence);
        end = Math.Max(end, number + datagram.Messages.Count);
        if (number == 1 && datagram.Messages is [var first, ..])
            firstOfSession ??= first.ToArray();

        // A heartbeat gives the next number, which shows where the capture starts if nothing has come before it.
        if (next is null && (number == 1 || (datagram.Count == 0 && waiting.Count == 0)))
            next = start = number;
        foreach (var bytes in datagram.Messages)
            Add(number++, new CapturedMessage(frame, time, PitchMessage.Read(bytes.Span)));
    }

    /// <summary>The next message, if it has come or has been waited for long enough.</summary>
    /// <param name="now">The latest frame; null at the end, when nothing more can come.</param>
    public CapturedMessage? Take((int Frame, TimeSpan Time)? now, bool isFull)
    {
        if (!order.TryPeek(out var number, out _))
        {
            if (now is null)
                SkipTo(end);
            return null;
        }

        // While the messages before it still come, as from a feed that lags, the wait starts again.
        var message = waiting[number];
        var since = latestTaken.Frame > message.Frame ? latestTaken : message;
        if (number != next && !isFull && now is var (frame, time)
            && (frame - since.Frame < FramesToWait || time - since.Time < TimeSpan.FromSeconds(1)))
        {
            return null;
        }

        SkipTo(number);
        waiting.Remove(order.Dequeue());
        (next, latestTaken) = (number + 1, since);
        HasLost |= message.Message is null;
        return message;
    }

    private void Add(long number, CapturedMessage message)
    {
        if (number < next && (number < start || gaps.Any(gap => number >= gap.From && number < gap.To)))
        {
            report.Late++;
        }
        else if (number < next || !waiting.TryAdd(number, message))
        {
            report.Duplicates++;
        }
        else
        {
            order.Enqueue(number, number);
            report.Reordered += number < highest ? 1 : 0;
            highest = Math.Max(highest, number);
        }
    }

    private void SkipTo(long number)
    {
        if (next is not { } from)
        {
            start = number;
        }
        else if (from < number)
        {
            HasLost = true;
            report.Count(new SequenceGap(unit, ((from - 1) % Numbers) + 1, number - from));
            gaps.Enqueue((from, number));
            if (gaps.Count > GapsRemembered)
                gaps.Dequeue();
        }

        next = number;
    }

    // After 2^32 - 1 the numbers go on from 1.
    private long Unwrapped(uint sequence) =>
        end == 0 ? sequence : sequence + (Numbers * (long)Math.Round((end - sequence) / (double)Numbers));
}
