using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;
using Microsoft.Extensions.Time.Testing;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Cluster.Symbols;

public class LatencyWaitTests
{
    private static readonly Outcome Flying = new(Fault.None, Repeated: true, 5, 5) { IsInFlight = true };
    private static readonly Outcome Held = Flying with { IsHeld = true };

    private readonly FakeTimeProvider clock = new();
    private int asked;

    [Fact]
    public async Task The_answer_waits_for_the_landing_and_then_for_the_last_report()
    {
        var landed = new Outcome(Fault.Halted, Repeated: false, 9, 9) { ReportMs = 300 };
        List<Outcome> outcomes = [Flying, new Outcome { ReportMs = 1_200 }];

        var wait = WaitAsync(Sent(Buy("A"), Buy("B")), outcomes, () => landed);

        clock.Advance(TimeSpan.FromMilliseconds(299));
        Assert.False(wait.IsCompleted);
        clock.Advance(TimeSpan.FromMilliseconds(1));
        await wait.WaitAsync(Eventually.Deadline);
        Assert.Equal(landed with { Repeated = true }, outcomes[0]);
    }

    [Fact]
    public async Task A_held_request_is_answered_as_in_flight_when_patience_runs_out()
    {
        List<Outcome> outcomes = [Held];

        await WaitAsync(Sent(Buy("A")), outcomes, () => Held);

        Assert.Equal((LatencyWait.Patience.TotalSeconds, Held), (asked, outcomes[0]));
    }

    [Fact]
    public async Task A_sender_that_must_release_the_venue_itself_is_not_kept_waiting()
    {
        await WaitAsync(Sent(Buy("A")) with { WaitForDelays = true }, [Held], () => Held);
        await WaitAsync(Sent(new VenueHoldRequest(Exchange.Edgx, true), Buy("A")), [default, Held], () => Held);

        Assert.Equal(0, asked);
    }

    [Fact]
    public async Task No_failure_after_a_request_has_set_out_says_that_nothing_was_done()
    {
        var error = await Assert.ThrowsAsync<SymbolException>(
            () => WaitAsync(Sent(Buy("A")), [Flying], () => throw new SymbolException(Abc, new Declined(SymbolError.Busy))));

        Assert.Equal(SymbolError.Interrupted, error.Declined.Error);
    }

    // The symbol takes a second over each answer.
    private Task WaitAsync(Submission submission, List<Outcome> outcomes, Func<Outcome> answer) =>
        new LatencyWait(Abc, submission, outcomes, clock).WaitAsync(
            _ =>
            {
                asked++;
                clock.Advance(TimeSpan.FromSeconds(1));
                return Task.FromResult(new Submitted([answer()]));
            },
            default);
}
