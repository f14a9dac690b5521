using System.Collections.Concurrent;
using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Transport;

namespace Halftick.Node.Cluster.Membership;

/// <summary>This node's status in the cluster, for code that is not an actor.</summary>
internal sealed class MembershipStatus
{
    // Shorter than the time in which the others could down a silent node and move its symbols.
    private static readonly TimeSpan ConfirmationLasts = TimeSpan.FromSeconds(4);

    private readonly TaskCompletionSource up = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TaskCompletionSource departure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool isLost;
    private long confirmedAt;

    /// <summary>Completes when this node has joined.</summary>
    public Task Up => up.Task;

    /// <summary>It has joined, and has not been downed or removed.</summary>
    public bool IsMember => Up.IsCompleted && !isLost;

    /// <summary>The database has just now said that this node is still a member. One that wakes from a freeze must ask again.</summary>
    public bool IsConfirmed =>
        !isLost && Volatile.Read(ref confirmedAt) is not 0 and var at && Stopwatch.GetElapsedTime(at) < ConfirmationLasts;

    /// <summary>Completes when the next member is removed, which is when messages sent to it are known to be lost.</summary>
    public Task NextDeparture => Volatile.Read(ref departure).Task;

    /// <summary>The members that the cluster has downed, until the database has been told.</summary>
    public ConcurrentQueue<int> Downed { get; } = new();

    public Departures Departures { get; } = new(TimeProvider.System);

    /// <param name="asked">The <see cref="Stopwatch"/> time at which the database was asked.</param>
    public void Confirm(long asked) => Volatile.Write(ref confirmedAt, asked);

    /// <summary>Withdraws the confirmation, and says whether there was one.</summary>
    public bool LoseDatabase() => Interlocked.Exchange(ref confirmedAt, 0) != 0;

    public void Lose() => isLost = true;

    internal sealed class Listener : ReceiveActor
    {
        private readonly Dictionary<UniqueAddress, int> formats = [];
        private readonly MembershipStatus membership;
        private readonly ClusterFormat format;

        public Listener(MembershipStatus membership, ClusterFormat format)
        {
            (this.membership, this.format) = (membership, format);
            var cluster = Akka.Cluster.Cluster.Get(Context.System);
            cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));

            Receive<ClusterEvent.MemberUp>(IsSelf, up =>
            {
                NoteFormat(up, isNowUp: true);
                membership.up.TrySetResult();
            });
            Receive<ClusterEvent.MemberUp>(up =>
            {
                membership.Departures.NoteUp(NodeName.Of(up.Member.Address));
                NoteFormat(up);
            });
            Receive<ClusterEvent.MemberDowned>(IsSelf, _ => membership.Lose());
            Receive<ClusterEvent.MemberRemoved>(removed =>
            {
                if (IsSelf(removed))
                    membership.Lose();
                else if (removed.PreviousStatus != MemberStatus.Exiting
                    && !cluster.IsTerminated && cluster.SelfMember.Status == MemberStatus.Up)
                    membership.Downed.Enqueue(removed.Member.UniqueAddress.Uid);
                if (!IsSelf(removed))
                    membership.Departures.NoteGone(NodeName.Of(removed.Member.Address), removed.PreviousStatus != MemberStatus.Exiting);
                NoteFormat(removed);
                Interlocked.Exchange(ref membership.departure, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
            });
            Receive<ClusterEvent.IMemberEvent>(change => NoteFormat(change));

            bool IsSelf(ClusterEvent.IMemberEvent change) => change.Member.UniqueAddress == cluster.SelfUniqueAddress;
        }

        // Until it is up, this node may have heard of only some of the members.
        private void NoteFormat(ClusterEvent.IMemberEvent change, bool isNowUp = false)
        {
            if (change is ClusterEvent.MemberRemoved)
                formats.Remove(change.Member.UniqueAddress);
            else
                formats[change.Member.UniqueAddress] = change.Member.Format();
            if ((isNowUp || membership.IsMember) && formats.Count > 0)
                format.NoteMembers(formats.Values.Min());
        }
    }
}
