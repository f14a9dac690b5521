namespace Halftick.Node.Gateways.Fix;

internal enum HeartbeatAction
{
    None,
    SendHeartbeat,
    SendTestRequest,
    Disconnect,

    /// <summary>Our Logout has had no answer.</summary>
    EndLogout,
}

/// <summary>
/// Says when a quiet connection is due a heartbeat, a test request or its end. The intervals are QuickFIX's, but it measures them on the
/// time of day, which can step. These go by elapsed time.
/// </summary>
internal sealed class Heartbeats(TimeProvider clock)
{
    private const double TestAfterIntervals = 1.2, GiveUpAfterIntervals = 2.4;

    private static readonly TimeSpan LogoutPatience = TimeSpan.FromSeconds(2);

    private long? logoutSent;
    private long lastSent;
    private long lastHeard;
    private bool hasTested;

    /// <summary>The HeartBtInt (108) of the client's Logon. Zero is no heartbeats.</summary>
    public int IntervalSeconds { get; set; }

    public void NoteSent() => lastSent = clock.GetTimestamp();

    public void NoteHeard() => (lastHeard, hasTested) = (clock.GetTimestamp(), false);

    public void NoteLogoutSent() => logoutSent ??= clock.GetTimestamp();

    public void NoteHangup() => logoutSent = null;

    public HeartbeatAction TakeDue()
    {
        if (logoutSent is { } since)
            return clock.GetElapsedTime(since) >= LogoutPatience ? HeartbeatAction.EndLogout : HeartbeatAction.None;

        var silence = clock.GetElapsedTime(lastHeard).TotalSeconds;
        if (IntervalSeconds == 0)
            return HeartbeatAction.None;
        if (silence >= GiveUpAfterIntervals * IntervalSeconds)
            return HeartbeatAction.Disconnect;
        if (hasTested)
            return HeartbeatAction.None;

        hasTested = silence >= TestAfterIntervals * IntervalSeconds;
        return hasTested ? HeartbeatAction.SendTestRequest
            : clock.GetElapsedTime(lastSent).TotalSeconds >= IntervalSeconds ? HeartbeatAction.SendHeartbeat
            : HeartbeatAction.None;
    }
}
