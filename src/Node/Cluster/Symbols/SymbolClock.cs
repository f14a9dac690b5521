namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// A symbol's time, for its events and its routing delays. It follows the node's clock, but never goes back, even across a move. While
/// children are in flight it goes by elapsed time, so a step of the clock makes no delay longer or shorter.
/// </summary>
internal sealed class SymbolClock(TimeProvider clock)
{
    private const long LongestDelay = VenueConduct.LongestDelayMs * 1_000L;

    private Timestamp latest;

    // The time when children were first seen in flight, and the elapsed-time counter then.
    private (Timestamp Time, long Ticks)? flight;

    /// <summary>The journal has an event of this time.</summary>
    public void Recover(Timestamp time) => latest = Later(latest, time);

    /// <param name="nextLanding">When the next child or request in flight is due, if there is one.</param>
    public Timestamp Now(Timestamp? nextLanding)
    {
        var (wall, ticks) = (Timestamp.From(clock.GetUtcNow()), clock.GetTimestamp());
        if (nextLanding is not { } due || flight is not var (from, since))
        {
            flight = (latest = Later(latest, wall), ticks);
            return latest;
        }

        var elapsed = (long)clock.GetElapsedTime(since, ticks).TotalMicroseconds;
        latest = Later(latest, new Timestamp(from.Microseconds + elapsed));

        // A symbol that always has children in flight must catch up with the clock some time. And no delay is longer than the longest:
        // a child that seems to have one was sent under a clock that has since gone back.
        var isOverdue = due.Microseconds - latest.Microseconds > LongestDelay;
        if (elapsed > 2 * LongestDelay || isOverdue)
            flight = (latest = Later(latest, isOverdue ? due : wall), ticks);
        return latest;
    }

    private static Timestamp Later(Timestamp one, Timestamp other) => one.Microseconds >= other.Microseconds ? one : other;
}
