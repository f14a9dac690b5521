using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tests.Api;

namespace Halftick.Node.Tests.Properties;

/// <summary>Writes a story as a scenario file.</summary>
internal static class StoryText
{
    public static string ToScenario(this Story story, string title) =>
        string.Join('\n', [$"scenario {title}", .. story.Lines.Select(Text), ""]);

    private static string Text(Line line) =>
        Text(line.Command) + (line.Hurried ? "  # the next line does not wait for delayed children" : "");

    private static string Text(ICommand command) => command switch
    {
        NewOrder(var id, var t, _) =>
            $"O{id}: {t.Side.Word()} {t.Quantity} {string.Join(' ', Instructions(t).Where(word => word is not null))}",
        CancelOrder cancel => $"cancel O{cancel.Id}{(cancel.Cause == default ? "" : $"  # by the exchange: {cancel.Cause}")}",
        ReplaceOrder(var id, var total, var limit) and { Show: var show } =>
            $"replace O{id} {total}{(limit.Exists ? $" @ {limit}" : "")}{(show == 0 ? "" : $" show={show}")}",
        SetQuote(var venue, var quote) => $"quote {venue} {Text(quote.Bid)} x {Text(quote.Offer)}",
        SetHalted halt => halt.Halted ? "halt" : "resume",
        SetHold hold => hold.Held ? "hold" : "release",
        SetOutage outage => $"{(outage.Outage ? "outage" : "restore")} {outage.Venue}",
        SetDark(var venue, var (buy, sell)) => $"dark {venue}{(buy == 0 ? "" : $" buy {buy}")}{(sell == 0 ? "" : $" sell {sell}")}",
        SetRejecting(var venue, var rejecting) => $"# {venue} {(rejecting ? "starts" : "stops")} rejecting, which a scenario cannot say",
        CloseMarket => "close",
        SetListing((var tick, var lot)) => $"symbol ABC tick={tick} lot={lot}",
        SetConduct(var venue, var c) =>
            $"routing {venue} delay={c.DelayMs}"
            + (venue.Exchange is null ? $" reject-next={c.RejectNext} fill-at-most={c.FillAtMost}" : ""),
        SetProfile { Venue: var venue, Profile: var p } =>
            $"venue {venue} remove-fee={p.RemoveFee} add-rebate={p.AddRebate} top-fee={p.TopFee} top-rebate={p.TopRebate} "
            + $"subdollar-remove-fee={p.SubDollarRemoveFeePpm / 10_000m}% subdollar-add-rebate={p.SubDollarAddRebate} "
            + $"subdollar-post-only={(p.SubDollarPostOnly ? "on" : "off")} rpi={(p.Rpi ? "on" : "off")}",
        _ => throw new ArgumentOutOfRangeException(nameof(command)),
    };

    private static string Text(QuoteSide side) => side.Price.Exists ? $"{side.Size} @ {side.Price}" : "-";

    private static IEnumerable<string?> Instructions(OrderTerms t) =>
    [
        t.IsMarket ? "@ market" : t.Limit.Exists ? $"@ {t.Limit}" : null,
        $"on {t.Venue}",
        .. OrderTranslation.ToCommand("", t, t.SelfTrade == SelfTradePrevention.None ? null : $"u{t.User.Value}").Given.All.ToArray()
            .Where(given => given.Value is not Capacity.Agency).Select(given => given.Row.Written(given.Value)),
    ];
}
