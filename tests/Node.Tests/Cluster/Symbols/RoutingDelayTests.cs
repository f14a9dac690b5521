using Akka.Actor;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;
using Halftick.Router;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Cluster.Symbols;

public sealed class RoutingDelayTests : SymbolTestKit
{
    private static readonly SymbolSettings SlowNyse = new() { RouteDelaysMs = new Dictionary<Venue, int> { [Nyse] = 20 } };

    private static PlaceRequest Routed => Buy("R", price: 10.05m).Routed();

    [Fact]
    public async Task Without_a_delay_each_command_waits_for_the_routing_of_the_one_before()
    {
        await StartAsync();

        var outcomes = await SubmitAsync(NyseQuote(10.00m, 10.05m), Routed, new CancelRequest("R"));

        Assert.Equal((OrderStatus.Filled, Fault.TooLate), (outcomes[1].Order!.State.Status, outcomes[2].Fault));
    }

    [Fact]
    public async Task The_market_can_move_while_a_child_is_in_flight()
    {
        await StartAsync(SlowNyse);
        await SubmitAsync(NyseQuote(10.00m, 10.05m), Routed);
        Clock.Advance(TimeSpan.FromMilliseconds(19));
        await SubmitAsync(NyseQuote(10.00m, 10.06m));
        Assert.Equal(OrderStatus.Routing, await StatusAsync("R"));

        Clock.Advance(TimeSpan.FromMilliseconds(1));

        await Eventually.True(() => Entries.Exists(entry => entry.Event is ChildReturned));
        Assert.Equal(OrderStatus.Resting, await StatusAsync("R"));
    }

    [Fact]
    public async Task A_batch_that_waits_for_a_delay_stands_aside_for_others()
    {
        await StartAsync(SlowNyse);
        var patient = Send(new Submit(Abc, Sent(NyseQuote(10.00m, 10.05m), Routed, new CancelRequest("R")) with { WaitForDelays = true }));

        await SubmitAsync(Buy("other"));
        Assert.False(patient.HasMessages);
        Clock.Advance(TimeSpan.FromMilliseconds(20));

        Assert.Equal(Fault.TooLate, (await patient.ExpectMsgAsync<Submitted>()).Outcomes[2].Fault);
    }

    [Fact]
    public async Task An_outcome_ends_with_its_own_routing_though_another_child_lands_at_that_moment()
    {
        var (desk, outbox) = (new Desk(), new Outbox());
        var jobs = new JobQueue(outbox, int.MaxValue);
        var toByx = Buy("B").Terms with { Route = RouteStrategy.Directed, Destination = Exchange.Byx };
        jobs.Add(
            Sent(new ConductRequest(Nyse, DelayMs: 5), NyseQuote(10.00m, 10.05m), Routed) with { WaitForDelays = true }, ActorRefs.Nobody);
        jobs.Add(Sent(new PlaceRequest("B", toByx)), TestActor);
        jobs.Run(desk, default);
        jobs.Route(desk, desk.Market.NextDecision()!, default);
        jobs.Run(desk, default);

        jobs.Route(desk, desk.Market.NextDecision()!, default);
        var endOfRouting = desk.LastNumber;
        desk.LandChildren(new Timestamp(5_000));
        jobs.Run(desk, default);
        outbox.Release(desk.LastNumber);

        Assert.True(desk.LastNumber > endOfRouting);
        Assert.Equal(endOfRouting, (await ExpectMsgAsync<Submitted>()).Outcomes[0].LastEvent);
    }

    [Fact]
    public async Task A_symbol_keeps_the_settings_that_it_was_created_with()
    {
        var rpi = new PlaceRequest("I", Buy("I").Terms with { Instructions = Instructions.Rpi });
        await StartAsync(SlowNyse with { RpiSymbols = new HashSet<Symbol> { Symbol.Parse("XYZ") } });
        await SubmitAsync(NyseQuote(10.00m, 10.05m));

        await StartAsync(new SymbolSettings());
        var outcomes = await SubmitAsync(Routed, rpi);

        Assert.Equal((OrderStatus.Routing, Fault.NoRetailProgram), (outcomes[0].Order!.State.Status, outcomes[1].Fault));
    }
}
