namespace Halftick.Node.Tests.Gateways.Fix;

/// <summary>The port settings for a client that was not written for Cboe.</summary>
[Collection(nameof(FixNode))]
public class StockClientTests(FixNode market)
{
    [Fact]
    public async Task Reports_have_only_the_tags_and_values_of_fix_4_2()
    {
        using var peer = await market.LogOnAsync("STOCK");
        await peer.SendAsync(
            $"35=D|11=A|55={await market.QuotedAsync()}|54=1|38=200|40=2|44=10.05|59=R|376=kept|583=link|204=0|5700=GSCO");
        List<FixText> reports = [await peer.ExpectAsync("150=0|376=kept"), await peer.ExpectAsync("150=1|375=NYSE")];
        await peer.SendAsync("35=F|11=M|7700=AS|7695=all");
        reports.Add(await peer.ExpectAsync("150=4|11=M|58=U: Cancelled orders: 1."));

        var tags = reports.SelectMany(report => report.Text.Split('|', StringSplitOptions.RemoveEmptyEntries))
            .Select(field => int.Parse(field.Split('=')[0], provider: null));
        Assert.DoesNotContain(tags, tag => tag is > 446 or 204 or 59);
    }

    [Fact]
    public async Task Unknown_tags_are_ignored_wherever_they_stand_but_an_instruction_that_we_lack_is_not()
    {
        using var peer = await market.LogOnAsync("STOCK");
        var order = $"55={await market.QuotedAsync()}|54=1|38=100|40=2|44=10.01";

        await peer.SendAsync($"35=D|9999=x|11=A|{order}|9999=y|200=202612", "35=1|112=hello|9999=x");
        Assert.Equal("0 8", string.Join(' ', new[] { await peer.NextAsync(), await peer.NextAsync() }.Select(each => each![35]).Order()));
        await peer.SendAsync($"35=D|11=B|{order}|99=10", $"35=D|11=C|{order}|9622=0.01", "35=F|11=D|41=A|9999=x|44=1");

        await peer.ExpectAllAsync("150=8|58=Z: Tag 99='10'*", "150=8|58=Z: Tag 9622*", "150=4|11=D");
    }
}
