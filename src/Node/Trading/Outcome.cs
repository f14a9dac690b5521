using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Trading;

/// <summary>What came of one request.</summary>
/// <param name="Repeated">It had been carried out before.</param>
/// <param name="FirstEvent">The number of the first event that it caused; zero for an order sent again, which causes none.</param>
/// <param name="LastEvent">The number of the last, its routing included.</param>
internal readonly record struct Outcome(Fault Fault, bool Repeated, long FirstEvent, long LastEvent, OrderRecord? Order = null)
{
    /// <summary>It has yet to land, and its only event so far is <see cref="FirstEvent"/>, which says that it set out.</summary>
    public bool IsInFlight { get; init; }

    /// <summary>It is in flight to a venue that is held.</summary>
    public bool IsHeld { get; init; }

    /// <summary>How much longer its venue's latency keeps this answer from its sender.</summary>
    public int ReportMs { get; init; }

    /// <summary>This outcome, as of the later one of the same request.</summary>
    public Outcome Then(Outcome later) => later with { Repeated = Repeated };
}
