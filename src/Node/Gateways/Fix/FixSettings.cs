using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Tcp;

namespace Halftick.Node.Gateways.Fix;

/// <summary>What <c>halftick serve</c> can be told about FIX.</summary>
internal sealed record FixSettings
{
    public ClientAddress Address { get; init; } = new(HostPort.AnyLoopbackPort);

    /// <summary>Null for <see cref="FixPorts.Usual"/>.</summary>
    public FixPorts? Ports { get; init; }

    /// <summary>How long a client may take to log on, and to take what is written to it.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>A session takes a snapshot after this many facts, or as many as it would hold if that is more.</summary>
    public int FactsBetweenSnapshots { get; init; } = 50_000;

    /// <summary>What rate limits and the wait after the loss of a node go by.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
