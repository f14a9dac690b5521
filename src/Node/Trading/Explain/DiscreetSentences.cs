namespace Halftick.Node.Trading.Explain;

/// <summary>What happened to a trader's order, without the why, which would tell of someone else's.</summary>
internal static class DiscreetSentences
{
    /// <param name="taker">Null if it is another account's, and so is <paramref name="maker"/>.</param>
    public static string Of(string? taker, string? maker, in Traded trade)
    {
        var own = taker is null ? new Subject(maker!, trade.Side.Opposite()) : new Subject(taker, trade.Side);
        var (other, role) = taker is null ? ("", "maker") : (maker is null ? "" : $" {own.From} {maker}", "taker");
        return $"{own} {own.Bought} {trade.Quantity}{other} on {trade.Venue} at {trade.Price}, as the {role}.";
    }

    public static string Of(string order, in OrderPlaced placed) =>
        $"{order} rests on {placed.Venue} with {placed.Leaves.Counted()}, hidden at {placed.Position.Ranked}.";

    public static string Of(string order, in OrderRepriced moved) => $"{order} is now hidden at {moved.Position.Ranked}.";

    public static string Of(string order, in OrderCancelled cancelled) =>
        $"{order} was cancelled with {cancelled.Quantity.Counted()} left: it could neither take nor, with slide=off, rest"
            .Citing(Provision.NonDisplayed.At(cancelled.Exchange, "(B)(i)"));
}
