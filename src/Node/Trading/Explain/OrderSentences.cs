namespace Halftick.Node.Trading.Explain;

/// <summary>Sections 2 and 8: an order's acceptance, its changes of size, and why it was cancelled.</summary>
internal static class OrderSentences
{
    public static string Of(Subject order, in OrderAccepted accepted)
    {
        var terms = accepted.Terms;
        var opening = $"{terms.Venue} accepted {order}, to {order.Buy} {terms.Quantity}";
        if (accepted.Collar.Exists)
        {
            return ($"{opening} at the market but not {order.Above} its collar of {accepted.Collar}, "
                + $"the greater of 0.50 and 5% beyond the {order.Nbo}")
                .Citing(Basis.Departs("2.2", "SR-CboeEDGA-2024-003 to follow a BATS filing, FR Doc. E9-1670"));
        }

        var limit = terms.Limit.Exists ? $" with a limit of {terms.Limit}" : "";
        return terms.Peg switch
        {
            Peg.None => terms.IsMarket ? $"{opening} at the market." : $"{opening}{limit}.",
            Peg.Primary => $"{opening} pegged to the {order.Nbb}{limit}.",
            Peg.Market => $"{opening} pegged to the {order.Nbo}{limit}.",
            _ => $"{opening} pegged to the midpoint{limit}.",
        };
    }

    public static string Of(string order, in OrderReloaded reloaded) =>
        $"{order} displayed less than a round lot, so it reloads from its reserve to show {reloaded.Showing}, and gets a new time"
            .Citing(Basis.Specified("7.1"));

    public static string Of(string order, in OrderReplaced replaced)
    {
        var limit = replaced.Limit.Exists ? $" with a limit of {replaced.Limit}" : "";
        var place = replaced.KeepsPlace
            ? "it keeps its place, since it has the same limit and no more shares"
            : $"a new limit or more shares cost it its place, so it enters {replaced.Venue} again";
        var show = replaced.Show == 0 ? "" : $", and shows {replaced.Show}{(replaced.KeepsPlace ? " from its next reload" : "")}";
        return $"{order} is now for {replaced.Quantity.Counted()}{limit}, {replaced.Leaves} of them left{show}: {place}"
            .Citing(Basis.Specified("8.2"));
    }

    public static string Of(string order, in OrderDecremented decremented) =>
        ($"Self-trade prevention took {decremented.Quantity.Counted()} off {order}, leaving {decremented.Leaves}, "
            + "in place of a trade with its own user")
            .Citing(Basis.Specified("4.5"));

    public static string Of(Subject order, in OrderCancelled cancelled)
    {
        var (why, basis) = Why(order, cancelled.Exchange, cancelled.Cause, cancelled.Reference);
        basis = cancelled is { Outside.Exists: true, Cause: CancelCause.Ioc } ? Basis.Ours("12.3") : basis;
        return $"{order} was cancelled with {cancelled.Quantity.Counted()} left: {why}".Citing(basis);
    }

    private static (string Why, string Basis) Why(Subject o, Exchange exchange, CancelCause cause, Price reference) => cause switch
    {
        CancelCause.Requested => ("its owner asked", Basis.Rule("8.1")),
        CancelCause.Disconnected => ("its owner's session disconnected, on a port that cancels on disconnect", Basis.Ours("8.5")),
        CancelCause.ReplaceRejected => ("its replace was rejected, and had asked for a cancel in that case", Basis.Ours("8.5")),
        CancelCause.ReplacedToNothing => ("a replace gave it a total no higher than the shares already filled", Basis.Specified("8.2")),
        CancelCause.Ioc => ("an IOC or market order never rests", Provision.Ioc.At(exchange)),
        CancelCause.Fok => ("it is fill-or-kill, and could not be filled in full", Basis.Specified("4.4")),
        CancelCause.NoNbbo => ($"a market order needs an {o.Nbo} to set its collar, and there is none", Basis.Ours("2.2")),
        CancelCause.WouldLockAway => (
            $"displayed at its limit it would lock or cross the away {o.Offer} of {reference}, and its slide instruction says to cancel",
            Basis.Specified("5.1")),
        CancelCause.WouldLockOwn => NeverLocked(o, exchange, "it could not take", reference),
        CancelCause.PostOnlyWouldLockOwn => NeverLocked(o, exchange, "Post Only kept it from taking", reference),
        CancelCause.NoPriceToDisplay => (
            $"there is no price one tick {o.Below} the {o.Offer} of {reference} to display it at",
            Basis.Ours("5.1")),
        CancelCause.HiddenWouldCross => (
            $"it is hidden and would cross the away {o.Offer} of {reference}, and its slide instruction says to cancel",
            Provision.NonDisplayed.At(exchange, "(B)(ii)")),
        CancelCause.HiddenPostOnly => MayNotLock(o, exchange, "Post Only", reference),
        CancelCause.HiddenMinimum => MayNotLock(o, exchange, "its minimum quantity", reference),
        CancelCause.SelfTrade => (
            $"self-trade prevention stopped a trade with its own user{(reference.Exists ? $" at {reference}" : "")}",
            Basis.Specified("4.5")),
        CancelCause.Expired => ("the market closed", Basis.Rule("8.3")),
        CancelCause.Halted => ("it came back from the router while the symbol was halted", Basis.Ours("10.6")),
        CancelCause.Unavailable => ("the venue where it would go on or rest is in an outage, or is rejecting orders", Basis.Ours("10.6")),
        CancelCause.OutsideWouldLockAway => (
            $"it would lock or cross the away {o.Offer} of {reference}, and an outside venue slides no order", Basis.Ours("12.3")),
        CancelCause.OutsideWouldLockOwn => ("it would lock or cross shares at its own venue that it could not take", Basis.Ours("12.3")),
        CancelCause.IocShortFilled => ("it is an IOC, and its venue filled less of it than it could have", Basis.Ours("12.6")),
        _ => throw Explanation.Unknown(cause),
    };

    private static (string, string) NeverLocked(Subject o, Exchange exchange, string how, Price offer) => (
        $"{how} this book's displayed {o.Offer} of {offer}, and a book never displays a locked market",
        $"{Provision.Execution.At(exchange, "(C)")}; cancelling it is {Basis.Ours("5.2")}");

    private static (string, string) MayNotLock(Subject o, Exchange exchange, string instruction, Price offer) => (
        $"{instruction} kept it from taking the {o.Offer} at {offer}, and with slide=off a hidden order may not rest at that locking price",
        Provision.NonDisplayed.At(exchange, "(B)(i)"));
}
