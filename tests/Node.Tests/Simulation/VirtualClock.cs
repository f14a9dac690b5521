namespace Halftick.Node.Tests.Simulation;

/// <summary>One node's clock. Its elapsed time is the scheduler's, and its time of day can be wrong.</summary>
internal sealed class VirtualClock(Scheduler scheduler) : TimeProvider
{
    private static readonly DateTimeOffset Opening = new(2026, 1, 5, 14, 30, 0, TimeSpan.Zero);

    public TimeSpan Error { get; set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => scheduler.Now.Ticks;

    public override DateTimeOffset GetUtcNow() => Opening + scheduler.Now + Error;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new OneShot(scheduler, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    private sealed class OneShot(Scheduler scheduler, Action fire) : ITimer
    {
        private int version;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            Assert.Equal(Timeout.InfiniteTimeSpan, period);
            var set = ++version;
            if (dueTime != Timeout.InfiniteTimeSpan)
                scheduler.After(dueTime, () => (set == version ? fire : null)?.Invoke());
            return true;
        }

        public void Dispose() => version++;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
