using Halftick.Node.Api;

namespace Halftick.Node.Cluster.Membership;

/// <summary>The members that this node has seen go, which Akka forgets at once. Any thread may use it.</summary>
internal sealed class Departures(TimeProvider clock)
{
    public const int MostKept = 50;

    /// <summary>A member that left in good order may be restarting, or the cluster may have been made smaller.</summary>
    public static readonly TimeSpan LeaverIsMissedFor = TimeSpan.FromMinutes(10);

    private readonly Lock gate = new();
    private readonly List<DepartureView> gone = [];

    public void NoteGone(string address, bool isLost)
    {
        lock (gate)
        {
            // A node that fails again and again before it is up is still only one node.
            Replace(gone.FindIndex(departure => departure.Missing && departure.Address == address));
            gone.Add(new DepartureView(address, clock.GetUtcNow(), isLost, Missing: true));
            if (gone.Count > MostKept)
                gone.RemoveAt(0);
        }
    }

    /// <summary>A restarted node may have a new address, so a stranger takes the place that has been empty longest.</summary>
    public void NoteUp(string address)
    {
        lock (gate)
        {
            var own = gone.FindIndex(departure => departure.Missing && departure.Address == address);
            Replace(own >= 0 ? own : gone.FindIndex(IsMissed));
        }
    }

    public IReadOnlyList<DepartureView> List()
    {
        lock (gate)
            return [.. gone.Select(departure => departure with { Missing = IsMissed(departure) })];
    }

    private bool IsMissed(DepartureView departure) =>
        departure.Missing && (departure.Lost || clock.GetUtcNow() - departure.Time < LeaverIsMissedFor);

    private void Replace(int index)
    {
        if (index >= 0)
            gone[index] = gone[index] with { Missing = false };
    }
}
