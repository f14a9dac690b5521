using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading;

/// <summary>The line between each venue and its users, in one symbol. It follows the journal, so it survives a failover.</summary>
internal sealed class VenueLines
{
    /// <summary>The format that first stores any of it.</summary>
    public const int Since = 2;

    private readonly Dictionary<Venue, JournalEntry> settings = [];

    public Latency LatencyOf(Venue venue) => (settings.GetValueOrDefault(venue)?.Event as LatencyChanged)?.Latency ?? default;

    public void Follow(JournalEntry entry)
    {
        if (entry.Event is LatencyChanged changed)
            settings[changed.Venue] = entry;
    }

    /// <summary>The entries that are still in force, oldest first. Following them rebuilds it.</summary>
    public IEnumerable<JournalEntry> Capture() => settings.Values.OrderBy(entry => entry.Number);
}
