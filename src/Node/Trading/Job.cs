using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Trading;

internal enum JobState
{
    /// <summary>Every request has its outcome.</summary>
    Done,

    /// <summary>The router owes a decision. Nothing else may be carried out until it is applied.</summary>
    AwaitsRouter,

    /// <summary>A delay keeps its request, or its children, in flight. Other jobs may go ahead.</summary>
    AwaitsLanding,

    /// <summary>The desk holds as many unwritten events as it may. Nothing else may be carried out until they are taken.</summary>
    AwaitsWrite,

    /// <summary>Its request id has been used for other commands, and nothing was carried out.</summary>
    RequestIdReused,

    /// <summary>Its request id is known, but the outcomes of its first requests have left the retry window.</summary>
    OutcomesForgotten,

    /// <summary>Another copy may have carried out its next request, longer ago than the desk remembers.</summary>
    TooOld,
}

/// <summary>A submission being carried out. Each request waits for the routing of the one before, so live and offline runs agree.</summary>
internal sealed class Job
{
    private readonly Submission submission;
    private readonly Receipt? receipt;
    private readonly RepeatGuard guard;
    private int finished;
    private bool isUnderWay;
    private bool hasWaited;
    private bool hasSetOut;

    public Job(Submission submission)
    {
        receipt = submission.RequestId is { } id
            ? new Receipt(submission.Caller.Account, id, submission.PartOf ?? Fingerprint.OfRequests(submission.Requests))
            : null;
        (this.submission, guard, Outcomes) = (submission, new RepeatGuard(submission, receipt), new Outcome[submission.Requests.Count]);
        finished = Math.Clamp(submission.Done, 0, Outcomes.Length);
    }

    public Outcome[] Outcomes { get; }

    /// <summary>It has carried out a request, rather than only recognised some.</summary>
    public bool HasActed => Outcomes.Any(outcome => outcome is { Repeated: false, FirstEvent: not 0 });

    // It takes in the landings that it lets go.
    private bool IsReleasing => isUnderWay && submission.Requests[finished] is VenueHoldRequest { Held: false };

    /// <summary>Goes as far as it can. Call it again when what it awaits has happened.</summary>
    /// <param name="mostUnwritten">One quote can move every peg, so a few requests can make very many events.</param>
    public JobState Advance(Desk desk, Timestamp now, int mostUnwritten = int.MaxValue)
    {
        if (receipt is not null && finished == submission.Done && !isUnderWay && desk.Conflicts(receipt))
            return JobState.RequestIdReused;

        while (!desk.Market.AwaitsRouter)
        {
            if (IsReleasing && !desk.LandRequests(now, mostUnwritten))
                return desk.Market.AwaitsRouter ? JobState.AwaitsRouter : JobState.AwaitsWrite;
            FinishUnlessDelayed(desk, now);
            if (isUnderWay)
            {
                guard.StandAside(desk, finished + 1);
                return JobState.AwaitsLanding;
            }

            if (finished == Outcomes.Length)
            {
                for (var index = 0; hasSetOut && index < finished; index++)
                    Outcomes[index] = Latest(desk, index, now);
                return JobState.Done;
            }

            if (desk.UnwrittenCount >= mostUnwritten)
                return JobState.AwaitsWrite;

            // The request before may have brought in a venue that has a fault.
            desk.FollowFaults(now);
            if (desk.Market.AwaitsRouter)
                break;
            if (!guard.Allows(desk, finished))
                return JobState.TooOld;
            if (receipt is not null && desk.Recall(submission, finished, receipt) == Recollection.Forgotten)
                return JobState.OutcomesForgotten;
            Outcomes[finished] = desk.Execute(submission, finished, receipt, now);
            (isUnderWay, hasSetOut) = (true, hasSetOut || Outcomes[finished].IsInFlight);
        }

        return JobState.AwaitsRouter;
    }

    /// <summary>
    /// Fixes the outcome of the request under way, if its routing is over, so that nothing later is taken for part of it.
    /// </summary>
    public void FinishCurrent(Desk desk, Timestamp now)
    {
        if (!IsReleasing)
            FinishUnlessDelayed(desk, now);
    }

    private void FinishUnlessDelayed(Desk desk, Timestamp now)
    {
        if (!isUnderWay || desk.Market.AwaitsRouter)
            return;

        // Its events are all since it set out.
        if (Outcomes[finished] is { IsInFlight: true, FirstEvent: var sent })
            Outcomes[finished] = Latest(desk, finished, now) with { FirstEvent = sent };
        if (submission.WaitForDelays && IsDelayed(desk))
            hasWaited = true;
        else
            Finish(desk);
    }

    private Outcome Latest(Desk desk, int index, Timestamp now) =>
        Outcomes[index] is { IsInFlight: true } first && desk.OutcomeOfSent(first.FirstEvent, NameOf(index)!.Value, now) is { } later
            ? first.Then(submission.WithOrders ? later : later with { Order = null })
            : Outcomes[index];

    private bool IsDelayed(Desk desk) => (Outcomes[finished], submission.Requests[finished]) switch
    {
        ({ IsInFlight: true } flying, _) => !flying.IsHeld && desk.Lines.Find(flying.FirstEvent) is not null,
        (var release, VenueHoldRequest { Held: false, Venue: var venue }) => desk.Market.NextLanding is not null
            || (!desk.Lines.IsHeld(venue) && desk.Lines.OldestTo(venue) < release.FirstEvent),
        (var outcome, var request) => desk.Market.NextLanding is not null && (request is HoldRequest
            || CurrentOrder(desk)?.State.Status == OrderStatus.Routing || desk.Reroutes.AnySince(outcome.FirstEvent)),
    };

    private void Finish(Desk desk)
    {
        ref var outcome = ref Outcomes[finished];

        // The order that holds a duplicate's id is not the one that was sent.
        var isTheOrder = !outcome.IsInFlight && (submission.Requests[finished] is not PlaceRequest || outcome.Fault == Fault.None);
        outcome = outcome with
        {
            LastEvent = outcome.Repeated && !hasWaited ? outcome.LastEvent : desk.LastNumber,
            Order = submission.WithOrders && isTheOrder ? CurrentOrder(desk) : null,
        };
        (finished, isUnderWay, hasWaited) = (finished + 1, false, false);
    }

    private OrderRecord? CurrentOrder(Desk desk) => NameOf(finished) is { } name ? desk.Find(name) : null;

    private OrderName? NameOf(int index) =>
        submission.Requests[index] is OrderRequest request ? new OrderName(submission.Caller.Account, request.Id) : null;
}
