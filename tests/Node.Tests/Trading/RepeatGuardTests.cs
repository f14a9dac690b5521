using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;
using Halftick.Router;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Trading;

public class RepeatGuardTests
{
    private const int Window = 8;

    private readonly Desk desk = new(Window);

    [Theory]
    [InlineData(null)]
    [InlineData("key")]
    public void A_copy_that_outlives_the_window_is_refused_and_one_inside_it_is_recognised(string? key)
    {
        var sent = Sent(Ioc("A")) with { RequestId = key, Since = 0 };
        Assert.Equal(JobState.Done, Advance(new Job(sent)));
        Flood(Window - 1);

        var early = new Job(sent);
        Assert.Equal((JobState.Done, true), (Advance(early), early.Outcomes[0].Repeated));
        Flood(1);

        Assert.Equal(JobState.TooOld, Advance(new Job(sent)));
        Assert.Equal(1, Acceptances("A"));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("key")]
    public void A_restored_desk_refuses_it_too(string? key)
    {
        var sent = Sent(Ioc("A")) with { RequestId = key, Since = 0 };
        Advance(new Job(sent));
        Flood(Window);
        var restored = Desk.From(DeskSnapshot.FromBytes(desk.Capture().ToBytes()), Window);

        Assert.Equal(JobState.TooOld, new Job(sent).Advance(restored, default));
        Assert.Equal(JobState.Done, new Job(sent with { Since = restored.LastNumber }).Advance(restored, default));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("key")]
    public void A_batch_that_waits_while_the_window_passes_goes_on_and_its_copies_do_nothing(string? key)
    {
        desk.Run(Sent(new ConductRequest(Nyse, DelayMs: 35_000), NyseQuote(10.00m, 10.05m)));
        var sent = Sent(Ioc("A"), Buy("R", price: 10.05m).Routed(), Ioc("C")) with { RequestId = key, WaitForDelays = true, Since = 2 };
        var first = new Job(sent);
        for (var count = 0; count < 3 * Window; count++, Flood(1))
            Assert.Equal(JobState.AwaitsLanding, Advance(first));

        Assert.Equal(JobState.TooOld, Advance(new Job(sent)));
        desk.LandChildren(new Timestamp(35_000_000));

        Assert.Equal(JobState.Done, Advance(first));
        Assert.Equal(JobState.TooOld, Advance(new Job(sent)));
        Assert.Equal([1, 1, 1], Acceptances("A", "R", "C"));
    }

    [Fact]
    public void A_batch_that_is_longer_than_the_window_does_not_refuse_itself() => Assert.Equal(
        JobState.Done, Advance(new Job(Sent([.. Enumerable.Range(0, 3 * Window).Select(id => Ioc($"{id}"))]) with { Since = 0 })));

    [Fact]
    public void A_sender_that_has_read_the_first_answers_can_go_on_at_any_time_and_a_retry_from_the_start_cannot()
    {
        var sent = Sent(Ioc("A"), Ioc("B")) with { RequestId = "key" };
        new Job(sent).Advance(desk, default, mostUnwritten: 1);
        Flood(Window);

        Assert.Equal(JobState.Done, Advance(new Job(sent with { Since = desk.LastNumber, Done = 1 })));
        Assert.Equal(JobState.OutcomesForgotten, Advance(new Job(sent with { Since = desk.LastNumber })));
        Assert.Equal([1, 1], Acceptances("A", "B"));
    }

    [Fact]
    public void A_request_id_is_remembered_from_its_latest_command()
    {
        var sent = Sent(Ioc("A"), Ioc("B")) with { RequestId = "key" };
        new Job(sent).Advance(desk, default, mostUnwritten: 1);
        Flood(Window - 2);
        Advance(new Job(sent));
        Flood(Window - 2);

        Assert.All(desk.Run(sent), outcome => Assert.True(outcome.Repeated));
    }

    [Fact]
    public void An_event_that_the_symbol_has_not_reached_vouches_for_nothing() =>
        Assert.Equal(JobState.TooOld, Advance(new Job(Sent(Ioc("A")) with { Since = 1 })));

    private static PlaceRequest Ioc(string id) => Buy(id) with { Terms = Buy(id).Terms with { TimeInForce = TimeInForce.Ioc } };

    private JobState Advance(Job job)
    {
        while (job.Advance(desk, default) is var state)
        {
            if (state != JobState.AwaitsRouter)
                return state;
            desk.Route(desk.Market.NextDecision()!, default);
        }

        throw new InvalidOperationException();
    }

    private void Flood(int orders)
    {
        for (var count = 0; count < orders; count++)
            desk.Run(Sent(Ioc($"other-{desk.LastNumber}")) with { RequestId = $"other-{desk.LastNumber}" });
    }

    private int Acceptances(string id) => Acceptances([id])[0];

    private int[] Acceptances(params string[] ids)
    {
        var accepted = desk.TakeUnwritten().Where(entry => entry.Event is OrderAccepted).ToList();
        return [.. ids.Select(id => accepted.Count(entry => entry.Order == Named(id)))];
    }
}
