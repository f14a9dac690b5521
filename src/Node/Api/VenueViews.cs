namespace Halftick.Node.Api;

/// <summary>What is set at one venue, in one symbol.</summary>
/// <param name="Held">A <c>hold</c> keeps users' requests to it in flight.</param>
/// <param name="InFlight">How many requests are in flight to it, of all accounts.</param>
/// <param name="Dark">Left out when it has no dark shares.</param>
internal sealed record VenueView(
    string Venue, int OrdersMs, int ReportsMs, int FeedMs, int JitterMs, bool Held, int InFlight, DarkView? Dark = null);

/// <summary>The four exchanges, and then each outside venue that has had a quote, an order or a setting.</summary>
internal sealed record VenueList(IReadOnlyList<VenueView> Venues);

/// <summary>Your newest 100 requests that have yet to land, newest first, each as its <c>sent</c> event.</summary>
internal sealed record InFlightList(IReadOnlyList<EventView> Requests);
