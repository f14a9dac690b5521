using Halftick.Node.Formats.Text;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using Halftick.Router;

namespace Halftick.Node.Api;

/// <summary>
/// A market in this process, with no database and no actors: the node's own desk and route planner, called directly. A delay passes
/// at once, on a clock of its own.
/// </summary>
/// <param name="journal">Is shown each symbol's entries, in order.</param>
internal sealed class LocalMarketClient(Action<Symbol, IReadOnlyList<JournalEntry>>? journal = null) : IMarketClient, IFaultClient
{
    private readonly Dictionary<Symbol, Desk> desks = [];
    private readonly Dictionary<Venue, VenueFault> faults = [];
    private Timestamp now;

    public ValueTask<BatchResult> SendAsync(Symbol symbol, CommandBatch batch, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var translated = new TranslatedBatch(batch with { NewOrdersOnly = true }, Caller.Default);
        if (translated.Submission.Requests.Count == 0)
            return new(translated.Answer(symbol, [], []));
        if (!desks.TryGetValue(symbol, out var desk))
            desks[symbol] = desk = new Desk { Faults = { InForce = faults } };

        now = new Timestamp(Math.Max(now.Microseconds, Timestamp.From(DateTimeOffset.UtcNow).Microseconds));
        desk.LandChildren(now);
        var job = new Job(translated.Submission);
        while (true)
        {
            while (!desk.LandRequests(now))
            {
                desk.Route(desk.Market.NextDecision()!, now);
                job.FinishCurrent(desk, now);
            }

            var state = job.Advance(desk, now);
            if (state == JobState.Done && (desk.Lines.Next is null || !job.Outcomes.Any(WillLand)))
                break;
            if (state != JobState.AwaitsRouter)
                desk.LandChildren(now = new Timestamp(Math.Max(now.Microseconds, desk.NextLanding!.Value.Microseconds)));
        }

        now = new Timestamp(now.Microseconds + (job.Outcomes.Max(outcome => outcome.ReportMs) * 1_000L));
        var entries = desk.TakeUnwritten();
        journal?.Invoke(symbol, entries);
        return new(translated.Answer(symbol, job.Outcomes, entries));
    }

    public ValueTask SetFaultAsync(Venue venue, VenueFault? kind, CancellationToken cancellation)
    {
        if (!venue.IsKnown && !desks.Values.Any(desk => desk.Market.Knows(venue)))
            throw new BadInputException(FaultView.NoSuchVenue($"{venue}"));
        if (kind is { } started)
            faults[venue] = started;
        else
            faults.Remove(venue);

        foreach (var (symbol, desk) in desks)
        {
            for (desk.FollowFaults(now); !desk.LandRequests(now); desk.FollowFaults(now))
                desk.Route(desk.Market.NextDecision()!, now);
            var entries = desk.TakeUnwritten();
            journal?.Invoke(symbol, entries);
        }

        return default;
    }

    public ValueTask<OrderView?> OrderAsync(Symbol symbol, string id, CancellationToken cancellation) =>
        new(desks.GetValueOrDefault(symbol)?.Find(new OrderName(Caller.Default.Account, id))?.ToView(symbol.ToString()));

    public ValueTask<NbboView?> NbboAsync(Symbol symbol, CancellationToken cancellation) =>
        new(desks.TryGetValue(symbol, out var desk) ? new ConsolidatedQuotes(desk.Market.ProtectedQuotes()).ToView(symbol) : null);

    public ValueTask<BookView?> BookAsync(Symbol symbol, Venue venue, bool hidden, int depth, CancellationToken cancellation) =>
        new(desks.TryGetValue(symbol, out var desk) ? BookImage.Of(desk, venue, hidden, depth).ToView(symbol) : null);

    public void Dispose() => desks.Clear();

    private static bool WillLand(Outcome outcome) => outcome is { IsInFlight: true, IsHeld: false };
}
