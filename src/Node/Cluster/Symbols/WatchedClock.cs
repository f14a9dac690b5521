namespace Halftick.Node.Cluster.Symbols;

/// <summary>The node's clock. It compares each reading with the time that has really passed, and logs a step.</summary>
internal sealed partial class WatchedClock : TimeProvider, IDisposable
{
    private static readonly TimeSpan SmallestStep = TimeSpan.FromSeconds(1);

    private readonly TimeProvider clock;
    private readonly ILogger log;
    private readonly ITimer timer;
    private readonly long origin;

    // What the clock says that the time was at the origin. Only a step changes it by much between two readings.
    private long originTicks;

    public WatchedClock(TimeProvider clock, ILogger<WatchedClock> log)
    {
        (this.clock, this.log, origin, originTicks) = (clock, log, clock.GetTimestamp(), clock.GetUtcNow().UtcTicks);
        timer = clock.CreateTimer(_ => GetUtcNow(), null, SmallestStep, SmallestStep);
    }

    public override long TimestampFrequency => clock.TimestampFrequency;

    public override long GetTimestamp() => clock.GetTimestamp();

    public override DateTimeOffset GetUtcNow()
    {
        // A thread can be held up between the two clocks, so the reading is taken between two of elapsed time.
        var known = Volatile.Read(ref originTicks);
        var (before, now, after) = (clock.GetElapsedTime(origin), clock.GetUtcNow(), clock.GetElapsedTime(origin));
        var step = TimeSpan.FromTicks((now - before).UtcTicks - known);
        if (step.Duration() >= SmallestStep && after - before < SmallestStep / 100
            && Interlocked.CompareExchange(ref originTicks, known + step.Ticks, known) == known)
        {
            LogStep(log, step.Ticks > 0 ? "forward" : "back", step.Duration().TotalSeconds);
        }

        return now;
    }

    public void Dispose() => timer.Dispose();

    [LoggerMessage(
        LogLevel.Warning,
        "The node's clock has stepped {Direction} by {Seconds:0.#} s. Delays and time-outs are unaffected, and no symbol's time goes back")]
    private static partial void LogStep(ILogger log, string direction, double seconds);
}
