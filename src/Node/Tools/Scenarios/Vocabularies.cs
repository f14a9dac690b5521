using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>An order's instructions, and the settings of the set-up statements.</summary>
internal static class Vocabularies
{
    private const string Rate = "a rate in dollars a share", Delay = "a number of milliseconds";

    public static Vocabulary<OrderCommand> Order { get; } = InstructionTable.Rows
        .Aggregate(new Vocabulary<OrderCommand>("an instruction"), WithInstruction)
        .Word("on", (order, line) => order with { Venue = line.KnownVenue() })
        .Suggest(["on"], before: "show")
        .Suggest(["user", "stp", "route"], before: "stop")
        .NeverSuggest(InstructionTable.Rows.Where(row => row.NotModelledAs is not null).Select(row => row.Word));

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
        .Setting("delay", (routing, line) => routing with { DelayMs = line.Whole(Delay) })
        .Setting("reject-next", (routing, line) => routing with { RejectNext = line.Whole("a number of child orders") })
        .Setting("fill-at-most", (routing, line) => routing with { FillAtMost = line.Whole() });

    public static Vocabulary<LatencyCommand> Latency { get; } = new Vocabulary<LatencyCommand>("a latency setting")
        .Setting("orders", (latency, line) => latency with { OrdersMs = line.Whole(Delay) })
        .Setting("reports", (latency, line) => latency with { ReportsMs = line.Whole(Delay) })
        .Setting("feed", (latency, line) => latency with { FeedMs = line.Whole(Delay) })
        .Setting("jitter", (latency, line) => latency with { JitterMs = line.Whole(Delay) });

    private static Vocabulary<OrderCommand> WithInstruction(Vocabulary<OrderCommand> words, InstructionRow row) => row.Kind switch
    {
        InstructionKind.Flag => words.Flag(row.Word, order => order.With(row, true)),
        InstructionKind.Shares => words.Setting(row.Word, (order, line) => order.With(row, line.Whole())),
        InstructionKind.Price => words.Setting(row.Word, (order, line) => order.With(row, line.Dollars(row.Noun))),
        InstructionKind.Choice => words.Setting(row.Word, (order, line) => order.With(row, Chosen(row, line))),
        InstructionKind.User => words.Setting(row.Word, (order, line) => order.With(row, User(line))),
        InstructionKind.Route => words.Word(row.Word, (order, line) => order.With(row, Route(line))),
        _ => throw new ArgumentOutOfRangeException(nameof(row)),
    };

    private static object Chosen(InstructionRow row, LineReader line)
    {
        foreach (var choice in row.Choices)
        {
            if (line.Skip(choice.Word))
                return choice.Value;
        }

        throw line.Unknown(row.Noun, [.. row.Choices.Select(choice => choice.Word)]);
    }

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
        // The market turns down an option that is not modelled, as it does such an instruction.
        var strategy = !line.Skip('=') ? "best"
            : Array.Find(RouteText.NotModelled, line.Skip) ?? line.OneOf("a way to route", [.. RouteText.Plain, "to", "post"]);
        if (strategy is not ("to" or "post"))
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
