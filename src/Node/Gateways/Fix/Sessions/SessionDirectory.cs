using Akka.Actor;
using Akka.Hosting;
using Halftick.Node.Cluster.Membership;

namespace Halftick.Node.Gateways.Fix;

/// <summary>The way from any node to any session.</summary>
internal sealed class SessionDirectory(ActorRegistry actors, SessionJournal journal, MembershipStatus membership)
{
    private static readonly TimeSpan WakeInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public IActorRef Region => actors.Get<SessionActor>();

    /// <summary>Null if the session is moving or recovering, and did not answer in time.</summary>
    public async Task<SessionStatus?> TellAsync(Control control, CancellationToken cancellation)
    {
        try
        {
            return await Region.Ask<SessionStatus>(control, Patience, cancellation);
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }

    /// <summary>
    /// A session whose client never comes back still has requests to finish and orders to cancel, so all are kept running.
    /// </summary>
    public async Task KeepAwakeAsync(CancellationToken stopping)
    {
        await membership.Up.WaitAsync(stopping);
        for (; ; await Task.Delay(WakeInterval, stopping))
        {
            try
            {
                foreach (var name in membership.IsConfirmed ? await journal.SessionsAsync(stopping) : [])
                {
                    stopping.ThrowIfCancellationRequested();
                    Region.Tell(new WakeSession(name), ActorRefs.NoSender);
                }
            }
            catch (Exception error) when (error is System.Data.Common.DbException || journal.IsTemporary(error))
            {
                // The liveness monitor reports a database that does not answer.
            }
        }
    }
}
