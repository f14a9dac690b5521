namespace Halftick.Engine;

// These appear only in a snapshot, which is the shortest list of events that rebuilds a market.

/// <summary>The last order id, entry, hand-off and child number that the market used.</summary>
public readonly record struct CountersRestored(OrderId LastOrder, long LastEntry, long LastHandoff, long LastChild) : IMarketEvent;

/// <summary>A live order. These come oldest first, which restores every queue.</summary>
/// <param name="Entry">When it was last entered, on the market's count of entries.</param>
/// <param name="Handoff">The hand-off that awaits the router's decision, or zero.</param>
/// <param name="Waves">How often it has gone to the router since it was entered.</param>
public readonly record struct OrderRestored(LiveOrder State, long Entry, long Handoff, int Waves) : IMarketEvent;

/// <summary>A venue that failed a child of a live order.</summary>
public readonly record struct FailureRestored(OrderId Order, Venue Venue) : IMarketEvent;

/// <summary>A venue that has had a probe from an order that is being routed.</summary>
public readonly record struct ProbeRestored(OrderId Order, Venue Venue) : IMarketEvent;
