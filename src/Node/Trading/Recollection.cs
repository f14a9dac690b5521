namespace Halftick.Node.Trading;

/// <summary>What a desk remembers of one request of a submission.</summary>
internal enum Recollection
{
    /// <summary>It is new, or has left the retry window.</summary>
    Nothing,
    Done,

    /// <summary>Its request id is remembered, and the submission stopped before it.</summary>
    NotReached,

    /// <summary>It was carried out, since a later request of the submission is remembered, but its outcome has left the window.</summary>
    Forgotten,
}
