using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using static Halftick.Node.Tools.Display.Figures;

namespace Halftick.Node.Tools.Display;

/// <summary>An event in one line, in the words of a scenario's expectations where it has them.</summary>
internal static class EventLine
{
    public static string Of(EventView e) => Words.Printable(e.Event switch
    {
        EventKind.Accepted =>
            $"{e.Order} accepted on {e.Venue}: {e.Side?.Word()} {(e.Price is null ? Shares(e.Quantity) : Lot(e.Quantity, e.Price))}",
        EventKind.Rejected => $"{e.Order} rejected {e.Reason}: {e.Detail}".TrimStart(),
        EventKind.Placed => $"{e.Order} resting {Shares(e.Leaves)} {Position(e.Ranked, e.Displayed)}{Showing(e)} on {e.Venue}",
        EventKind.Repriced => $"{e.Order} moved: {Position(e.Ranked, e.Displayed)} on {e.Venue}",
        EventKind.Suspended => $"{e.Order} suspended on {e.Venue}",
        EventKind.Reloaded => $"{e.Order} reloaded: showing {Shares(e.Showing)}",
        EventKind.Replaced => $"{e.Order} replaced: {Shares(e.Leaves)} left ({e.Cause})",
        EventKind.Decremented => $"{e.Order} decremented by {Shares(e.Quantity)}: {Shares(e.Leaves)} left ({e.Reason})",
        EventKind.Cancelled => $"{e.Order} cancelled {e.Reason}: {Shares(e.Quantity)} unfilled",
        EventKind.Trade => $"trade {e.Taker} {e.Maker} {Lot(e.Quantity, e.Price)} on {e.Venue}",
        EventKind.Declined => $"{e.Order} did not take{(e.Maker is null ? "" : $" {e.Maker}")}{At(e.Price)} ({e.Cause})",
        EventKind.Routing => $"{e.Order} routing {Shares(e.Quantity)} from {e.Venue}",
        EventKind.ChildSent => $"routed {e.Order} {Lot(e.Quantity, e.Price)} to {e.Venue}{(e.Retail == true ? " retail" : "")}",
        EventKind.ChildReturned =>
            $"{e.Order} answered by {e.Venue}: {Shares(e.Filled)} filled, {Shares(e.Unfilled)} unfilled{Mishap(e.Cause)}",
        EventKind.Returned => $"{e.Order} back on {e.Venue}: {Shares(e.Leaves)} left",
        EventKind.PostedAway => $"{e.Order} posted away to {e.Venue}: {Shares(e.Leaves)} left",
        EventKind.CancelDeferred => $"{e.Order} will be cancelled when its wave is back ({e.Reason})",
        EventKind.Sent => $"{e.Terms switch { CancelCommand => "cancel ", ReplaceCommand => "replace ", _ => "" }}{e.Order} in flight to "
            + $"{e.Venue}{(e.Cause == "held" ? ", held" : $" for {(e.Due - e.Time)?.TotalMilliseconds:0} ms")}",
        EventKind.Quote => $"quote {e.Venue} {Quote(e.BidSize, e.Bid, e.OfferSize, e.Offer)}",
        EventKind.Rli => $"rli {e.Rli?.Word()} on {e.Venue}",
        EventKind.Started => $"started on {e.Detail}",
        EventKind.Fault => $"fault {e.Venue} {e.Cause}",
        _ => $"{e.Event.Word()} {e.Venue}".TrimEnd(),
    });

    private static string Showing(EventView e) => e.Displayed is not null && e.Showing < e.Leaves ? $" showing {Shares(e.Showing)}" : "";

    private static string At(decimal? price) => price is null ? "" : $" at {Price(price)}";

    private static string Mishap(string? outcome) => outcome == ChildOutcome.Executed.Word() ? "" : $" ({outcome})";
}
