using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>Reads what follows <c>expect</c>.</summary>
/// <param name="venue">The scenario's current venue.</param>
internal sealed class ExpectationParser(LineReader line, string venue, bool hasOrderCalledRejected)
{
    private static readonly string[] Keywords = ["trade", "no", "rejected", "routed", "nbbo", "bbo", "rli"];
    private static readonly string[] States = ["resting", "suspended", "routing", "filled", "cancelled", "canceled"];

    public Expectation Read()
    {
        var first = line.Word("an expectation, such as 'trade', 'nbbo' or an order's id");
        var (keyword, second) = (first.ToLowerInvariant(), line.Peek().ToLowerInvariant());
        if (IsAboutAnOrder(keyword, second))
            return Order(line.Checked(first));

        switch (keyword)
        {
            case "trade":
                return EndedBy(new TradeExpectation(line.Id(), line.Id(), line.Whole(), Price(), OnVenue()), "on");
            case "no":
                line.OneOf("the word after 'expect no'", "trade");
                return EndedBy(new NoTradeExpectation());
            case "rejected":
                return EndedBy(new RejectionExpectation(line.AtEnd ? null : line.OneOf<RejectReason>("a reason for a rejection")));
            case "routed":
                return EndedBy(new RoutedExpectation(line.Id(), line.Whole(), Price(), Destination(), line.Skip("retail")), "retail");
            case "nbbo":
                return EndedBy(new QuoteExpectation(line.Quote(), Venue: null));
            case "bbo":
                return EndedBy(new QuoteExpectation(line.Quote(), OnVenue() ?? venue), "on");
            case "rli":
                return EndedBy(new RliExpectation(line.OneOf<RetailLiquidity>("a side of the RLI"), OnExchange() ?? venue), "on");
            default:
                throw Misspelt(first, line.Peek());
        }
    }

    // An order may be called trade or nbbo, so the second word decides. An order may be called filled too, but then a trade has an '@'.
    private bool IsAboutAnOrder(string first, string second) => (first, second) switch
    {
        ("rejected", "routing") when hasOrderCalledRejected =>
            throw line.Error("'expect rejected routing' could be about a rejection or the order called 'rejected'. Rename the order."),
        ("rejected", "routing") => false,
        ("trade" or "routed", _) when line.Rest.Contains('@') => false,
        _ => States.Contains(second),
    };

    private OrderExpectation Order(string id)
    {
        switch (line.OneOf("a state of an order", States))
        {
            case "resting":
                return Resting(new OrderExpectation(id, OrderStatus.Resting) { Leaves = line.Whole() });
            case "suspended":
                return EndedBy(new OrderExpectation(id, OrderStatus.Suspended) { Leaves = line.Whole() });
            case "routing":
                return EndedBy(new OrderExpectation(id, OrderStatus.Routing));
            case "filled":
                return EndedBy(new OrderExpectation(id, OrderStatus.Filled));
            default:
                CancelReason? reason = line.AtEnd ? null : line.OneOf<CancelReason>("a reason for a cancellation");
                return EndedBy(new OrderExpectation(id, OrderStatus.Cancelled) { Reason = reason });
        }
    }

    private OrderExpectation Resting(OrderExpectation order)
    {
        line.OneOf("the word 'ranked'", "ranked");
        order = order with
        {
            Ranked = line.Dollars(),
            Displayed = line.OneOf("how the order is shown", "displayed", "hidden") is "displayed" ? line.Dollars() : null,
            Showing = line.Skip("showing") ? line.Whole() : null,
            Venue = line.Skip("on") ? line.KnownVenue() : null,
        };
        return EndedBy(order with { Showing = order.Showing ?? (line.Skip("showing") ? line.Whole() : null) }, "showing", "on");
    }

    private string? OnVenue() => line.Skip("on") ? line.Venue() : null;

    private string? OnExchange() => line.Skip("on") ? line.Exchange() : null;

    private decimal Price()
    {
        line.Require('@', "a price");
        return line.Dollars();
    }

    private string Destination()
    {
        line.OneOf("the word 'to'", "to");
        return line.Venue();
    }

    private T EndedBy<T>(T expectation, params string[] optionalWords)
    {
        line.End(optionalWords);
        return expectation;
    }

    // Either word may be the misspelt one: 'trad A' or 'A restng'. Of the keywords, only 'rejected' can stand alone.
    private BadInputException Misspelt(string first, string second)
    {
        var written = $"{first} {second}".TrimEnd();
        var guess = Words.Near(second, States[..^1]) is { } state ? $"{first} {state}"
            : Words.Near(first, second is "" ? ["rejected"] : Keywords) is { } keyword ? $"{keyword} {second}".TrimEnd()
            : null;
        return line.Error($"{Words.Quoted(written)} is not an expectation. " + (guess is null
            ? $"It starts with one of {string.Join(", ", Keywords)}; or with an order's id and one of {string.Join(", ", States[..^1])}."
            : $"Did you mean {Words.Quoted(guess)}?"));
    }
}
