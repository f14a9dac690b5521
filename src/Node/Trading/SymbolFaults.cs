using System.Collections.Frozen;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading;

/// <summary>The faults that one symbol has been told of, and the next step from those to the ones that are in force.</summary>
internal sealed class SymbolFaults
{
    private readonly Dictionary<Venue, JournalEntry> known = [];

    /// <summary>The faults of the whole market. It is set from outside, and is not stored.</summary>
    public IReadOnlyDictionary<Venue, VenueFault> InForce { get; set; } = FrozenDictionary<Venue, VenueFault>.Empty;

    /// <summary>Whether there is no fault, here or in force.</summary>
    public bool IsCalm => known.Count == 0 && InForce.Count == 0;

    public VenueFaultChanged? Of(Venue venue) => known.GetValueOrDefault(venue)?.Event as VenueFaultChanged;

    /// <summary>Null when the symbol is in line. It hears of a venue's fault only once it knows the venue.</summary>
    public VenueFaultChanged? NextChange(Market market)
    {
        foreach (var (venue, kind) in InForce)
        {
            if (Of(venue)?.Kind != kind && market.Knows(venue))
                return new(venue, kind, OwnOutage: kind == VenueFault.Down && market.BookAt(venue).InOutage);
        }

        foreach (var venue in known.Keys)
        {
            if (!InForce.ContainsKey(venue))
                return new(venue, Kind: null);
        }

        return null;
    }

    public void Follow(JournalEntry entry)
    {
        if (entry.Event is VenueFaultChanged { Kind: not null } begun)
            known[begun.Venue] = entry;
        else if (entry.Event is VenueFaultChanged ended)
            known.Remove(ended.Venue);
    }

    /// <summary>The entries that rebuild it.</summary>
    public IEnumerable<JournalEntry> Capture() => known.Values.OrderBy(entry => entry.Number);
}
