namespace Halftick.Node.Trading.Explain;

/// <summary>A provision of the filed rules, which EDGA and EDGX number one way and BZX and BYX another.</summary>
internal sealed record Provision(string Edge, string Bats)
{
    public static Provision Priority { get; } = new("11.9", "11.12");

    public static Provision Execution { get; } = new("11.10(a)(4)", "11.13(a)(4)");

    public static Provision NonDisplayed { get; } = new("11.6(e)(2)", "11.9(c)(11)");

    public static Provision Sliding { get; } = new("11.6(l)(1)(B)", "11.9(g)(1)");

    public static Provision PostOnly { get; } = new("11.6(n)(4)", "11.9(c)(6)");

    public static Provision Ioc { get; } = new("11.6(q)(1)", "11.9(b)(1)");

    public static Provision MidpointPeg { get; } = new("11.8(d)", "11.9(c)(9)");

    public static Provision Routing { get; } = new("11.11", "11.13(b)");

    /// <summary>The citation in that exchange's rulebook, such as "BZX 11.13(a)(4)(D)".</summary>
    public string At(Exchange exchange, string paragraph = "") =>
        $"{(Venue)exchange} {(exchange is Exchange.Edga or Exchange.Edgx ? Edge : Bats)}{paragraph}";
}

/// <summary>What a sentence rests on, other than a <see cref="Provision"/>. A Halftick rule is one of docs/reference/rules.md.</summary>
internal static class Basis
{
    public const string OrderProtection = "Reg NMS 611";

    public const string SubDollarProposal = "proposed in SR-CboeEDGA-2024-003, and switched on here by subdollar-post-only";

    public const string FailedVenue = "our own reading, after self-help in Reg NMS 611(b)(1)";

    /// <summary>A rule that only says how this market is run.</summary>
    public static string Rule(string number) => $"Halftick rule {number}";

    public static string Ours(string number) => $"{Rule(number)}, our own reading";

    public static string Specified(string number) => $"{Rule(number)}, from Cboe's specification";

    public static string Departs(string number, string from) => $"{Rule(number)}, which departs from {from}";

    /// <summary>Only EDGX has filed the retail program. Another exchange runs it here when a user sets rpi=on.</summary>
    public static string Retail(Exchange exchange, string paragraph) =>
        exchange == Exchange.Edgx ? $"EDGX 11.21{paragraph}" : $"EDGX 11.21{paragraph}, applied to {(Venue)exchange} by rpi=on";

    /// <summary>The filings give a primary peg's number only for EDGA and EDGX.</summary>
    public static string PrimaryPeg(Exchange exchange) =>
        exchange is Exchange.Edga or Exchange.Edgx ? $"{(Venue)exchange} 11.6(j)(2)" : Specified("6.1");

    /// <summary>Each exchange lists its routing options differently, and BZX's filing does not give this one's place.</summary>
    public static string PostToAway(Exchange exchange) => Provision.Routing.At(exchange, exchange switch
    {
        Exchange.Edga => "(g)(15)",
        Exchange.Edgx => "(g)(12)",
        Exchange.Byx => "(3)(H)",
        _ => "",
    });

    public static string Citing(this string clause, params ReadOnlySpan<string> bases) => $"{clause} ({string.Join("; ", bases)}).";
}
