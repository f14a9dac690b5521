using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Gateways.Fix;

/// <summary>What a displayed order does rather than lock or cross, when it does not say.</summary>
internal enum DefaultSlide : byte
{
    Display,
    LockOnly,
    Multiple,
    Adjust,
    MultipleAdjust,
    Off,
}

/// <summary>A port's settings. A session keeps those of its latest logon, so any node can act on them.</summary>
internal sealed record FixPort
{
    public string Account { get; init; } = Caller.Default.Account;

    public bool CancelOnDisconnect { get; init; } = true;

    /// <summary>How long cancel on disconnect waits for a new logon, when it was a node that went and not the client.</summary>
    public int NodeLossGraceSeconds { get; init; } = 30;

    /// <summary>An order is retail unless it says otherwise.</summary>
    public bool IsRetail { get; init; }

    public Attribution Attribution { get; init; }

    public DefaultSlide DefaultSlide { get; init; }

    /// <summary>MinQty applies to each fill, not to their sum.</summary>
    public bool MinEach { get; init; }

    public bool PegRestatements { get; init; }

    /// <summary>Orders and replaces a second; zero for no limit.</summary>
    public int RateLimit { get; init; } = 5_000;

    /// <summary>Reports have only what FIX 4.2 defines for them.</summary>
    public bool StandardTagsOnly { get; init; }

    public bool IgnoreUnknownTags { get; init; }

    /// <summary>A retail order is not marked as retail when it is routed.</summary>
    public bool NoRetailMark { get; init; }

    /// <summary>The second of the day, in UTC, at which the sequence numbers start again.</summary>
    public int? ResetSecond { get; init; }
}
