using Halftick.Node.Gateways.Fix;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Gateways.Fix;

/// <summary>Each test ends by showing that another session, which was there all along, still trades.</summary>
[Collection(nameof(FixNode))]
public sealed class BadInputTests(FixNode market) : IAsyncLifetime
{
    private FixPeer bystander = null!;

    public async Task InitializeAsync() => bystander = await market.LogOnAsync();

    public async Task DisposeAsync()
    {
        await bystander.SendAsync("35=D|11=A|55=CALM|54=1|38=100|40=2|44=1");
        await bystander.ExpectAsync("34=2|150=0");
        bystander.Dispose();
    }

    [Theory]
    [InlineData("http", "Garbage")]
    [InlineData("checksum", "Garbage")]
    [InlineData("version", "Garbage")]
    [InlineData("order", "Garbage")]
    [InlineData("length", "Garbage")]
    [InlineData("sender", "UnknownSession")]
    [InlineData("target", "UnknownSession")]
    [InlineData("heartbeat", "Protocol")]
    [InlineData("clock", "Protocol")]
    public async Task A_bad_first_message_gets_a_disconnect_and_no_answer(string fault, string cause)
    {
        using var peer = await market.NewPeer().ConnectAsync();
        var (good, client) = (peer.Frame("35=A|98=0|108=30"), peer.Session[..^5]);
        string Logon(string sender, string target, string? time = null) =>
            $"35=A|34=1|49={sender}|52={time ?? FixText.Now}|56={target}|98=0|108=30";

        await DisconnectsAsync(peer, Enum.Parse<DisconnectCause>(cause), fault switch
        {
            "http" => "GET / HTTP/1.1\r\n\r\n",
            "checksum" => good.Replace("108=30", "108=31"),
            "version" => FixText.Framed(Logon(client, "EDGX"), "FIX.4.4"),
            "order" => peer.Frame("35=D|11=A"),
            "length" => "8=FIX.4.2\u00019=123456789012345\u0001",
            "sender" => FixText.Framed(Logon("NOBODY", "EDGX")),
            "target" => FixText.Framed(Logon(client, "NYSE")),
            "heartbeat" => peer.Frame("35=A|98=0|108=-1"),
            _ => FixText.Framed(Logon(client, "EDGX", "20010101-00:00:00")),
        });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_oversized_message_gets_a_disconnect(bool ends)
    {
        using var peer = await market.LogOnAsync();
        var large = peer.Frame($"35=D|11=A|58={new string('x', 9_000)}");

        await DisconnectsAsync(peer, DisconnectCause.Oversized, ends ? large : large[..^50]);
    }

    [Fact]
    public async Task A_second_logon_is_dropped_and_the_first_goes_on_untouched()
    {
        using var first = await market.LogOnAsync();
        using var second = await new FixPeer(market.Node, first.Session[..^5]).ConnectAsync();

        await DisconnectsAsync(second, DisconnectCause.SecondLogon, second.Frame("35=A|98=0|108=30|141=Y"));

        await first.SendAsync("35=1|112=still");
        await first.ExpectAsync("35=0|34=2|112=still");
    }

    [Fact]
    public async Task Garbage_and_a_wrong_checksum_are_ignored_and_the_gap_is_asked_for()
    {
        using var peer = await market.LogOnAsync();
        var order = $"11=A|55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.01";

        await peer.WriteAsync(
            "noise" + FixText.Framed("35=D|x") + peer.Frame($"35=D|{order}").Replace("38=100", "38=900") + peer.Frame("35=0"));
        await peer.ExpectAsync("35=2|7=2");
        await peer.WriteAsync(peer.Frame($"35=D|43=Y|122={FixText.Now}|{order}", 2));

        await peer.ExpectAsync("150=0|38=100");
        await peer.ExpectNothingAsync();
    }

    [Fact]
    public async Task A_sequence_number_that_is_too_low_gets_a_logout_that_says_so()
    {
        using var peer = await market.LogOnAsync();
        await peer.HangUpAsync();

        await (await peer.ConnectAsync()).WriteAsync(peer.Frame("35=A|98=0|108=30", 1));

        await peer.ExpectAsync("35=5|58=MsgSeqNum too low, expecting 2 but received 1");
        await peer.ExpectClosedAsync();
    }

    [Fact]
    public async Task A_client_that_ignores_our_logout_is_disconnected()
    {
        using var peer = await market.LogOnAsync();

        await peer.WriteAsync(FixText.Framed($"35=0|34=2|49=OTHER|52={FixText.Now}|56=EDGX"));

        await peer.ExpectAllAsync("35=3|373=9", "35=5");
        await peer.ExpectClosedAsync();
    }

    [Fact]
    public async Task A_malformed_request_gets_a_reject_which_a_resend_repeats()
    {
        using var peer = await market.LogOnAsync();

        await peer.SendAsync(
            "35=D|55=A|54=1", "35=D|11=A|54=1", "35=D|11=A|55=A|54=x", "35=D|11=A|55=A|54=1|44=", "35=D|11=A|11=B", "35=E|11=A");
        await peer.ExpectAllAsync(
            "35=3|45=2|371=11|373=1", "35=3|371=55|373=1", "35=3|371=54|373=5", "35=3|371=44|373=4", "35=3|371=11",
            "35=j|45=7|372=E|380=3");

        await peer.SendAsync("35=2|7=2|16=2");
        await peer.ExpectAsync("35=3|34=2|43=Y|371=11");
    }

    [Fact]
    public async Task A_silent_client_is_dropped_with_no_logout()
    {
        using var peer = await market.NewPeer().ConnectAsync();
        var (before, types) = (Disconnects(DisconnectCause.Silent), new List<string?>());

        await peer.SendAsync("35=A|98=0|108=1");
        while (await peer.NextAsync() is { } message)
            types.Add(message[35]);

        Assert.Equal("A", types[0]);
        Assert.DoesNotContain("5", types);
        await Eventually.True(() => Disconnects(DisconnectCause.Silent) == before + 1);
    }

    private long Disconnects(DisconnectCause cause) =>
        market.Node.Running.Services.GetRequiredService<FixMetrics>().Disconnects[cause].Value;

    private async Task DisconnectsAsync(FixPeer peer, DisconnectCause cause, string bytes)
    {
        var before = Disconnects(cause);
        await peer.WriteAsync(bytes);
        await peer.ExpectClosedAsync();
        await Eventually.True(() => Disconnects(cause) == before + 1);
    }
}
