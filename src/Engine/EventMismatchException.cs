namespace Halftick.Engine;

/// <summary>An event cannot follow those that the market has applied, as when two journals are mixed. Nothing has changed.</summary>
public sealed class EventMismatchException : InvalidOperationException
{
    internal EventMismatchException(IMarketEvent fact)
        : base($"The {fact.GetType().Name}{(fact is IOrderEvent about ? $" of order {about.Order}" : "")} "
            + "does not fit the events before it.")
    {
    }
}
