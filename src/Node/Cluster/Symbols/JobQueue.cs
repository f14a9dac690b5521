using Akka.Actor;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// A symbol's submissions, carried out first come, first served. One that waits out a delay stands aside for the others.
/// </summary>
internal sealed class JobQueue(Outbox outbox, int mostUnwritten)
{
    private readonly LinkedList<(Job Job, IActorRef Asker)> ready = new();
    private readonly Stack<(Job Job, IActorRef Asker)> delayed = new();

    /// <summary>The requests of all the submissions that are not done.</summary>
    public int Requests { get; private set; }

    public void Add(Submission submission, IActorRef asker)
    {
        ready.AddLast((new Job(submission), asker));
        Requests += submission.Requests.Count;
    }

    /// <summary>Applies the router's decision for the job at the head of the queue.</summary>
    public void Route(Desk desk, RouteDecision decision, Timestamp now)
    {
        desk.Route(decision, now);
        ready.First?.Value.Job.FinishCurrent(desk, now);
    }

    /// <summary>
    /// Lands the requests that are due. Then it runs until every job is done or delayed, or the next must wait for the router or the
    /// journal.
    /// </summary>
    public void Run(Desk desk, Timestamp now, int roomForEvents = int.MaxValue)
    {
        if (!desk.LandRequests(now, Math.Min(mostUnwritten, roomForEvents)))
            return;

        while (delayed.TryPop(out var waiting))
            ready.AddFirst(waiting);

        while (ready.First?.Value is var (job, asker)
            && job.Advance(desk, now, Math.Min(mostUnwritten, roomForEvents))
                is not (JobState.AwaitsRouter or JobState.AwaitsWrite) and var state)
        {
            ready.RemoveFirst();
            if (state == JobState.AwaitsLanding)
            {
                delayed.Push((job, asker));
                continue;
            }

            Requests -= job.Outcomes.Length;
            outbox.Send(desk.LastNumber, asker, AnswerOf(job, state, desk));
        }
    }

    public void DeclineAll(Declined declined)
    {
        foreach (var (_, asker) in ready.Concat(delayed))
            asker.Tell(declined, ActorRefs.NoSender);
        ready.Clear();
        delayed.Clear();
    }

    private static IWireMessage AnswerOf(Job job, JobState state, Desk desk) => state switch
    {
        JobState.Done => new Submitted(job.Outcomes),
        JobState.RequestIdReused => new Declined(SymbolError.RequestIdReused),
        JobState.OutcomesForgotten => new Declined(
            SymbolError.RequestIdReused,
            "This Idempotency-Key was used, but the outcomes of its first commands have left the retry window: read them from the events."),
        JobState.TooOld => new Declined(SymbolError.Interrupted, "The symbol no longer remembers whether an earlier try was carried out")
        {
            RenewFrom = job.HasActed ? null : desk.LastNumber,
        },
        _ => throw new ArgumentOutOfRangeException(nameof(state)),
    };
}
