using System.Runtime.InteropServices;

namespace Halftick.Engine.Rules;

internal enum StepKind : byte
{
    Fill,
    SelfTrade,
    Decline,
}

/// <summary>One thing that a taker does on its way down the queue.</summary>
/// <param name="Quantity">The shares filled, or the minimum that a decline refers to.</param>
internal readonly record struct Step(StepKind Kind, Turn Turn, Quantity Quantity, DeclineCause Cause = default, Price Reference = default);

/// <summary>
/// Section 4: works out what a taker would do, and changes nothing, so that an order that fails its minimum leaves no trace. The
/// comments speak of a buy.
/// </summary>
internal sealed class TakePlan(MarketState market)
{
    private readonly QueueWalk walk = new();
    private readonly List<Step> steps = [];
    private Taker taker;
    private Price ceiling;
    private Quantity left;
    private long causesGiven;

    /// <summary>The away quote when the taker arrived.</summary>
    public BidOffer Away { get; private set; }

    /// <summary>The NBBO when the taker arrived.</summary>
    public BidOffer Nbbo { get; private set; }

    /// <summary>The prices of the resting orders when the taker arrived.</summary>
    public ExecutablePrices Prices => walk.Prices;

    private Side Resting => taker.Side.Opposite();

    /// <summary>The steps, which are good until the next plan.</summary>
    public ReadOnlySpan<Step> For(in Taker arriving)
    {
        Start(arriving);
        var order = taker.Order;
        Quantity filled = 0;
        while (left > 0 && TryNextTakeable(out var turn))
        {
            // A taker that has gone on past its own order's displayed shares has cancelled that order, reserve and all.
            var isOwn = SelfTrade.Applies(order, turn.Order);
            if (isOwn && turn.IsReserve && turn.Order.Showing > 0)
                continue;
            if (ObjectionTo(turn) is { } objection)
            {
                Decline(turn, objection.Cause, objection.Reference, objection.Minimum);
                break;
            }

            if (isOwn)
            {
                PreventSelfTrade(turn);
                continue;
            }

            var fill = Quantity.Min(left, turn.Shares);
            steps.Add(new Step(StepKind.Fill, turn, fill));
            left -= fill;
            filled += fill;
        }

        // 4.4: only fills count toward a sum, and a taker that fails its sum changes nothing.
        var sum = order.Terms.TimeInForce == TimeInForce.Fok ? taker.Shares : order.Terms.Has(Instructions.MinimumEach) ? 0 : order.Minimum;
        if (filled < sum)
            Withdraw(sum);
        return CollectionsMarshal.AsSpan(steps);
    }

    /// <summary>
    /// Rule 5.4: the price of the first order that it could take but for its own Post Only or minimum; none if there is none.
    /// </summary>
    public Price FirstWithinReach(in Taker arriving)
    {
        Start(arriving);
        return TryNextTakeable(out var turn) ? turn.Price : Price.None;
    }

    private void Start(in Taker arriving)
    {
        (taker, left, causesGiven) = (arriving, arriving.Shares, 0);
        steps.Clear();
        var (book, order, side) = (taker.Book, taker.Order, taker.Side);
        Away = market.Away(book);
        Nbbo = market.Nbbo(book, Away);

        // 4.1. A venue that has failed this order no longer protects its quote against it, as under self-help.
        ceiling = taker.IsIso ? Price.None
            : order.Route is { FailedVenues: [_, ..] failed } && taker.Role != TakerRole.Moved
                ? market.AwayExcept(book, Resting, CollectionsMarshal.AsSpan(failed))
                : Away[Resting];

        var locking = book[side].BestDisplayed(except: order);
        var prices = new ExecutablePrices(
            Resting, Nbbo.IsCrossed ? Price.None : Away[side], book[side].BestHidden(except: order), locking,
            market.Listing.Tick, book.Profile.SubDollarPostOnly);
        walk.Start(book[Resting], prices, withRpi: taker.IsRetail && book.Profile.Rpi);

        if (walk.Blocked is { } blocked && side.Reaches(taker.Working, blocked.Ranked))
            Decline(new Turn(blocked, blocked.Class, new(blocked.Ranked, default, default)), DeclineCause.LockedBelowDollar, locking);
    }

    // The next order that price, the retail program and that order's own minimum let the taker have.
    private bool TryNextTakeable(out Turn turn)
    {
        // Once one minimum has been passed over and reported, the walk may leap over the rest.
        while (walk.TryNext(WasGiven(DeclineCause.RestingMinimum) ? left : Quantity.Largest, out turn))
        {
            if (IsOutOfReach(turn))
            {
                ExplainOutOfReach(turn);
                return false;
            }

            if (WouldTradeThrough(turn))
            {
                Decline(turn, DeclineCause.ProtectedQuote, ceiling);
                return false;
            }

            if (turn.Order.IsRpi && !Improves(turn, by: Listing.RpiStep))
                PassUnimproved(turn, DeclineCause.RpiNotImproving);
            else if (taker.Order.Terms.Retail == Retail.Type1 && !Improves(turn, by: Price.Lowest))
                PassUnimproved(turn, DeclineCause.NoImprovement);
            else if (left < turn.Order.Minimum)
                Decline(turn, DeclineCause.RestingMinimum, minimum: turn.Order.Minimum);
            else if (turn.Shares > 0)
                return true;
        }

        return false;
    }

    // 4.1: the price is beyond its working price, or beyond one that a locked order displays.
    private bool IsOutOfReach(in Turn turn) =>
        !taker.Side.Reaches(taker.Working, turn.Price) || taker.Side.Crosses(turn.Price, walk.Barrier);

    // Reg NMS 611, 11.6(e)(2)(A).
    private bool WouldTradeThrough(in Turn turn) => taker.Side.Crosses(turn.Price, ceiling);

    // An order that is ranked within the taker's price, but trades only beyond it, needs a reason.
    private void ExplainOutOfReach(in Turn turn)
    {
        if (taker.Side.Reaches(taker.Working, turn.Order.Ranked) && !taker.Side.Reaches(taker.Working, turn.Price))
            Decline(turn, turn.Executable.IsLocked ? DeclineCause.BehindLock : DeclineCause.PriceRaised, turn.Executable.Reference);
    }

    // 11.21(a)(3), (f)(1), (i): the program trades only inside the NBBO, and at $1.00 or more.
    private bool Improves(in Turn turn, Price by) =>
        !turn.Price.IsSubDollar && Nbbo[Resting].Exists && Resting.Lead(turn.Price, Nbbo[Resting]) >= by;

    private void PassUnimproved(in Turn turn, DeclineCause cause)
    {
        Decline(turn, cause, Nbbo[Resting]);

        // Only an offer under a dollar can have a better case behind it.
        if (!(turn.Price.IsSubDollar && Resting == Side.Sell))
            walk.AbandonRun();
    }

    // The taker's own instructions, which stop it at the first fill that they forbid. Null when they allow this one.
    private Objection? ObjectionTo(in Turn turn)
    {
        ref readonly var terms = ref taker.Order.Terms;
        if (terms.Has(Instructions.PostOnly) && PostOnlyObjectionTo(turn) is { } cause)
            return new Objection(cause, Reference: taker.Working);

        var each = terms.Has(Instructions.MinimumEach) ? Quantity.Min(terms.Minimum, left) : 0;
        return turn.Shares >= each ? null : new Objection(DeclineCause.MinimumEach, Minimum: each);
    }

    // 4.2, 4.3, 11.6(n)(4): Post Only takes when the better price pays for the fee and the rebate that it forgoes.
    private DeclineCause? PostOnlyObjectionTo(in Turn turn)
    {
        ref readonly var profile = ref taker.Book.Profile;
        if (turn.Price.IsSubDollar && !profile.SubDollarPostOnly)
            return null;
        if (taker.Order.Terms.Peg is Peg.Mid or Peg.MidInside && turn.Price == taker.Working)
            return DeclineCause.PostOnlyAtPeg;

        var gain = Money.Of(taker.Side.Lead(taker.Working, turn.Price));
        return gain.Units >= profile.CostOfTaking(turn.Price).Units ? null : DeclineCause.PostOnly;
    }

    private void PreventSelfTrade(in Turn turn)
    {
        steps.Add(new Step(StepKind.SelfTrade, turn, left));
        left -= SelfTrade.Between(taker.Order, left, turn.Order).OffTaker;
    }

    private void Withdraw(Quantity sum)
    {
        var first = steps.FindIndex(static step => step.Kind != StepKind.Decline);
        if (first < 0)
            return;
        var turn = steps[first].Turn;
        steps.RemoveAll(static step => step.Kind != StepKind.Decline);
        Decline(turn, DeclineCause.MinimumSum, minimum: sum);
    }

    private bool WasGiven(DeclineCause cause) => (causesGiven & (1L << (int)cause)) != 0;

    /// <summary>Notes why the taker leaves an order, the first time that this cause applies.</summary>
    private void Decline(in Turn turn, DeclineCause cause, Price reference = default, Quantity minimum = default)
    {
        if (!WasGiven(cause))
            steps.Add(new Step(StepKind.Decline, turn, minimum, cause, reference));
        causesGiven |= 1L << (int)cause;
    }

    private readonly record struct Objection(DeclineCause Cause, Price Reference = default, Quantity Minimum = default);
}
