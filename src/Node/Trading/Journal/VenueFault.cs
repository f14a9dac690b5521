namespace Halftick.Node.Trading.Journal;

/// <summary>What is wrong with a venue, in every symbol.</summary>
internal enum VenueFault : byte
{
    /// <summary>It is in an outage, and has no FIX session.</summary>
    Down,

    /// <summary>Users' requests get no answer.</summary>
    Silent,

    /// <summary>Its market data stops, while it trades on.</summary>
    StaleFeed,

    /// <summary>It rejects every new order, while its quotes stand.</summary>
    Rejecting,
}

/// <summary>The symbol has learnt of a venue's fault. What that does to the market follows, in the same command.</summary>
/// <param name="Kind">Null when it has ended.</param>
/// <param name="OwnOutage">While the venue is down: the symbol has an outage of its own there too, which will outlast the fault.</param>
internal sealed record VenueFaultChanged(Venue Venue, VenueFault? Kind, bool OwnOutage = false) : ILineEvent;
