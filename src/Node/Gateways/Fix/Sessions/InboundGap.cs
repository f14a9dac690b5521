using Halftick.Node.Cluster.Memory;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// The messages that have come beyond a gap in a client's numbers, and when to ask for what is missing. QuickFIX has a queue of its own,
/// but that keeps what a gap fill or a reset has withdrawn, and asks only once.
/// </summary>
internal sealed class InboundGap(TimeProvider clock, MemoryBudget memory) : IDisposable
{
    public const int MostAsks = 4;

    private const int MostOutOfSequence = 16 << 20;

    // A message's place in the queue. A short gap is allowed, whatever other sessions hold.
    private const int PlaceBytes = 128, AssuredBytes = 256 << 10;

    // It doubles, so that the asks together outlast the longest delay that an operator can put on a session's messages.
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(5);

    private readonly MemoryLease lease = memory.Open(MemoryUse.Fix, AssuredBytes);
    private readonly SortedDictionary<long, string> waiting = [];
    private long characters;

    // The number that was last asked for, how many times running, and when.
    private (long From, int Times, long At) asked;

    /// <summary>Keeps a message. One that has been acted on already only holds its number, and is empty.</summary>
    /// <returns>Why it cannot be kept, as a clause; null if it has been.</returns>
    public string? Add(long number, string text)
    {
        if (!waiting.TryAdd(number, text))
            return null;
        if ((characters += text.Length) + waiting.Count > MostOutOfSequence)
            return "over 16 MiB of messages came out of sequence";
        if (lease.TrySet(Bytes()))
            return null;
        memory.CountRefusal(MemoryUse.Fix);
        return "this node has no memory for more messages out of sequence";
    }

    /// <summary>The message with that number, if it is here. Those before it have been passed over, and are dropped.</summary>
    public string? Take(long expected)
    {
        while (waiting.Count > 0 && waiting.First() is var (number, text) && number <= expected)
        {
            waiting.Remove(number);
            characters -= text.Length;
            lease.Set(Bytes());
            asked = waiting.Count == 0 ? default : asked;
            if (number == expected)
                return text;
        }

        return null;
    }

    /// <summary>
    /// Whether to send a Resend Request now, which is then taken as sent. A message beyond the gap that follows part of a resend shows
    /// that the rest is not coming. Otherwise only time does.
    /// </summary>
    /// <param name="isAtMessage">One has just come beyond the gap.</param>
    public bool TakeAsk(long expected, bool isAtMessage)
    {
        if (waiting.Count == 0)
            return false;
        if (asked.From != expected)
            asked = (expected, Times: 0, At: clock.GetTimestamp());
        if (!(isAtMessage && asked.Times == 0) && (!IsOverdue() || asked.Times == MostAsks))
            return false;
        asked = (expected, asked.Times + 1, clock.GetTimestamp());
        return true;
    }

    /// <summary>It has been asked for as often as it will be, and has not come.</summary>
    public bool IsHopeless(long expected) => waiting.Count > 0 && asked.From == expected && asked.Times == MostAsks && IsOverdue();

    public void Clear()
    {
        waiting.Clear();
        (characters, asked) = (0, default);
        lease.Set(0);
    }

    public void Dispose() => lease.Dispose();

    private long Bytes() => (characters * sizeof(char)) + ((long)waiting.Count * PlaceBytes);

    private bool IsOverdue() => clock.GetElapsedTime(asked.At) >= FirstPatience * (1 << Math.Max(0, asked.Times - 1));
}
