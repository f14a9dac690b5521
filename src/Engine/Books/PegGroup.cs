namespace Halftick.Engine.Books;

/// <summary>All that decides a peg's price but its limit.</summary>
internal readonly record struct PegFormula(Peg Peg, Price Offset, bool IsRpi, bool NoLock)
{
    public static PegFormula Of(in OrderTerms terms) =>
        new(terms.Peg, terms.Offset, terms.Has(Instructions.Rpi), terms.Has(Instructions.NoLock));
}

/// <summary>A pegged price and how it came about.</summary>
internal readonly record struct PeggedPrice(Price Price, PositionCause Cause, Price Reference)
{
    public bool IsSuspended => Cause
        is PositionCause.SuspendedNoQuote or PositionCause.SuspendedNoPrice or PositionCause.SuspendedCrossed
        or PositionCause.SuspendedLocked;

    public static PeggedPrice Suspended(PositionCause cause) => new(Price.None, cause, Price.None);

    /// <summary>Rules 6.1 and 6.2: the price for one order, given its limit.</summary>
    public PeggedPrice Within(Side side, Price limit)
    {
        if (IsSuspended)
            return this;
        if (side.Crosses(Price, limit))
            return new PeggedPrice(limit, PositionCause.PeggedAtLimit, Price);
        return Price.IsInRange ? this : Suspended(PositionCause.SuspendedNoPrice);
    }
}

/// <summary>
/// The pegs of one side that share a formula, most aggressive limit first. When the formula's price changes, the pegs that move are a
/// prefix of that order, so those parked at their limits cost nothing.
/// </summary>
internal sealed class PegGroup(Side side, PegFormula formula)
{
    private readonly Tree<Order> byLimit = new();

    // What every member was last priced from; null when that is not known.
    private PeggedPrice? last;

    public PegFormula Formula => formula;

    public bool IsEmpty => byLimit.IsEmpty;

    public Order? First => byLimit.First;

    public Order? After(Order peg) => byLimit.FirstAfter(KeyOf(peg));

    public void Add(Order peg)
    {
        if (last?.Within(side, peg.Terms.Limit).Price != peg.Position.Anchor)
            last = null;
        byLimit.Add(KeyOf(peg), peg);
    }

    public void Remove(Order peg) => byLimit.Remove(KeyOf(peg));

    /// <summary>
    /// Collects the pegs whose pegged price changes when the formula gives <paramref name="now"/>. The caller must move them.
    /// </summary>
    public void CollectMovers(PeggedPrice now, PriorityQueue<Order, long> byTime)
    {
        var before = last;
        last = now;
        if (before?.Price == now.Price && before?.IsSuspended == now.IsSuspended)
            return;

        var parkedAt = before is { Price: { IsInRange: true } then } && now.Price.IsInRange ? side.Cap(then, now.Price) : Price.None;
        for (var peg = First; peg is not null && !IsParked(peg, parkedAt); peg = After(peg))
        {
            if (now.Within(side, peg.Terms.Limit).Price != peg.Position.Anchor)
                byTime.Enqueue(peg, peg.Time);
        }
    }

    private bool IsParked(Order peg, Price at) => at.Exists && side.Reaches(at, peg.Terms.Limit);

    private TreeKey KeyOf(Order peg) => new(peg.Terms.Limit.Exists ? side.Rank(peg.Terms.Limit) : long.MinValue, peg.Key);
}
