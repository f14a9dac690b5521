using System.Runtime.InteropServices;

namespace Halftick.Engine.Books;

/// <summary>One side's pegs, resting or suspended, grouped by formula.</summary>
internal sealed class Pegs(Side side)
{
    // The usual few formulas keep their groups while empty, so that a peg that comes and goes allocates nothing.
    private const int GroupsKept = 16;

    private readonly Dictionary<PegFormula, PegGroup> byFormula = [];
    private readonly List<PegGroup> groups = [];

    public int Count { get; private set; }

    public ReadOnlySpan<PegGroup> Groups => CollectionsMarshal.AsSpan(groups);

    /// <summary>The suspended pegs, oldest first. For display, not for matching.</summary>
    public List<Order> Suspended()
    {
        List<Order> suspended = [];
        foreach (var group in groups)
        {
            for (var peg = group.First; peg is not null; peg = group.After(peg))
            {
                if (peg.Status == OrderStatus.Suspended)
                    suspended.Add(peg);
            }
        }

        suspended.Sort((left, right) => left.Time.CompareTo(right.Time));
        return suspended;
    }

    public bool Has(PegFormula formula) => byFormula.TryGetValue(formula, out var group) && !group.IsEmpty;

    public void Add(Order peg)
    {
        var formula = PegFormula.Of(peg.Terms);
        if (!byFormula.TryGetValue(formula, out var group))
            groups.Add(byFormula[formula] = group = new PegGroup(side, formula));
        group.Add(peg);
        Count++;
    }

    public void Remove(Order peg)
    {
        var group = byFormula[PegFormula.Of(peg.Terms)];
        group.Remove(peg);
        Count--;
        if (group.IsEmpty && groups.Count > GroupsKept)
        {
            byFormula.Remove(group.Formula);
            groups.Remove(group);
        }
    }
}
