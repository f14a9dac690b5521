namespace Halftick.Node.Access.Accounts;

/// <summary>
/// A token bucket that holds one second's worth. It may be overdrawn once, so a batch larger than the rate is slow rather than impossible.
/// </summary>
internal sealed class Rate(int perSecond, TimeProvider clock)
{
    private readonly Lock gate = new();
    private long filledAt = clock.GetTimestamp();
    private double tokens = perSecond;

    /// <summary>Null if they are taken; otherwise how long to wait.</summary>
    public TimeSpan? Take(int count)
    {
        lock (gate)
        {
            var now = clock.GetTimestamp();
            tokens = Math.Min(perSecond, tokens + ((double)(now - filledAt) * perSecond / clock.TimestampFrequency));
            filledAt = now;
            if (tokens < 1)
                return TimeSpan.FromSeconds((1 - tokens) / perSecond);
            tokens -= count;
            return null;
        }
    }
}
