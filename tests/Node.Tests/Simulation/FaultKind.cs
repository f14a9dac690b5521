namespace Halftick.Node.Tests.Simulation;

internal enum FaultKind
{
    MessageDropped,
    MessageRepeated,
    MessageDelayed,

    WriteFailed,

    /// <summary>The write is reported as failed, and is there.</summary>
    WriteCommittedButFailed,

    /// <summary>The write is reported as failed, and commits some time after that.</summary>
    WriteCommittedLate,

    /// <summary>Every write that a node has in flight fails with one, as they share a transaction.</summary>
    BatchFailed,
    ReadFailed,
    SnapshotDamaged,
    DatabaseRestarted,

    /// <summary>The database comes back as a copy that lacks its last rows.</summary>
    DatabaseRolledBack,

    NodeCrashed,

    /// <summary>The others give a node up and take its work, while it goes on serving and writing.</summary>
    NodeExpelled,
    SymbolMoved,
    ClockStepped,
    ConnectionDropped,

    /// <summary>The FIX client numbers a message and does not send it, as may happen to a resend too.</summary>
    FixMessageSkipped,

    /// <summary>It sends an order beyond a gap, and then fills the gap over it.</summary>
    FixOrderWithdrawn,

    /// <summary>It logs on with a reset, and a wrong time or number.</summary>
    FixLogonRefused,

    /// <summary>The FIX client's exchange is out for a while. One batch then restores it and sells into its bids.</summary>
    ExchangeOut,

    /// <summary>A venue gets a new latency on orders and reports, with or without jitter.</summary>
    LatencyChanged,

    /// <summary>A venue is held for a while, and then released.</summary>
    VenueHeld,

    /// <summary>A venue is down, silent, rejecting or has a stale feed, in every symbol. Each node hears of it at its own time.</summary>
    VenueInTrouble,
}

/// <summary>A deliberate break of one of the design's guards. The simulator must catch each.</summary>
internal enum Sabotage
{
    None,

    /// <summary>A writer is told that its row is stored before it is.</summary>
    AnswerBeforeWrite,

    /// <summary>The journal has no unique key, so a stale writer's row goes in beside its successor's.</summary>
    SkipFence,

    /// <summary>A copy that is sent again has a request id of its own.</summary>
    ForgetRetry,
}
