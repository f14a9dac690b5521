using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>Keeps a submission's answer until its requests have landed, and their reports have come back.</summary>
/// <param name="outcomes">As the symbol first gave them. Those of requests in flight are brought up to date.</param>
internal sealed class LatencyWait(Symbol symbol, Submission submission, List<Outcome> outcomes, TimeProvider clock)
{
    /// <summary>Longer than any delay, so only a hold outlasts it.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(Latency.LongestMs) + TimeSpan.FromSeconds(10);

    private readonly long started = clock.GetTimestamp();

    // A sender that tells a story, or does the holding itself, cannot release the venue until it has its answer.
    private readonly bool waitsForHeld =
        !submission.WaitForDelays && !submission.Requests.Any(request => request is VenueHoldRequest { Held: true });

    private TimeSpan Elapsed => clock.GetElapsedTime(started);

    public async Task WaitAsync(Func<AwaitLanding, Task<Submitted>> ask, CancellationToken cancellation)
    {
        var answerAt = ReportsBack(outcomes);
        while (Elapsed < Patience && Awaited() is [_, ..] places)
        {
            var later = await AskAsync(ask, places);
            foreach (var (place, outcome) in places.Zip(later))
                outcomes[place] = outcomes[place].Then(outcome);
            answerAt = TimeSpan.FromTicks(Math.Max(answerAt.Ticks, ReportsBack(later).Ticks));
        }

        // A timer may round a wait down.
        while (answerAt - Elapsed is { Ticks: > 0 } left)
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)), clock, cancellation);
    }

    private TimeSpan ReportsBack(IReadOnlyList<Outcome> some) => Elapsed + TimeSpan.FromMilliseconds(some.Max(each => each.ReportMs));

    // Those that are held come last, so that they keep no other from being asked about.
    private List<int> Awaited() =>
    [
        .. Enumerable.Range(0, outcomes.Count)
            .Where(place => outcomes[place] is { IsInFlight: true } each && (waitsForHeld || !each.IsHeld))
            .OrderBy(place => outcomes[place].IsHeld).Take(Gateway.MostRequestsInMessage),
    ];

    private async Task<IReadOnlyList<Outcome>> AskAsync(Func<AwaitLanding, Task<Submitted>> ask, List<int> places)
    {
        var sent = places.ConvertAll(place => new SentRequest(
            outcomes[place].FirstEvent, new OrderName(submission.Caller.Account, ((OrderRequest)submission.Requests[place]).Id)));
        try
        {
            return (await ask(new AwaitLanding(symbol, sent, submission.WithOrders))).Outcomes is [_, ..] later
                ? later
                : throw Unknown($"{symbol} no longer remembers how the request landed");
        }
        catch (SymbolException error) when (error.Declined.Error is SymbolError.Busy or SymbolError.NotReady or SymbolError.UnknownSymbol)
        {
            // Each of these would promise that nothing was done.
            throw Unknown($"{symbol} took the request, but could not be asked whether it has landed");
        }
    }

    private SymbolException Unknown(string cause) => new(symbol, new Declined(SymbolError.Interrupted, cause));
}
