using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Explain;

/// <summary>What kept an order from trading the shares that it rests with, or that are cancelled or returned.</summary>
internal static class ObstacleSentences
{
    public const string OnlyRetail = "only an incoming retail order may take it, and only while the retail program is on";

    /// <summary>The event's own sentence, and then one for each remark that adds to it and to the events before it.</summary>
    public static string WithObstacles(this string sentence, Venue venue, EntryRemark? remark) => string.Join(' ', [
        sentence,
        .. Telling(remark).Where(each => !IsDecline(each)).Select(each => Why(venue.Exchange, each))
            .Select(each => $"{char.ToUpperInvariant(each.Why[0])}{each.Why[1..]}".Citing(each.Basis)),
    ]);

    /// <summary>Ends a sentence about a child that came back with shares.</summary>
    public static string Because(string opening, Venue venue, EntryRemark remark)
    {
        var causes = Telling(remark).Select(each => Why(venue.Exchange, each)).ToList();
        return $"{opening}: {string.Join("; and ", causes.Select(each => each.Why))}".Citing([.. causes.Select(each => each.Basis)]);
    }

    /// <summary>The engine blames Post Only for the lock of any order that has it, even where its minimum was the cause.</summary>
    public static bool BlamesMinimum(EntryRemark? remark) => Telling(remark).Any(each => each.Kind == RemarkKind.DeclinedForMinimum);

    private static bool IsDecline(EntryRemark remark) => remark.Kind is RemarkKind.Declined or RemarkKind.DeclinedForMinimum;

    // The offer that an order stopped at is a truer cause than what the public could see of that book.
    private static EntryRemark[] Telling(EntryRemark? first) => first switch
    {
        null => [],
        { Second: null } => [first],
        { Kind: RemarkKind.NotRoutable or RemarkKind.VenueFailed or RemarkKind.RoutingOver } => [first.Second, first],
        _ when IsDecline(first.Second) || first.Second.Kind == RemarkKind.BetterQuote => [first.Second],
        _ => [first, first.Second],
    };

    private static (string Why, string Basis) Why(Exchange? exchange, EntryRemark remark)
    {
        var (o, other, venue, price) = (new Subject("it", remark.Side), remark.Order, remark.Venue, remark.Price);
        var reached = $"its price reaches {venue}'s {o.Offer} of {price}";
        var unpriced = "it had no pegged price to trade at";
        return remark.Kind switch
        {
            RemarkKind.NothingAtPrice => (
                $"nothing was left on {venue} that it could take at {remark.Reference} or better, and " + (price.Exists
                    ? $"the best {o.Offer} shown there is {price}"
                    : $"no {o.Offer} is shown there"),
                Basis.Rule(exchange is null ? "1.5" : "4.1")),
            RemarkKind.BetterQuote => (
                $"to {o.Buy} at {remark.Reference} would trade through {venue}'s better {o.Offer} of {price}, which is protected",
                exchange is null ? $"{Basis.OrderProtection}; {Basis.Ours("12.2")}" : Basis.OrderProtection),
            RemarkKind.TooFewShares => (
                $"the {o.Offer}s within its price, from {price}, did not have the shares that it needs at once", Basis.Specified("4.4")),
            RemarkKind.NoImprovement => (
                $"a Type 1 retail order takes only what betters the {o.Nbo} at 1.00 or more, which the {o.Offer} of {price} does not",
                Retail("(f)(1)")),
            RemarkKind.SelfTrade => ("self-trade prevention stopped a trade with its own user", Basis.Specified("4.5")),
            RemarkKind.NotRoutable => ($"{reached}, but it is Book Only, and so is never routed", Basis.Rule("10")),
            RemarkKind.VenueFailed => ($"{reached}, but that venue has failed a child of this order", Basis.FailedVenue),
            RemarkKind.RoutingOver => ($"{reached}, but its routing is over, and it is now Book Only", Basis.Rule("10")),
            RemarkKind.Declined => ($"it could not take {other} at {price}, for the reason given above", Basis.Rule("4.1")),
            RemarkKind.DeclinedForMinimum => ($"its minimum kept it from taking {other} at {price}", Basis.Specified("4.4")),
            RemarkKind.RetailOnly => ($"it did not take {other}, an RPI order at {price}: {OnlyRetail}", Retail("(a)(3)")),
            RemarkKind.RpiNeverTakes => ($"it did not take {other} at {price}, because an RPI order never takes", Retail("(a)(3)")),
            RemarkKind.MovedPostOnly => (
                $"it did not take {other} at {price}, because a Post Only order never takes when it moves", Basis.Ours("7.4")),
            RemarkKind.Unprotected => (
                $"it did not meet {other} at {price}, which is on {venue}: each exchange has its own book, and orders are routed only to "
                    + "protected quotes, which leave out hidden prices and odd lots",
                Basis.Rule("1.3")),
            RemarkKind.PegWithoutQuote => ($"{unpriced}, because a side of the NBBO that it needs is missing", Basis.Ours("6.2")),
            RemarkKind.PegInCrossedMarket => ($"{unpriced}, because the NBBO is crossed", Basis.Ours("6.2")),
            RemarkKind.PegInLockedMarket => ($"{unpriced}, because the NBBO is locked and it has no-lock", Basis.Specified("6.2")),
            RemarkKind.PegOutOfRange => ($"{unpriced}, because its offset takes it outside the range of prices", Basis.Ours("6.2")),
            _ => throw Explanation.Unknown(remark.Kind),
        };

        string Retail(string paragraph) => Basis.Retail(exchange ?? Exchange.Edgx, paragraph);
    }
}
