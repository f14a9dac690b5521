using Akka.Actor;
using Halftick.Node.Trading;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>
/// The senders who wait for their requests to land. None waits long, so a gateway can tell a long delay from a lost symbol.
/// </summary>
internal sealed class LandingWaiters(Outbox outbox)
{
    private readonly List<(AwaitLanding Message, IActorRef Asker)> waiting = [];

    // The waiters that had something in flight when this many requests had landed.
    private (int Count, long Landed) looked;

    /// <summary>How many requests are waited for.</summary>
    public int Requests { get; private set; }

    public void Add(AwaitLanding message, IActorRef asker)
    {
        waiting.Add((message, asker));
        Requests += message.Requests.Count;
    }

    /// <summary>Answers those whose requests have all landed; or everyone, with how their requests stand.</summary>
    public void Answer(Desk desk, Timestamp now, bool everyone = false)
    {
        if (desk.Market.AwaitsRouter)
            return;

        var kept = everyone || desk.Landed != looked.Landed ? 0 : looked.Count;
        for (var index = kept; index < waiting.Count; index++)
        {
            var (message, asker) = waiting[index];
            if (!everyone && message.Requests.Any(sent => desk.Lines.Find(sent.Number) is not null))
            {
                waiting[kept++] = waiting[index];
                continue;
            }

            Requests -= message.Requests.Count;
            outbox.Send(desk.LastNumber, asker, AnswerOf(message, desk, now));
        }

        waiting.RemoveRange(kept, waiting.Count - kept);
        looked = (kept, desk.Landed);
    }

    public void DeclineAll(Declined declined)
    {
        waiting.ForEach(each => each.Asker.Tell(declined, ActorRefs.NoSender));
        waiting.Clear();
        (looked, Requests) = (default, 0);
    }

    private static Submitted AnswerOf(AwaitLanding message, Desk desk, Timestamp now)
    {
        var outcomes = message.Requests.Select(sent => desk.OutcomeOfSent(sent.Number, sent.Order, now)).OfType<Outcome>()
            .Select(outcome => message.WithOrders ? outcome : outcome with { Order = null }).ToList();
        return new Submitted(outcomes.Count == message.Requests.Count ? outcomes : []);
    }
}
