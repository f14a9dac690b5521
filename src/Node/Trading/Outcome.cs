using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Trading;

/// <summary>What came of one request.</summary>
/// <param name="Repeated">It had been carried out before.</param>
/// <param name="FirstEvent">The number of the first event that it caused; zero for an order sent again, which causes none.</param>
/// <param name="LastEvent">The number of the last, its routing included.</param>
internal readonly record struct Outcome(Fault Fault, bool Repeated, long FirstEvent, long LastEvent, OrderRecord? Order = null);
