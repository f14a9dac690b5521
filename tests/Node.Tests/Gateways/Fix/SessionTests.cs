using Halftick.Node.Gateways.Fix;

namespace Halftick.Node.Tests.Gateways.Fix;

[Collection(nameof(FixNode))]
public class SessionTests(FixNode market)
{
    [Fact]
    public async Task A_client_that_comes_back_gets_what_it_missed_by_resend()
    {
        using var peer = await market.LogOnAsync("KEEP");
        var symbol = await market.QuotedAsync();
        await peer.SendAsync($"35=D|11=A|55={symbol}|54=1|38=100|40=2|44=10.01");
        var ack = await peer.ExpectAsync("34=2|150=0");
        await peer.HangUpAsync();
        await market.Http.PlaceAsync(symbol, "S", "sell", "10.01");
        await Eventually.True(async () => await peer.ReadAsync("openOrders") == "0");

        (await peer.LogOnAsync()).Has("34=4|141=");
        await peer.SendAsync("35=2|7=1|16=0");

        await peer.ExpectAllAsync("35=4|34=1|43=Y|123=Y|36=2", $"34=2|43=Y|122={ack[52]}|17={ack[17]}|150=0");
        Assert.Contains("|382=1|375=EDGX|", (await peer.ExpectAsync("34=3|43=Y|150=2|11=A")).Text);
        await peer.ExpectAsync("35=4|34=4|36=5");
        await peer.ExpectNothingAsync();
    }

    [Theory]
    [InlineData("logout")]
    [InlineData("close")]
    [InlineData("drop")]
    public async Task Any_disconnect_cancels_the_orders(string how)
    {
        using var peer = await market.LogOnAsync();
        await peer.SendAsync($"35=D|11=A|55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.01");
        await peer.ExpectAsync("150=0");

        if (how == "logout")
        {
            await peer.SendAsync("35=5");
            await peer.ExpectAsync("35=5");
        }

        if (how == "drop")
            Assert.Equal("false", (await market.Http.CallAsync($"DELETE /v1/fix/sessions/{peer.Session}/connection")).Fields("loggedOn"));
        await (how == "close" ? peer.HangUpAsync() : peer.ExpectClosedAsync());
        await Eventually.True(async () => await peer.ReadAsync("openOrders") == "0");

        var missed = (await peer.LogOnAsync()).Number - 1;
        await peer.SendAsync($"35=2|7={missed}|16={missed}");
        await peer.ExpectAsync("150=4|11=A|43=Y|58=A: Cancelled on disconnect.");
    }

    [Fact]
    public async Task A_reset_starts_the_numbers_and_the_finished_clordids_again_and_keeps_live_orders()
    {
        using var peer = await market.LogOnAsync("KEEP");
        var order = $"55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.01";
        await peer.SendAsync($"35=D|11=live|{order}", $"35=D|11=done|{order}|59=3");
        await peer.ExpectAllAsync("150=0", "150=0", "150=4");
        await peer.HangUpAsync();

        peer.NextNumber = 1;
        (await peer.LogOnAsync("|141=Y")).Has("34=1|141=Y");
        await peer.SendAsync($"35=D|11=done|{order}", "35=F|11=X|41=live");
        await peer.ExpectAllAsync("34=2|150=0|11=done", "34=3|150=4|41=live");
        await peer.SendAsync("35=2|7=2|16=0");
        await peer.ExpectAllAsync("34=2|43=Y|150=0|11=done", "34=3|43=Y|41=live");
        await peer.ExpectNothingAsync();
    }

    [Fact]
    public async Task A_resend_may_repeat_a_logon_and_orders_that_came_beyond_the_gap()
    {
        using var peer = market.NewPeer();
        var (order, again) = ($"55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.01", $"43=Y|122={FixText.Now}");
        peer.NextNumber = 2;
        await peer.LogOnAsync();
        await peer.ExpectAsync("35=2|7=1|16=0");
        await peer.SendAsync($"35=D|11=B|{order}");

        peer.NextNumber = 1;
        await peer.SendAsync($"35=D|{again}|11=A|{order}", $"35=4|{again}|123=Y|36=3", $"35=D|{again}|11=B|{order}");

        await peer.ExpectAllAsync("150=0|11=A", "150=0|11=B");
        await peer.ExpectNothingAsync();
    }

    [Fact]
    public async Task An_order_that_comes_with_a_logout_is_answered_first()
    {
        using var peer = await market.LogOnAsync();

        await peer.SendAsync($"35=D|11=A|55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.01", "35=5");

        await peer.ExpectAllAsync("150=0|11=A", "35=5");
        await peer.ExpectClosedAsync();
    }

    [Fact]
    public async Task Sub_ids_are_mirrored()
    {
        using var peer = await market.NewPeer().ConnectAsync();

        await peer.SendAsync("35=A|50=0001|57=TEST|98=0|108=30", "35=D|50=0001|57=TEST|11=A|55=?|54=1", "35=2|7=1|16=1");

        await peer.ExpectAllAsync("35=A|50=TEST|57=0001|108=30", "35=8|50=TEST|57=0001", "35=4|50=TEST|57=0001");
    }

    [Fact]
    public async Task A_long_resend_comes_from_the_journal_from_any_point()
    {
        using var peer = await market.LogOnAsync("FAST");
        await peer.SendAsync(Enumerable.Range(2, 2_500).Select(number => $"35=D|11={number}|55=?|54=1"));
        for (var number = 2; number < 2_502; number++)
            await peer.NextAsync();

        await peer.SendAsync("35=2|7=1900|16=2400");

        await peer.ExpectAllAsync([.. Enumerable.Range(1900, 501).Select(number => $"34={number}|11={number}|43=Y")]);
        await peer.ExpectNothingAsync();
    }

    [Fact]
    public async Task An_operator_can_skip_sequence_numbers_either_way()
    {
        using var peer = await market.LogOnAsync();
        var order = $"11=A|55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.01";

        await market.Http.CallAsync($"POST /v1/fix/sessions/{peer.Session}/skip", """{"outbound":5}""");
        await peer.ExpectAsync("35=0|34=7");
        await peer.SendAsync("35=2|7=2|16=0");
        await peer.ExpectAsync("35=4|34=2|123=Y|36=8");

        await market.Http.CallAsync($"POST /v1/fix/sessions/{peer.Session}/skip", """{"inbound":1}""");
        await peer.SendAsync($"35=D|{order}", "35=F|11=B|41=A");
        await peer.ExpectAsync("35=2|7=3|16=0");
        var again = $"43=Y|122={FixText.Now}";
        await peer.WriteAsync(
            peer.Frame($"35=D|{again}|{order}", 3) + peer.Frame($"35=F|{again}|11=B|41=A", 4) + peer.Frame($"35=D|{again}|{order}", 3));

        await peer.ExpectAllAsync("150=0|11=A", "150=4|11=B");
        await peer.ExpectNothingAsync();
    }

    [Fact]
    public async Task An_operator_can_delay_reports_while_the_market_goes_on()
    {
        using var peer = await market.LogOnAsync("KEEP");
        var (symbol, delay) = (await market.QuotedAsync(), $"PUT /v1/fix/sessions/{peer.Session}/delay");
        Assert.Equal("60000", (await market.Http.CallAsync(delay, """{"delayMs":60000}""")).Fields("delayMs"));

        await peer.SendAsync($"35=D|11=A|55={symbol}|54=1|38=100|40=2|44=10.01");
        await Eventually.True(async () => await peer.ReadAsync("nextOutbound") == "3");
        await market.Http.CallAsync($"DELETE /v1/fix/sessions/{peer.Session}/connection");
        await peer.ExpectClosedAsync();

        await market.Http.CallAsync(delay, """{"delayMs":1}""");
        await peer.LogOnAsync();
        await peer.SendAsync("35=2|7=2|16=2", "35=F|11=B|41=A");
        await peer.ExpectAllAsync("150=0|43=Y", "150=4");
    }

    [Theory]
    [InlineData("POST /v1/fix/sessions/NOBODY-EDGX/skip", """{"inbound":1}""", "404 unknown-session")]
    [InlineData("GET /v1/fix/sessions/PLAIN100", null, "404 unknown-session")]
    [InlineData("POST /v1/fix/sessions/PLAIN100-EDGX/skip", "{}", "400 invalid")]
    [InlineData("POST /v1/fix/sessions/PLAIN100-EDGX/skip", """{"outbound":0}""", "422 invalid")]
    [InlineData("PUT /v1/fix/sessions/PLAIN100-EDGX/delay", """{"delayMs":60001}""", "422 invalid")]
    public async Task A_bad_control_is_refused_and_starts_no_session(string request, string? body, string problem)
    {
        Assert.Equal(problem, (await market.Http.CallAsync(request, body)).Fields("status", "reason"));
        var sessions = await market.Http.CallAsync("GET /v1/fix/sessions");
        Assert.Contains("PLAIN100-EDGX false 1 -", sessions.Each("sessions", "session", "loggedOn", "nextOutbound", "node"));
    }

    [Fact]
    public async Task A_sessions_rows_are_not_a_symbols()
    {
        using var peer = await market.LogOnAsync();
        var symbol = await market.QuotedAsync();
        await peer.SendAsync($"35=D|11=A|55={symbol}|54=1|38=100|40=2|44=10.05");
        await peer.ExpectAllAsync("150=0", "150=2");

        var audit = await CommandRun.Of(["audit", "--data", market.Node.Options.DataFolder]);

        Assert.Equal(0, audit.Status);
        Assert.DoesNotContain(SessionJournal.PersistenceIdOf(SessionName.Parse(peer.Session)!.Value), audit.Out);
        Assert.DoesNotContain("fix", (await market.Http.CallAsync("GET /v1/symbols")).Body);
    }
}
