namespace Halftick.Node.Tests.Gateways.Fix;

[Collection(nameof(FixNode))]
public class OrderTests(FixNode market)
{
    [Fact]
    public async Task The_first_order_makes_its_symbol_and_is_the_same_order_over_http()
    {
        using var peer = await market.LogOnAsync();

        await peer.SendAsync("35=D|11=A|1=ACME|21=1|55=first|54=5|38=100|40=2|44=10.02|58=hello");
        var ack = await peer.ExpectAsync("35=8|20=0|150=0|39=0|11=A|1=ACME|55=FIRST|54=5|38=100|151=100|14=0|6=0|9690=10.02|9691=10.02");

        Assert.Equal("sell resting", (await market.Http.CallAsync($"GET /v1/symbols/FIRST/orders/{ack[37]}")).Fields("side", "status"));
        await market.Http.CallAsync($"PATCH /v1/symbols/FIRST/orders/{ack[37]}", """{"quantity":60}""");
        await market.Http.CallAsync($"DELETE /v1/symbols/FIRST/orders/{ack[37]}");
        await peer.ExpectAllAsync("150=D|378=4|11=A|38=60|151=60", "150=4|39=4|11=A|41=|151=0|58=A: Cancelled through the HTTP API.");
    }

    [Fact]
    public async Task A_replace_gives_the_total_and_clordids_chain_without_waiting()
    {
        using var peer = await market.LogOnAsync();
        var symbol = await market.QuotedAsync();
        await peer.SendAsync($"35=D|11=A|55={symbol}|54=1|38=300|40=2|44=10.01");
        var id = (await peer.ExpectAsync("150=0"))[37];
        await market.Http.PlaceAsync(symbol, "S", "sell", "10.01");
        await peer.ExpectAsync("150=1|39=1|11=A|32=100|31=10.01|14=100|151=200|382=1|375=EDGX|9730=A|9621=-0.16");

        await peer.SendAsync("35=G|11=B|41=A|38=500|44=10.02", "35=G|11=C|41=B|38=150|40=2|59=0");
        await peer.ExpectAllAsync($"150=5|39=1|11=B|41=A|37={id}|38=500|151=400|14=100|44=10.02", "150=5|11=C|41=B|38=150|151=50|44=10.02");

        await peer.SendAsync("35=F|11=D|41=A", "35=G|11=E|41=C|38=100");
        await peer.ExpectAllAsync(
            "35=9|11=D|41=A|39=1|434=1|102=1|58=O: Tag 41: the order has been replaced, and is now C.", "150=4|11=E|41=C|14=100|151=0");
    }

    [Fact]
    public async Task A_cancel_can_follow_its_order_at_once_or_name_it_by_order_id()
    {
        using var peer = await market.LogOnAsync();
        var order = $"55={await market.QuotedAsync()}|54=1|38=100|40=2";

        await peer.SendAsync($"35=D|11=A|{order}|44=10.01", "35=F|11=B|41=A", $"35=D|11=C|{order}|44=10.011", "35=F|11=D|41=C");
        await peer.ExpectAllAsync("150=0|11=A", "150=4|39=4|11=B|41=A|58=U*", "150=8|39=8|11=C|58=Z: Tag 44*", "35=9|11=D|41=C|39=8|102=1");

        await peer.SendAsync($"35=D|11=C|{order}|44=10.01");
        var id = (await peer.ExpectAsync("150=0|11=C"))[37];
        await peer.SendAsync($"35=F|11=E|37={id}");
        await peer.ExpectAsync("150=4|11=E|41=C");
        await peer.SendAsync($"35=F|11=F|37={id}", "35=G|11=G|41=nothing|38=1");
        await peer.ExpectAllAsync($"35=9|11=F|41=C|37={id}|39=4|102=0", "35=9|11=G|41=nothing|37=NONE|39=8|434=2|102=1");
    }

    [Fact]
    public async Task A_fill_that_beats_a_cancel_carries_the_old_clordid()
    {
        using var peer = await market.LogOnAsync();
        var order = $"55={await market.QuotedAsync()}|38=100|40=2|44=10.02";

        await peer.SendAsync($"35=D|11=A|54=1|{order}", $"35=D|11=S|54=2|{order}", "35=F|11=B|41=A");

        await peer.ExpectAllAsync("150=0|11=A", "150=0|11=S");
        var (taker, maker) = (await peer.ExpectAsync("150=2|11=S|9730=R|9621=0.3"), await peer.ExpectAsync("150=2|39=2|11=A|41="));
        await peer.ExpectAsync("35=9|11=B|41=A|39=2|434=1|102=0|58=J*");
        Assert.NotEqual(taker[17], maker[17]);
    }

    [Fact]
    public async Task Quantities_and_the_average_price_add_up_across_routed_fills()
    {
        using var peer = await market.LogOnAsync();
        var symbol = await market.QuotedAsync();
        await market.Http.PlaceAsync(symbol, "H", "sell", "10.02");
        await market.Http.PlaceAsync(symbol, "Z", "sell", "10.03", ""","venue":"BZX" """);

        await peer.SendAsync($"35=D|11=A|55={symbol}|54=1|38=400|40=2|44=10.05|59=3");

        await peer.ExpectAllAsync(
            "150=0|151=400",
            "150=1|31=10.02|375=EDGX|9730=R|14=100|151=300|6=10.02",
            "150=1|31=10.03|375=BATS|9730=X|14=200|151=200|6=10.025",
            "150=1|31=10.05|375=NYSE|9730=X|14=300|151=100|6=10.03333333",
            "150=4|39=4|11=A|14=300|151=0|6=10.03333333|58=N*");
    }

    [Theory]
    [InlineData(100, "150=2|39=2|11=A", "35=9|11=B|41=A|39=2|102=0")]
    [InlineData(300, "150=1|39=6|11=A", "150=4|39=4|11=B|41=A|14=100")]
    public async Task A_cancel_of_an_order_at_another_venue_is_pending_until_that_is_back(int shares, string fill, string answer)
    {
        using var peer = await market.LogOnAsync();
        var symbol = await market.QuotedAsync();
        await market.CommandAsync(symbol, "hold");

        await peer.SendAsync(
            $"35=D|11=A|55={symbol}|54=1|38={shares}|40=2|44=10.05", "35=G|11=R|41=A|38=900", "35=F|11=B|41=A", "35=F|11=C|41=A");
        await peer.ExpectAllAsync("150=0", "35=9|11=R|434=2|102=3", "150=6|39=6|11=B|41=A", "35=9|11=C|39=6|102=3");
        await market.CommandAsync(symbol, "release");

        await peer.ExpectAllAsync(fill, answer);
        await peer.ExpectNothingAsync();
    }

    [Fact]
    public async Task Slides_and_decrements_are_restated_and_pegs_only_if_the_port_asks()
    {
        using FixPeer plain = await market.LogOnAsync(), pegs = await market.LogOnAsync("PEGS");
        var symbol = await market.QuotedAsync();
        foreach (var peer in new[] { plain, pegs })
        {
            await peer.SendAsync($"35=D|11=P|55={symbol}|54=1|38=100|40=P|18=R|211=-0.5");
            await peer.ExpectAsync("150=0|9690=9.50|9691=");
        }

        await market.QuoteAsync(symbol, "9.90", "10.05");
        await pegs.ExpectAsync("150=D|39=0|378=3|11=P|9690=9.40");

        await plain.SendAsync($"35=D|11=A|55={symbol}|54=1|38=300|40=2|44=10.06|9303=B|7928=DF");
        await plain.ExpectAsync("150=0|11=A|44=10.06|9690=10.05|9691=10.04");
        await market.QuoteAsync(symbol, "9.90", "10.10");
        await plain.ExpectAsync("150=D|378=3|11=A|9690=10.05|9691=10.05");

        await plain.SendAsync($"35=D|11=S|55={symbol}|54=2|38=100|40=2|44=10.05|7928=DF");
        await plain.ExpectAsync("150=0|11=S");
        var both = new[] { await plain.NextAsync(), await plain.NextAsync() }.ToDictionary(report => report![11]!);
        both["A"]!.Has("150=D|378=5|38=200|151=200");
        both["S"]!.Has("150=4|58=V*");
    }

    [Fact]
    public async Task A_failed_replace_leaves_the_order_unless_it_says_to_cancel_it()
    {
        using var peer = await market.LogOnAsync();
        var order = $"55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.01";
        await peer.SendAsync($"35=D|11=A|{order}", $"35=D|11=Z|{order}");
        await peer.ExpectAllAsync("150=0", "150=0");

        await peer.SendAsync("35=G|11=B|41=A|59=3", "35=G|11=B|41=A|54=2", "35=G|11=B|41=A|44=10.011", "35=G|11=C|41=A|44=10.011|9619=Y");
        await peer.ExpectAllAsync(
            "35=9|11=B|39=0|434=2|102=2|58=Z: Tag 59='3'*", "35=9|58=Z: Tag 54='2'*", "35=9|11=B|58=Z: Tag 44*", "35=9|11=C", "150=4|11=A");

        await peer.SendAsync("35=G|11=Y|41=Z|110=100|9619=Y");
        await peer.ExpectAllAsync("35=9|11=Y|58=Z: Tag 110*", "150=4|11=Z|58=U: Cancelled because its replace was rejected.");
    }

    [Fact]
    public async Task Two_sessions_can_use_one_clordid_but_one_cannot_use_it_twice()
    {
        using FixPeer first = await market.LogOnAsync(), second = await market.LogOnAsync();
        var order = $"11=A|55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.01";
        await first.SendAsync($"35=D|{order}");
        await second.SendAsync($"35=D|{order}");
        Assert.NotEqual((await first.ExpectAsync("150=0"))[37], (await second.ExpectAsync("150=0"))[37]);

        await first.SendAsync($"35=D|97=Y|{order}", $"35=D|{order}", "35=F|11=A|41=A", "35=F|11=B|41=A");

        await first.ExpectAllAsync("150=8|11=A|37=NONE|103=6|58=D*", "35=9|11=A|58=D*", "150=4|11=B");
        await second.ExpectNothingAsync();
    }

    [Theory]
    [InlineData("AM", "150=4|11=A", "150=4|11=B")]
    [InlineData("AS", "150=M|11=M|7695=all|7696=2")]
    [InlineData("AB", "150=4|11=A", "150=4|11=B", "150=M|7696=2")]
    public async Task A_mass_cancel_answers_in_the_style_that_it_asks_for(string style, params string[] answers)
    {
        using var peer = await market.LogOnAsync();
        var (symbol, other) = (await market.QuotedAsync(), await market.QuotedAsync());
        const string Terms = "54=1|38=100|40=2|44=10.01";
        await peer.SendAsync($"35=D|11=C|55={other}|{Terms}");
        await peer.ExpectAsync("150=0");

        await peer.SendAsync(
            $"35=D|11=A|55={symbol}|{Terms}", $"35=D|11=B|55={symbol}|{Terms}", $"35=F|11=M|55={symbol}|7700={style}|7695=all");
        await peer.ExpectAllAsync(["150=0", "150=0", .. answers]);

        await peer.SendAsync("35=F|11=M|7700=AM", "35=F|11=sells|54=2|7700=AS", "35=F|11=N|54=1|7700=AM");
        await peer.ExpectAllAsync("35=9|11=M|58=D*", "150=M|7696=0", "150=4|11=C");
        await peer.SendAsync("35=F|11=O|7700=AM", "35=F|11=P|7700=AS");
        await peer.ExpectAllAsync("35=9|11=O|102=1", "150=M|11=P|7696=0");
    }

    [Fact]
    public async Task An_outage_refuses_a_mass_cancel_but_not_a_cancel_that_the_exchange_owes()
    {
        using var peer = await market.LogOnAsync();
        var symbol = await market.QuotedAsync();
        await peer.SendAsync($"35=D|11=A|55={symbol}|54=1|38=100|40=2|44=10.01", $"35=D|11=B|55={symbol}|54=1|38=100|40=2|44=10.01");
        var order = $"GET /v1/symbols/{symbol}/orders/{(await peer.ExpectAsync("150=0"))[37]}";
        await peer.ExpectAsync("150=0");
        await market.CommandAsync(symbol, "outage", ""","venue":"EDGX" """);

        await peer.SendAsync("35=F|11=M|7700=ABN");
        await peer.ExpectAsync("35=9|11=M|58=A: An outage kept 2*");
        await peer.SendAsync("35=G|11=C|41=B|44=10.02|9619=Y");
        await peer.ExpectAllAsync("35=9|11=C|58=A*", "150=4|11=B|58=U: Cancelled because its replace was rejected.");
        await peer.HangUpAsync();
        await Eventually.True(async () => (await market.Http.CallAsync(order)).Fields("status", "reason") == "cancelled disconnect");
        await market.Http.RunAsync(
            symbol, """{"command":"restore","venue":"EDGX"}""",
            """{"command":"order","id":"S","side":"sell","quantity":200,"price":10.01,"ioc":true}""");

        Assert.Equal("0", (await market.Http.CallAsync($"GET /v1/symbols/{symbol}/orders/S")).Fields("filled"));
        Assert.Contains(
            "its owner's session disconnected", (await market.Http.CallAsync($"{order}/explain")).Each("events", "explanation")[^1]);
        await peer.LogOnAsync();
        await peer.SendAsync("35=2|7=7|16=7");
        await peer.ExpectAsync("150=4|11=A|58=A: Cancelled on disconnect.");
    }

    [Fact]
    public async Task A_replace_of_the_kind_of_sale_or_of_max_floor_keeps_its_place()
    {
        using var peer = await market.LogOnAsync();
        var symbol = await market.QuotedAsync();
        await peer.SendAsync(
            $"35=D|11=A|55={symbol}|54=2|38=900|40=2|44=10.04|111=100", $"35=D|11=Z|55={symbol}|54=2|38=100|40=2|44=10.04");
        await peer.ExpectAllAsync("150=0|54=2", "150=0");

        await peer.SendAsync("35=G|11=B|41=A|54=5|5700=GSCO", "35=G|11=C|41=B|111=300", "35=G|11=X|41=C|54=6|111=50");
        await peer.ExpectAllAsync("150=5|11=B|54=5|5700=GSCO", "150=5|11=C|54=5", "35=9|11=X|58=Z: Tag 111*");
        Assert.Equal(["200"], await OffersAsync());
        await market.Http.RunAsync(symbol, """{"command":"order","id":"T","side":"buy","quantity":100,"price":10.04}""");

        await peer.ExpectAsync("150=1|11=C|54=5|32=100");
        Assert.Equal(["400"], await OffersAsync());

        async Task<string[]> OffersAsync() =>
            [.. (await market.Http.CallAsync($"GET /v1/symbols/{symbol}/books/EDGX")).Each("offers", "quantity")];
    }

    [Fact]
    public async Task An_order_sent_for_another_is_reported_to_that_other_and_its_parties_are_passed_over()
    {
        using var peer = await market.LogOnAsync();
        const string Parties = "453=2|448=A|447=D|452=1|448=B|447=D|452=3|78=2|79=X|80=40|79=Y|80=60";

        await peer.SendAsync($"35=D|115=FIRM|116=DESK|11=A|55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.05|{Parties}");

        await peer.ExpectAllAsync("150=0|128=FIRM|129=DESK|115=", "150=2|128=FIRM|129=DESK");
    }

    [Fact]
    public async Task The_status_of_a_finished_order_has_the_suffix_and_the_address_of_its_request()
    {
        using var peer = await market.LogOnAsync();
        await peer.SendAsync("35=D|115=FIRM|11=A|55=DONE|65=B|54=1|38=100|40=2|44=10|59=3");
        await peer.ExpectAllAsync("150=0", "150=4");

        await peer.SendAsync("35=H|115=FIRM|11=A|55=DONE|65=B|54=1", "35=H|11=A|65=OTHER.B");

        await peer.ExpectAllAsync("20=3|39=4|55=DONE|65=B|128=FIRM", "20=3|39=4|55=DONE.B|65=|128=");
    }

    [Fact]
    public async Task A_status_request_tells_how_an_order_stands_or_ended_by_any_of_its_ids()
    {
        using var peer = await market.LogOnAsync();
        var symbol = await market.QuotedAsync();
        await peer.SendAsync($"35=D|11=A|55={symbol}|54=1|38=300|40=2|44=10.05", "35=G|11=B|41=A|38=400");
        var id = (await peer.ExpectAsync("150=0"))[37];
        await peer.ExpectAllAsync("150=1", "150=5");

        await peer.SendAsync("35=H|11=A", "35=F|11=C|41=B");
        await peer.ExpectAllAsync($"35=8|20=3|17=0|150=1|39=1|11=B|37={id}|38=400|14=100|151=300|6=10.05", "150=4");
        await peer.SendAsync($"35=H|11=?|37={id}", $"35=H|11=none|55={symbol}|54=2");

        await peer.ExpectAllAsync(
            $"20=3|150=4|39=4|11=B|55={symbol}|54=1|38=400|14=100|151=0|6=10.05|32=0",
            $"20=3|150=8|39=8|103=5|11=none|55={symbol}|54=2|58=O*");
    }

    [Fact]
    public async Task Labels_and_a_suffix_come_back_on_every_report()
    {
        using var peer = await market.LogOnAsync();
        const string Labels = "55=LABEL|65=B|526=second|583=link|376=compliance|528=A|204=0|5700=GSCO|7699=7";

        await peer.SendAsync($"35=D|11=A|{Labels}|54=1|38=100|40=2|44=10.01", $"35=D|11=B|{Labels}|54=1|38=0");
        await peer.ExpectAllAsync($"150=8|11=B|{Labels}", $"150=0|11=A|{Labels}");
        Assert.Equal(["100"], (await market.Http.CallAsync("GET /v1/symbols/LABEL.B/books/EDGX")).Each("bids", "quantity"));
        await peer.SendAsync("35=F|11=X|41=A|55=LABEL", "35=G|11=C|41=A|55=LABEL|65=B|38=200|526=other", "35=F|11=D|41=C|55=LABEL.B");

        await peer.ExpectAllAsync("35=9|11=X|58=Z: Tag 55='LABEL': The order has LABEL.B.", $"150=5|{Labels}", $"150=4|{Labels}");
    }

    [Fact]
    public async Task A_refusal_by_the_rules_speaks_in_tags()
    {
        using var peer = await market.LogOnAsync();

        await peer.SendAsync($"35=D|11=A|55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.05|18=f|9400=SWPA");
        await peer.ExpectAsync("150=8|58=Z: Tag 9303: a routable order cannot be a peg or FOK (59=4)*");
        await peer.SendAsync("35=D|11=\u00e2\u0082\u00ac|55=ABC|54=1");
        Assert.Contains("seems to be UTF-8", (await peer.ExpectAsync("35=3|371=11"))[58]);
    }

    [Fact]
    public async Task A_halt_rejects_and_a_close_cancels()
    {
        using var peer = await market.LogOnAsync();
        var symbol = await market.QuotedAsync();
        await peer.SendAsync($"35=D|11=A|55={symbol}|54=1|38=100|40=2|44=10.01");
        await peer.ExpectAsync("150=0");

        await market.CommandAsync(symbol, "halt");
        await peer.SendAsync($"35=D|11=B|55={symbol}|54=1|38=100|40=1");
        await peer.ExpectAsync("150=8|11=B|151=0|58=H*");
        await market.CommandAsync(symbol, "close");
        await peer.ExpectAsync("150=4|11=A|58=X*");
    }
}
