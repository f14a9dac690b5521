using System.Runtime.CompilerServices;
using Halftick.Engine.Books;

namespace Halftick.Engine.Rules;

/// <summary>Section 4: carries out a <see cref="TakePlan"/>.</summary>
internal sealed class Taking(MarketState market)
{
    private readonly TakePlan plan = new(market);

    /// <summary>Reserve orders whose display has been traded against since the last settle. They may need to reload.</summary>
    public PriorityQueue<Order, long> Depleted { get; } = new();

    // Few incoming orders take, and the others should not pay for this code's registers and stack.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void TakeIncoming(Order order, Book book, Price working) => Take(Taker.Incoming(order, book, working));

    public void Take(in Taker taker)
    {
        foreach (ref readonly var step in plan.For(taker))
        {
            if (step.Kind == StepKind.Fill)
                Trade(taker, step.Turn, step.Quantity);
            else if (step.Kind == StepKind.SelfTrade)
                PreventSelfTrade(taker, step.Turn, takerLeft: step.Quantity);
            else
                Explain(taker, step);
        }
    }

    /// <summary>
    /// Rule 5.4: the price at which a hidden order's own Post Only or minimum leaves it locking the book; none if it does not.
    /// </summary>
    public Price SelfInflictedLock(in Taker taker) =>
        taker.Order.Terms.Has(Instructions.PostOnly) || taker.Order.Terms.Minimum > 0 ? plan.FirstWithinReach(taker) : Price.None;

    private void Trade(in Taker taker, in Turn turn, Quantity quantity)
    {
        var (maker, price) = (turn.Order, turn.Price);
        ref readonly var profile = ref taker.Book.Profile;
        if (market.Remarks is not null)
            Overtaking.Remark(market, taker, turn, plan.Prices);
        market.Record(taker.Order, maker, new Traded(
            taker.Order.Id, maker.Id, taker.Book.Exchange, taker.Side, quantity, price, taker.Role,
            turn.Executable.Pricing, turn.Executable.Reference, turn.Class, maker.IsRpi,
            profile.TakerFee(price) * quantity, profile.MakerFee(price) * quantity,
            plan.Away, plan.Nbbo, Exemptions.For(market, taker, price, plan.Away)));

        if (maker.Terms.Show > 0 && !maker.IsDone)
            Depleted.Enqueue(maker, maker.Time);
    }

    private void PreventSelfTrade(in Taker taker, in Turn turn, Quantity takerLeft)
    {
        var (order, resting) = (taker.Order, turn.Order);
        var (offTaker, offResting) = SelfTrade.Between(order, takerLeft, resting);

        if (offResting == resting.Leaves)
            market.Cancel(resting, CancelCause.SelfTrade, turn.Price);
        else
            Decrement(resting, offResting);

        if (offTaker < takerLeft)
            Decrement(order, offTaker);
        else if (taker.Role == TakerRole.Child)
            market.Routes.Record(order, new CancelDeferred(order.Id, order.Exchange, CancelCause.SelfTrade));
        else
            market.Cancel(order, CancelCause.SelfTrade, turn.Price);
    }

    private void Decrement(Order order, Quantity shares)
    {
        if (shares > 0)
            market.Record(order, new OrderDecremented(order.Id, order.Exchange, shares, order.Leaves - shares));
    }

    private void Explain(in Taker taker, in Step step)
    {
        var cost = step.Cause == DeclineCause.PostOnly ? taker.Book.Profile.CostOfTaking(step.Turn.Price) : default;
        market.Note(new TakeDeclined(
            taker.Order.Id, step.Turn.Order.Id, taker.Book.Exchange, taker.Side, step.Cause,
            step.Turn.Price, step.Reference, step.Quantity, cost));
    }
}
