using Halftick.Node.Cluster.Symbols;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace Halftick.Node.Tests.Cluster.Symbols;

public sealed class SymbolClockTests : ILogger<WatchedClock>
{
    private readonly SteppingClock node = new();
    private readonly List<string> logged = [];

    [Theory]
    [InlineData(86_400)]
    [InlineData(-86_400)]
    public void A_step_makes_a_delay_no_longer_and_no_shorter(int stepSeconds)
    {
        var clock = new SymbolClock(node);
        var due = new Timestamp(clock.Now(nextLanding: null).Microseconds + 50_000);

        node.Step = TimeSpan.FromSeconds(stepSeconds);
        node.Advance(TimeSpan.FromMilliseconds(49));
        Assert.Equal(due.Microseconds - 1_000, clock.Now(due).Microseconds);
        node.Advance(TimeSpan.FromMilliseconds(1));

        Assert.Equal(due, clock.Now(due));
    }

    [Fact]
    public void After_an_order_under_a_clock_that_was_a_day_ahead_time_does_not_go_back_and_a_delay_still_ends()
    {
        var clock = new SymbolClock(node);
        node.Step = TimeSpan.FromDays(1);
        var ahead = clock.Now(nextLanding: null);
        node.Step = TimeSpan.Zero;

        Assert.Equal(ahead, clock.Now(nextLanding: null));
        var due = new Timestamp(ahead.Microseconds + 50_000);
        node.Advance(TimeSpan.FromMilliseconds(50));
        Assert.Equal(due, clock.Now(due));
    }

    [Fact]
    public void A_symbol_that_moves_to_a_node_with_a_slow_clock_goes_on_from_its_own_time()
    {
        var (clock, stored) = (new SymbolClock(node), Timestamp.From(node.GetUtcNow().AddSeconds(30)));
        clock.Recover(stored);

        Assert.Equal(stored, clock.Now(nextLanding: null));
        node.Advance(TimeSpan.FromSeconds(31));
        Assert.Equal(Timestamp.From(node.GetUtcNow()), clock.Now(nextLanding: null));
    }

    [Fact]
    public void A_step_is_logged_once_though_nothing_reads_the_clock()
    {
        using var watched = new WatchedClock(node, this);
        node.Advance(TimeSpan.FromSeconds(5));
        Assert.Empty(logged);

        node.Step = TimeSpan.FromSeconds(-30);
        node.Advance(TimeSpan.FromSeconds(5));

        Assert.StartsWith("The node's clock has stepped back by 30 s.", Assert.Single(logged));
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(LogLevel level, EventId id, TState state, Exception? error, Func<TState, Exception?, string> format) =>
        logged.Add(format(state, error));

    /// <summary>A step changes its time of day, and not its elapsed time.</summary>
    private sealed class SteppingClock : TimeProvider
    {
        private readonly FakeTimeProvider real = new();

        public TimeSpan Step { get; set; }

        public override long TimestampFrequency => real.TimestampFrequency;

        public void Advance(TimeSpan time) => real.Advance(time);

        public override long GetTimestamp() => real.GetTimestamp();

        public override DateTimeOffset GetUtcNow() => real.GetUtcNow() + Step;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            real.CreateTimer(callback, state, dueTime, period);
    }
}
