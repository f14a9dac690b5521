using Halftick.Node.Api;

namespace Halftick.Node.Tools.Chaos;

/// <summary>One injection of a fault, and what the clients' histories say that it cost. A rolling restart is three of them.</summary>
/// <param name="Target">The node, venue or database, in words.</param>
internal sealed record InjectedFault(
    double At, string Target, IReadOnlyList<History> Affected, IReadOnlyList<History> Others, RunClock Clock)
{
    /// <summary>The cluster address of the node that it was aimed at.</summary>
    public string? Node { get; init; }

    /// <summary>The exchange that it was aimed at. Only its orders show a recovery.</summary>
    public string? Venue { get; init; }

    /// <summary>Each affected symbol is trading on another node.</summary>
    public bool HasFailedOver => Affected.All(history => MovedAt(history) is not null && RecoveryOf(history) is not null);

    /// <summary>To the first acknowledged order in any affected symbol.</summary>
    public double? RecoverySeconds => Affected.Min(RecoveryOf);

    /// <summary>To the first acknowledged order in the last of them.</summary>
    public double? SlowestSeconds => Affected.Select(RecoveryOf).ToList() is var times && times.Contains(null) ? null : times.Max();

    /// <summary>The orders that the other symbols acknowledged while the affected ones were away.</summary>
    public int? OthersAcknowledged => Others.Count == 0 || At + SlowestSeconds is not { } end ? null
        : Others.Sum(history => history.SentSince(At).Count(call => call.AcknowledgedAt <= end));

    /// <summary>The longest silence of any other symbol that began before the affected ones were all back.</summary>
    public double? OthersPauseSeconds => At + SlowestSeconds is not { } end ? null
        : Others.SelectMany(history => history.Silences(At - RunClock.Patience.TotalSeconds, Clock.Now))
            .Where(silence => silence.To > At && silence.From < end).Max(silence => (double?)silence.To - Math.Max(At, silence.From));

    // A node that is stopping or cut off goes on acknowledging for a while, so only what the symbol's next copy acknowledges counts.
    private double? RecoveryOf(History history)
    {
        var since = MovedAt(history) ?? At;
        return history.SentSince(At)
            .Where(call => call.AcknowledgedAt >= since && (Venue is null || ((OrderCommand)call.Command).Venue == Venue))
            .Min(call => call.AcknowledgedAt) - At;
    }

    private double? MovedAt(History history) => history.Starts.Where(start => Node is not null && start.Node != Node)
        .Select(start => (double?)Clock.At(start.Time)).FirstOrDefault(time => time >= At);
}
