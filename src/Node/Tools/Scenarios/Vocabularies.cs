using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>An order's instructions, and the settings of the set-up statements.</summary>
internal static class Vocabularies
{
    private const string Rate = "a rate in dollars a share";

    public static Vocabulary<OrderCommand> Order { get; } = new Vocabulary<OrderCommand>("an instruction")
        .Flag("ioc", order => order with { Ioc = true })
        .Flag("fok", order => order with { Fok = true })
        .Flag("hidden", order => order with { Hidden = true })
        .Flag("post-only", order => order with { PostOnly = true })
        .Flag("iso", order => order with { Iso = true })
        .Word("on", (order, line) => order with { Venue = line.Exchange() })
        .Setting("show", (order, line) => order with { Show = line.Whole() })
        .Setting("min", (order, line) => order with { Min = line.Whole() })
        .Flag("min-each", order => order with { MinEach = true })
        .Setting("peg", (order, line) => order with { Peg = line.OneOf<Peg>("a peg", except: Peg.None) })
        .Setting("offset", (order, line) => order with { Offset = line.Dollars("an offset") })
        .Flag("no-lock", order => order with { NoLock = true })
        .Setting("slide", (order, line) => order with { Slide = line.OneOf<Slide>("a way to slide") })
        .Flag("multiple", order => order with { Multiple = true })
        .Flag("rpi", order => order with { Rpi = true })
        .Setting("retail", (order, line) => order with { Retail = line.OneOf("a type of retail order", "1", "2") is "1" ? 1 : 2 })
        .Flag("retail-priority", order => order with { RetailPriority = true })
        .Flag("no-retail-mark", order => order with { NoRetailMark = true })
        .Setting("capacity", (order, line) => order with { Capacity = line.OneOf<Capacity>("a capacity") })
        .Setting("attribution", (order, line) => order with { Attribution = line.OneOf<Attribution>("an attribution") })
        .Setting("user", (order, line) => order with { User = User(line) })
        .Setting("stp", (order, line) => order with { Stp = line.OneOf<SelfTradePrevention>("an stp mode", SelfTradePrevention.None) })
        .Word("route", (order, line) => order with { Route = Route(line) })
        .Setting("stop", (order, line) => order with { Stop = line.Dollars() })
        .Setting("discretion", (order, line) => order with { Discretion = line.Dollars() })
        .Flag("auction", order => order with { Auction = true })
        .Flag("non-displayed-swap", order => order with { NonDisplayedSwap = true })
        .Flag("super-aggressive", order => order with { SuperAggressive = true });

    public static Vocabulary<SymbolCommand> Symbol { get; } = new Vocabulary<SymbolCommand>("a setting of a symbol")
        .Setting("tick", (symbol, line) => symbol with { Tick = line.Dollars("a tick") })
        .Setting("lot", (symbol, line) => symbol with { Lot = line.Whole() });

    public static Vocabulary<VenueCommand> Venue { get; } = new Vocabulary<VenueCommand>("a setting of a venue")
        .Setting("remove-fee", (venue, line) => venue with { RemoveFee = line.Dollars(Rate) })
        .Setting("add-rebate", (venue, line) => venue with { AddRebate = line.Dollars(Rate) })
        .Setting("top-fee", (venue, line) => venue with { TopFee = line.Dollars(Rate) })
        .Setting("top-rebate", (venue, line) => venue with { TopRebate = line.Dollars(Rate) })
        .Setting("subdollar-remove-fee", (venue, line) => venue with { SubdollarRemoveFeePercent = Percentage(line) })
        .Setting("subdollar-add-rebate", (venue, line) => venue with { SubdollarAddRebate = line.Dollars(Rate) })
        .Setting("subdollar-post-only", (venue, line) => venue with { SubdollarPostOnly = IsOn(line) })
        .Setting("rpi", (venue, line) => venue with { Rpi = IsOn(line) });

    public static Vocabulary<RoutingCommand> Routing { get; } = new Vocabulary<RoutingCommand>("a routing setting")
        .Setting("delay", (routing, line) => routing with { DelayMs = line.Whole("a number of milliseconds") })
        .Setting("reject-next", (routing, line) => routing with { RejectNext = line.Whole("a number of child orders") })
        .Setting("fill-at-most", (routing, line) => routing with { FillAtMost = line.Whole() });

    private static bool IsOn(LineReader line) => line.OneOf("a switch", "on", "off") is "on";

    private static string User(LineReader line)
    {
        var name = line.Word("a user's name");
        return Fields.IsName(name)
            ? name.ToLowerInvariant()
            : throw line.Error($"{Words.Quoted(name)} cannot be a user's name. Use up to {Fields.LongestName} printable characters.");
    }

    private static string Route(LineReader line)
    {
        var strategy = line.Skip('=') ? line.OneOf("a way to route", "best", "sweep", "to", "post") : "best";
        if (strategy is "best" or "sweep")
            return strategy;
        line.Require(':', "a venue");
        return $"{strategy}:{line.Venue()}";
    }

    private static decimal Percentage(LineReader line)
    {
        var number = line.Dollars("a percentage");
        return line.Skip('%') || number == 0
            ? number
            : throw line.Error($"subdollar-remove-fee={number} is ambiguous: the fee is a percentage of the value. Write it like 0.30%.");
    }
}
