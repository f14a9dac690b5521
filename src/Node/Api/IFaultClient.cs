using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Api;

/// <summary>A market whose venues can be put in trouble, in this process or behind a URL.</summary>
internal interface IFaultClient
{
    /// <summary>Starts a venue's fault in every symbol, or with no kind ends it. Every later command meets the new state.</summary>
    /// <exception cref="Formats.Text.BadInputException">The market has no such venue, or refuses.</exception>
    ValueTask SetFaultAsync(Venue venue, VenueFault? kind, CancellationToken cancellation);
}
