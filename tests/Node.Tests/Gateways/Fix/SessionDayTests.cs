using Halftick.Node.Gateways.Fix;
using Microsoft.Extensions.Time.Testing;

namespace Halftick.Node.Tests.Gateways.Fix;

public sealed class SessionDayTests : IDisposable
{
    private const string Order = "55=ABC|54=1|38=100|40=2|44=10.01";

    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 1, 5, 20, 0, 0, TimeSpan.Zero));
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task At_its_reset_time_a_port_logs_its_client_out_and_the_new_day_starts_with_the_cancels()
    {
        await using var node = await StartAsync(resetHour: 21);
        using var peer = new FixPeer(node, "A");
        await peer.LogOnAsync();
        await peer.SendAsync($"35=D|11=A|{Order}");
        await peer.ExpectAsync("150=0|34=2");
        clock.Advance(TimeSpan.FromMinutes(59));
        await peer.ExpectNothingAsync();

        clock.Advance(TimeSpan.FromMinutes(1));

        await peer.ExpectAsync("35=5|34=4|58=Log on again with MsgSeqNum 1: the session's day has ended.");
        await peer.ExpectClosedAsync();
        await Eventually.True(async () => await peer.ReadAsync("nextInbound", "nextOutbound") == "1 2");
        peer.NextNumber = 1;
        await peer.LogOnAsync();
        await peer.SendAsync("35=2|7=1|16=1");
        await peer.ExpectAsync("150=4|34=1|11=A|58=A: Cancelled on disconnect.");
    }

    [Theory]
    [InlineData(21, 3)]
    [InlineData(null, 2)]
    public async Task A_day_that_ended_while_the_node_was_down_is_over_and_its_orders_are_not_taken_again(int? resetHour, int logon)
    {
        await TradeAndStopAsync(resetHour);
        clock.Advance(TimeSpan.FromDays(3));
        await using var node = await StartAsync(resetHour);
        using var peer = new FixPeer(node, "A") { NextNumber = logon };

        (await peer.LogOnAsync()).Has("34=1");
        await peer.ExpectAsync("35=2|7=1");
        await peer.WriteAsync(peer.Frame($"35=D|43=Y|122=20260105-20:00:00|11=A|{Order}", 1));

        await peer.ExpectAsync("35=3|45=1|371=122");
    }

    [Theory]
    [InlineData(3, "35=5|58=MsgSeqNum too low*")]
    [InlineData(4, "35=A|34=1")]
    public async Task Without_a_reset_time_a_first_logon_after_midnight_may_start_from_1(int hoursLater, string answer)
    {
        await TradeAndStopAsync(resetHour: null);
        clock.Advance(TimeSpan.FromHours(hoursLater));
        await using var node = await StartAsync(resetHour: null);
        using var peer = await new FixPeer(node, "A").ConnectAsync();

        await peer.SendAsync("35=A|98=0|108=0");

        await peer.ExpectAsync(answer);
    }

    [Fact]
    public async Task Without_a_reset_time_the_numbers_go_on_for_a_client_that_keeps_them()
    {
        await TradeAndStopAsync(resetHour: null);
        clock.Advance(TimeSpan.FromDays(2));
        await using var node = await StartAsync(resetHour: null);
        using var peer = new FixPeer(node, "A") { NextNumber = 3 };

        (await peer.LogOnAsync()).Has("34=4");
        await peer.HangUpAsync();
        await (await peer.ConnectAsync()).WriteAsync(peer.Frame("35=A|98=0|108=0", 1));
        await peer.ExpectAsync("35=5|58=MsgSeqNum too low*");
    }

    private async Task TradeAndStopAsync(int? resetHour)
    {
        await using var node = await StartAsync(resetHour);
        using var peer = new FixPeer(node, "A");
        await peer.LogOnAsync();
        await peer.SendAsync($"35=D|11=A|{Order}|59=3");
        await peer.ExpectAllAsync("150=0", "150=4");
        await peer.HangUpAsync();
    }

    private Task<TestNode> StartAsync(int? resetHour)
    {
        var port = new FixPort { ResetSecond = resetHour * 3_600 };
        var ports = new FixPorts(new Dictionary<SessionName, (FixPort, string?)> { [new("A", Exchange.Edgx)] = (port, null) });
        return TestNode.StartAsync(options => options with { DataFolder = scratch.File(""), Fix = new() { Ports = ports, Clock = clock } });
    }
}
