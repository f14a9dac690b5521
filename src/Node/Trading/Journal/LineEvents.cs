namespace Halftick.Node.Trading.Journal;

/// <summary>An event on the line between a venue and its users. The desk keeps these, and the market never sees them.</summary>
internal interface ILineEvent : IMarketEvent
{
    Venue Venue { get; }
}

internal sealed record LatencyChanged(Venue Venue, Latency Latency) : ILineEvent;

/// <summary>Some of a venue's delayed market data fell due when nothing else happened. Only its time matters.</summary>
internal sealed record FeedReleased(Venue Venue) : ILineEvent;
