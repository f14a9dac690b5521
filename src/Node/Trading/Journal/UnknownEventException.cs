namespace Halftick.Node.Trading.Journal;

/// <summary>
/// Whatever follows events names every kind, those that it has no use for too, and throws this for any other. A new kind then fails a test
/// until each follower has been told what to do with it.
/// </summary>
internal sealed class UnknownEventException(object fact)
    : InvalidOperationException($"Nothing here says what to do with {(fact is Enum ? fact : fact.GetType().Name)}. This is a bug.");
