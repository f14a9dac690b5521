using System.Text;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Replay;

namespace Halftick.Node.Tests.Tools.Replay;

public sealed class ReplayerTests : IDisposable
{
    private static readonly ReplayTarget Target = new(Exchange.Edgx, Symbol.Parse("ABC"), IsLive: true);

    private readonly LocalMarketClient market = new();

    public void Dispose() => market.Dispose();

    [Fact]
    public async Task A_second_replay_into_one_symbol_trades_again()
    {
        for (var run = 0; run < 2; run++)
        {
            var replayer = new Replayer(market, speed: null, TimeProvider.System);
            await replayer.PlayAsync(Steps("1,1,1,100,100000,1\n2,4,1,100,100000,1"), () => { }, CancellationToken.None);

            Assert.Equal((100, 1, 0), (replayer.Report.Shares, replayer.Report.ExecutionsMatched, replayer.Report.Rejected));
        }
    }

    [Fact]
    public async Task Each_message_is_sent_at_its_time_over_the_speed_and_a_skipped_one_is_not_waited_for()
    {
        var clock = new LeapingClock();
        var replayer = new Replayer(market, speed: 10, clock);
        var sentAtSecond = new List<double>();
        var steps = Steps("100,1,1,1,100,1\n100,1,2,1,100,1\n105,1,3,1,100,1\n3100,1,4,1,100,1\n9000,5,0,1,100,1");

        await replayer.PlayAsync(steps, Note, CancellationToken.None);

        Assert.Equal([0, 0, 0.5, 300, 300], sentAtSecond);

        void Note()
        {
            while (sentAtSecond.Count < replayer.Report.Messages)
                sentAtSecond.Add(clock.GetElapsedTime(0).TotalSeconds);
        }
    }

    [Fact]
    public async Task What_has_been_read_is_sent_while_the_input_stalls_and_a_stall_can_be_interrupted()
    {
        using var stall = new SemaphoreSlim(0);
        using var interrupt = new CancellationTokenSource();
        var replayer = new Replayer(market, speed: null, TimeProvider.System);
        var stalling = Steps("1,1,1,100,100000,1\n2,3,1,100,100000,1").Where(step => step.Line == 1 || stall.Wait(TimeSpan.FromMinutes(1)));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => replayer.PlayAsync(stalling, interrupt.Cancel, interrupt.Token));

        Assert.Equal(10.00m, (await market.NbboAsync(Target.Symbol!.Value, CancellationToken.None))?.Bid);
        stall.Release();
    }

    [Fact]
    public async Task Every_row_before_a_bad_one_is_played()
    {
        const int Good = (2 * Replayer.MostInBatch) + 500;
        var replayer = new Replayer(market, speed: null, TimeProvider.System);
        var rows = string.Concat(Enumerable.Range(1, Good).Select(order => $"1,1,{order},1,100000,1\n")) + "oops";

        var error = await Assert.ThrowsAsync<BadInputException>(() => replayer.PlayAsync(Steps(rows), () => { }, CancellationToken.None));

        Assert.StartsWith($"f:{Good + 1}: time 'oops'", error.Message);
        Assert.Equal(Good, (await market.NbboAsync(Target.Symbol!.Value, CancellationToken.None))?.BidSize);
    }

    [Fact]
    public void A_live_market_is_not_given_a_made_up_symbol()
    {
        using var file = TextFile.From(new MemoryStream(), "standard input");

        Assert.Contains("--symbol", Assert.Throws<BadInputException>(() => (Target with { Symbol = null }).SymbolFor(file)).Message);
    }

    private static IEnumerable<ReplayStep> Steps(string rows) =>
        ReplayFormat.Steps(TextFile.From(new MemoryStream(Encoding.UTF8.GetBytes(rows)), "f"), format: null, Target);

    /// <summary>Time stands still until someone waits, and then leaps to the end of the wait.</summary>
    private sealed class LeapingClock : TimeProvider
    {
        private long ticks;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => ticks;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            ticks += dueTime.Ticks;
            return base.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
