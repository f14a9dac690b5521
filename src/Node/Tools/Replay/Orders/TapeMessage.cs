namespace Halftick.Node.Tools.Replay;

internal enum TapeAction
{
    /// <summary>It changes nothing by itself, but is part of something that is played.</summary>
    None,
    Add,
    Reduce,
    Delete,
    Execute,

    /// <summary>Gives an order a new size or price. With a side and a symbol, it adds an order that is not known.</summary>
    Modify,

    /// <summary>Deletes the source's orders: all of them, or those of the step's symbol if it has one.</summary>
    Clear,
}

/// <summary>What one message of an order-by-order feed does, whatever its format.</summary>
/// <param name="Number">The feed's number for the order.</param>
/// <param name="Price">In dollars. Null is the order's own.</param>
internal sealed record TapeMessage(TapeAction Action, ulong Number = 0, long Shares = 0, decimal? Price = null, Side? Side = null)
{
    /// <summary>Tells apart the feeds in one file, each of which numbers its own orders.</summary>
    public int Source { get; init; }

    /// <summary>What an execution leaves, if the tape says. Where that is not the difference, the order goes to the back.</summary>
    public long? Remaining { get; init; }

    /// <summary>A modify leaves the order its place, if it also keeps its price and does not grow.</summary>
    public bool KeepsPlace { get; init; }

    /// <summary>The file leaves out some deletes, so an order that it trades or quotes through has probably gone.</summary>
    public bool MissesDeletes { get; init; }
}
