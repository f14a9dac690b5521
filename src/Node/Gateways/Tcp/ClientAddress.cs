using Halftick.Node.Formats.Text;

namespace Halftick.Node.Gateways.Tcp;

/// <summary>Where a <see cref="ClientListener"/> is asked to listen.</summary>
/// <param name="MayTakeAnyPort">If the port is in use, take a free one, so that several nodes on one machine need no flag.</param>
internal sealed record ClientAddress(HostPort Wanted, bool MayTakeAnyPort = false);
