using System.Collections.Frozen;
using System.Collections.Immutable;
using static Halftick.Node.Api.InstructionRow;
using static Halftick.Node.Api.OrderTranslation;
using static Halftick.Node.Api.TicketPlace;

namespace Halftick.Node.Api;

/// <summary>
/// Every instruction that an order can have. The scenario words, the JSON fields and their OpenAPI schema, the console's ticket and the
/// manual's table are all made from these rows. JSON is written in their order.
/// </summary>
internal static class InstructionTable
{
    public static ImmutableArray<InstructionRow> Rows { get; } = Numbered(
        Flag("ioc", TimeInForce.Ioc, InTimeMenu("IOC"), "Immediate or cancel: what does not trade at once is cancelled."),
        Flag("fok", TimeInForce.Fok, InTimeMenu("Fill or kill"), "Fill or kill: it trades in full at once, or not at all."),
        Flag("hidden", Instructions.Hidden, InMain(50, "Hidden"), "It rests without being displayed."),
        Flag("post-only", Instructions.PostOnly, InMain(60, "Post Only"),
            "It takes only where the price improvement covers the fee and the lost rebate."),
        Flag("iso", Instructions.Iso, InMore(90, "ISO"), "An intermarket sweep order, which may trade through better quotes elsewhere."),

        Shares("show", InMain(40, "Show (reserve)"), "The shares that a reserve order displays.",
            terms => terms.Show, (terms, shares) => terms with { Show = shares }),
        Shares("min", InMore(10, "Minimum quantity"), "The minimum quantity.",
                terms => terms.Minimum, (terms, shares) => terms with { Minimum = shares })
            .Remarking("The sum of its fills must meet it."),
        Flag("min-each", Instructions.MinimumEach, InMore(30, "Minimum each fill"), "Each fill must meet the minimum."),

        Choice("peg", "a peg", InTypeMenu, "The price in the NBBO that it follows.",
            [(Peg.Mid, "Midpoint peg"), (Peg.MidInside, "Midpoint, inside"), (Peg.Primary, "Primary peg"), (Peg.Market, "Market peg")],
            terms => OrNull(terms.Peg), (terms, peg) => terms with { Peg = peg }),
        Dollars("offset", "an offset", InMore(20, "Peg offset"), "Added to a primary or market peg, on both sides of the market.",
                terms => terms.Offset, (terms, dollars) => terms with { Offset = Fields.Offset("offset", dollars) })
            .Remarking("It may be negative."),
        Flag("no-lock", Instructions.NoLock, InMore(40, "No peg in a lock"), "Suspends a peg while the NBBO is locked."),

        Choice("slide", "a way to slide", InMore(50, "Price sliding"), "What it does rather than lock or cross a quote.",
            [(Slide.Display, "Display"), (Slide.LockOnly, "Lock only"), (Slide.Adjust, "Price adjust"), (Slide.Off, "Off")],
            terms => OrNull(terms.Slide), (terms, slide) => terms with { Slide = slide }),
        Flag("multiple", Instructions.Multiple, InMore(70, "Multiple sliding"),
            "A slid order keeps following the market towards its limit, rather than moving once."),

        User("user", InMore(120, "User"), "Who the order is for, within your account, for self-trade prevention.")
            .Remarking("Orders without it share one user."),
        Choice("stp", "an stp mode", InMore(110, "Self-trade prevention", unset: "None"), "Self-trade prevention.",
            [
                (SelfTradePrevention.Newest, "Cancel newest"), (SelfTradePrevention.Oldest, "Cancel oldest"),
                (SelfTradePrevention.Both, "Cancel both"), (SelfTradePrevention.Smallest, "Cancel smallest"),
                (SelfTradePrevention.Decrement, "Decrement"),
            ],
            terms => OrNull(terms.SelfTrade), (terms, mode) => terms with { SelfTrade = mode }),

        Route("route", InMain(30, "Routing", unset: "Book only"),
                "`true` or \"best\", \"sweep\", \"rout\", \"roux\", \"rouz\", \"allb\", \"to:VENUE\" or \"post:VENUE\".",
                [
                    ("best", "Best price (ROUX)"), ("sweep", "Sweep"), ("rout", "Dark, then best (ROUT)"), ("rouz", "Dark only (ROUZ)"),
                    ("allb", "Cboe only (ALLB)"),
                ])
            .Remarking("The word alone, like `true` and `roux`, is `best`. Left out, the order is Book Only."),
        Flag("super-aggressive", Instructions.SuperAggressive, InMore(95, "Super Aggressive"),
            "While it rests, it is routed again when another venue's quote locks or crosses it."),

        Flag("rpi", Instructions.Rpi, InMore(160, "RPI"), "A Retail Price Improvement order."),
        Choice("retail", "a type of retail order", InMore(60, "Retail order", unset: "No"), "The type of a retail order: 1 or 2.",
                [(1L, "Type 1"), (2L, "Type 2")],
                terms => OrNull((long)terms.Retail), (terms, type) => terms with { Retail = (Retail)Fields.Number("retail", type, 1, 2)! })
            .Remarking("Every user of a scenario may send retail orders."),
        Flag("retail-priority", Instructions.RetailPriority, InMore(80, "Retail Priority"),
            "A Retail Priority order, which goes ahead of other displayed orders at its price."),
        Flag("no-retail-mark", Instructions.NoRetailMark, InMore(100, "No retail mark"),
            "Child orders of this retail order are not marked retail."),

        Choice("capacity", "a capacity", InMore(130, "Capacity"), "Recorded with the order.",
            [(Capacity.Agency, "Agency"), (Capacity.Principal, "Principal"), (Capacity.RisklessPrincipal, "Riskless principal")],
            terms => terms.Capacity, (terms, capacity) => terms with { Capacity = capacity }),
        Choice("attribution", "an attribution", InMore(140, "Attribution"), "How the order is identified on its venue's depth feed.",
            [(Attribution.None, "None"), (Attribution.Firm, "Firm"), (Attribution.Retail, "Retail")],
            terms => OrNull(terms.Attribution), (terms, attribution) => terms with { Attribution = attribution }),

        NotModelled("stop", InstructionKind.Price, "Stop orders"),
        NotModelled("discretion", InstructionKind.Price, "Discretionary orders"),
        NotModelled("auction", InstructionKind.Flag, "Auctions"),
        NotModelled("non-displayed-swap", InstructionKind.Flag, "Non-Displayed Swap orders"));

    private static FrozenDictionary<string, InstructionRow> ByWord { get; } = Rows.ToFrozenDictionary(row => row.Word);

    public static InstructionRow Row(string word) => ByWord[word];

    private static ImmutableArray<InstructionRow> Numbered(params InstructionRow[] rows) =>
        [.. rows.Select((row, index) => row with { Index = index })];
}
