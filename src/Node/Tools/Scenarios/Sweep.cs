using System.Text.RegularExpressions;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Display;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>
/// One order's trades on several venues, in one command. A table of its fills stands in for the sentences that would all read alike. One
/// that tells of anything more, such as a half tick or a venue's failure, is kept.
/// </summary>
internal sealed partial class Sweep
{
    private const int MostMakersNamed = 3;

    private readonly string taker;
    private readonly List<EventView> fills;

    private Sweep(IGrouping<string, EventView> trades) => (taker, fills) = (trades.Key, [.. trades]);

    /// <summary>The sweeps among a command's events, by the id of their order.</summary>
    public static Dictionary<string, Sweep> In(IEnumerable<EventView> events) => events
        .Where(fact => fact is { Event: EventKind.Trade, Taker: not null })
        .GroupBy(trade => trade.Taker!)
        .Where(trades => trades.DistinctBy(trade => trade.Venue).Skip(1).Any())
        .ToDictionary(trades => trades.Key, trades => new Sweep(trades));

    /// <summary>Whether the table says all that an explained event's sentences do.</summary>
    public static bool IsRoutine(EventView fact) => fact switch
    {
        { Explanation: null } => false,
        { Event: EventKind.ChildReturned } => fact is { Filled: > 0, Unfilled: 0 },
        { Event: EventKind.Trade } => (fact.Cause == TradePricing.Ranked.Word() || fact.Cause == TradePricing.OutsideQuote.Word())
            && Basis().Count(fact.Explanation) == (fact.Exemption == TradeThroughExemption.IntermarketSweep ? 2 : 1),
        _ => false,
    };

    /// <summary>One sentence for an order's explained children, which are all sent for the same reason.</summary>
    public static string Children(IReadOnlyList<EventView> children, int waves) => children is [var only] ? only.Explanation! :
        $"The router sent children {children[0].Child} to {children[^1].Child} of {children[0].Order}"
        + $"{(waves > 1 ? $" in {waves} waves" : "")}, to {children[0].Side?.Word()} "
        + string.Join(", ", children.Select(child => $"{Figures.Shares(child.Quantity)} at {Figures.Price(child.Price)} on {child.Venue}"))
        + $": each {children[0].Explanation!.Split(": ", 2)[^1]}";

    /// <summary>A row for each venue and price, in the order of their first fills.</summary>
    public IEnumerable<string> Table()
    {
        var shares = fills.Sum(fill => (long)fill.Quantity!.Value);
        var average = Math.Round(fills.Sum(fill => fill.Quantity!.Value * fill.Price!.Value) / shares, 4);
        var price = Columns.OnThePoint(fills.Select(fill => fill.Price!.Value).Append(average));
        var fee = Columns.OnThePoint([.. Rows().Select(Fees), Fees(fills)]);
        yield return $"{taker}'s fills, by venue:";
        foreach (var line in Columns.Draw(
            "<><<<",
            [
                ["venue", "shares", "price", "fee", fills[0].Side == Side.Buy ? "from" : "to"],
                .. Rows().Select(row => (string[])
                [
                    row.Key.Venue!, Figures.Shares(row.Sum(fill => (long)fill.Quantity!.Value)), price(row.Key.Price!.Value),
                    fee(Fees(row)), Makers(row),
                ]),
                ["total", Figures.Shares(shares), price(average), fee(Fees(fills)), "(the average price)"],
            ]))
        {
            yield return $"  {line}";
        }

        if (fills.FindAll(IsRoutine) is [_, ..] untold)
        {
            var bases = untold.SelectMany(fill => Basis().Matches(fill.Explanation!)).Select(basis => basis.Groups[1].Value).Distinct();
            var through = untold.Exists(fill => fill.Exemption is not null)
                ? ", and an intermarket sweep order may go through a better quote"
                : "";
            yield return $"{(untold.Count < fills.Count ? "Unless told above, a" : "Each")} fill is at the price of the resting order or "
                + $"outside quote{through} ({string.Join("; ", bases)}).";
        }
    }

    private static decimal Fees(IEnumerable<EventView> trades) => trades.Sum(trade => trade.TakerFee ?? 0);

    private static string Makers(IEnumerable<EventView> trades)
    {
        var makers = trades.Select(Maker).Distinct().ToList();
        return string.Join(", ", makers.Take(MostMakersNamed))
            + (makers.Count > MostMakersNamed ? $" and {makers.Count - MostMakersNamed:N0} more" : "");
    }

    private static string? Maker(EventView trade) =>
        trade.MakerAccount is not null || trade.Maker != trade.Venue ? trade.Maker
        : trade.Cause == TradePricing.DarkMidpoint.Word() ? "its dark shares"
        : "its quote";

    // Every sentence ends with its basis in brackets, which can hold brackets of their own, though none after a space.
    [GeneratedRegex(@" \(((?:(?! \().)*?)\)\.(?= |$)")]
    private static partial Regex Basis();

    private IEnumerable<IGrouping<(string? Venue, decimal? Price), EventView>> Rows() => fills.GroupBy(fill => (fill.Venue, fill.Price));
}
