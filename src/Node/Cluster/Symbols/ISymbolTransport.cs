using Halftick.Node.Cluster.Storage;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Carries one message to a symbol, and its answer back. Either may be lost or late. The simulator has its own.</summary>
internal interface ISymbolTransport
{
    /// <summary>This node is a working member of the cluster.</summary>
    bool IsMember { get; }

    /// <summary>As this node sees it. The symbols' nodes use the same one.</summary>
    DatabaseStatus Database { get; }

    /// <summary>Completes when a message that has had no answer is next worth sending again at once.</summary>
    Task NextChange { get; }

    /// <summary>Fails if no answer comes in time.</summary>
    Task<object> AskAsync(SymbolMessage message, TimeSpan patience, CancellationToken cancellation);
}
