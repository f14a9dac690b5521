namespace Halftick.Node.Cluster.Memory;

/// <summary>Something was refused because its share of the node's memory is used up. The sentence fits in a WebSocket's close.</summary>
internal sealed class NoMemoryException(MemoryUse use) : Exception(use switch
{
    MemoryUse.Subscribers => "This node has no memory for more subscribers: try again later, or use another node.",
    MemoryUse.Reads => "This node has no memory for this answer now: ask for less, try again shortly, or use another node.",
    MemoryUse.Commands => "This node has no memory for this request now, and nothing was done: send fewer commands, or try again shortly.",
    MemoryUse.Fix => "This node has no memory for more FIX messages or connections: log on again later, or to another node.",
    _ => "The node has no memory for more orders or symbols: cancel some orders, or give it more memory.",
})
{
    /// <summary>The word for programs.</summary>
    public const string Reason = "no-memory";
}
