using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading;

/// <summary>What an operator has set at one venue, in one symbol.</summary>
/// <param name="IsHeld">By an operator, and not only by a fault.</param>
internal sealed record VenueImage(Venue Venue, Latency Latency, bool IsHeld, int InFlight, DarkShares Dark);

/// <summary>A copy of a symbol's venues' settings, and of one account's requests in flight to them.</summary>
/// <param name="Sent">The entries of the newest requests, newest first, one in each row.</param>
internal sealed record VenuesImage(IReadOnlyList<VenueImage> Venues, IReadOnlyList<JournalRow> Sent)
{
    public const int MostSent = 100;

    public static VenuesImage Of(Desk desk, string? account)
    {
        var (market, lines) = (desk.Market, desk.Lines);
        var venues = Venue.Exchanges.Select(exchange => (Venue)exchange).Union(market.OutsideVenues()).Union(lines.Venues);
        var sent = account is null ? [] : lines.InFlight.Where(entry => entry.Order?.Account == account);
        return new VenuesImage(
            [
                .. venues.Select(venue => new VenueImage(
                    venue, lines.LatencyOf(venue), lines.IsHeld(venue, HoldReason.Operator), lines.CountTo(venue),
                    market.BookAt(venue).Dark)),
            ],
            [.. sent.OrderByDescending(entry => entry.Number).Take(MostSent).Select(entry => JournalRow.Of([entry], ILineEvent.Since))]);
    }
}
