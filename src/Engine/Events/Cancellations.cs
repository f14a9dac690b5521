namespace Halftick.Engine;

/// <summary>The reason that the owner of a cancelled order is given.</summary>
public enum CancelReason : byte
{
    User,
    Ioc,
    Fok,
    NoNbbo,
    LockCross,
    WouldRemove,
    MinQuantity,
    SelfTrade,
    Expired,
    Halted,
    Unavailable,
    Disconnect,
}

/// <summary>The exact rule that cancelled an order, described for a buy.</summary>
public enum CancelCause : byte
{
    Requested,

    /// <summary>8.2: a replace gave a total at or below the shares filled.</summary>
    ReplacedToNothing,

    /// <summary>2.4, 10.7: it may not rest, because it is an IOC or market order, or the router answered Cancel.</summary>
    Ioc,
    Fok,

    /// <summary>2.2: a market order found no NBO.</summary>
    NoNbbo,

    /// <summary>5.1: a displayed order would lock or cross the away offer (the reference), and may not slide.</summary>
    WouldLockAway,

    /// <summary>5.2: a displayed order would lock this book's displayed offer (the reference), which it could not take.</summary>
    WouldLockOwn,

    /// <summary>5.2: the same, for a Post Only order.</summary>
    PostOnlyWouldLockOwn,

    /// <summary>5.1, 5.2: there is no price one tick below the offer (the reference) to display.</summary>
    NoPriceToDisplay,

    /// <summary>5.3, 7.2: a hidden order would cross the away offer (the reference), and may not slide.</summary>
    HiddenWouldCross,

    /// <summary>5.4: Post Only kept a hidden order from taking at the reference price, and it may not slide.</summary>
    HiddenPostOnly,

    /// <summary>5.4: its minimum kept a hidden order from taking at the reference price, and it may not slide.</summary>
    HiddenMinimum,

    /// <summary>4.5: it would have traded with its own user at the reference price.</summary>
    SelfTrade,

    /// <summary>8.3, 10.6: the market closed.</summary>
    Expired,

    /// <summary>10.6: it came back from the router in a halt.</summary>
    Halted,

    /// <summary>10.6: the venue where it would go on or rest is in an outage, or rejects it.</summary>
    Unavailable,

    /// <summary>8.5: its owner's connection ended, on a port that cancels on disconnect.</summary>
    Disconnected,

    /// <summary>8.5: a replace was rejected, and had asked for this in that case.</summary>
    ReplaceRejected,

    /// <summary>12.3: at an outside venue it would lock or cross the away offer (the reference).</summary>
    OutsideWouldLockAway,

    /// <summary>12.3: at an outside venue it would lock or cross shares there that it could not take.</summary>
    OutsideWouldLockOwn,

    /// <summary>12.6: it is an IOC, and its outside venue filled less of it than it could have.</summary>
    IocShortFilled,
}

public static class CancelCauses
{
    public static CancelReason Reason(this CancelCause cause) => cause switch
    {
        CancelCause.Requested or CancelCause.ReplacedToNothing or CancelCause.ReplaceRejected => CancelReason.User,
        CancelCause.Ioc or CancelCause.IocShortFilled => CancelReason.Ioc,
        CancelCause.Fok => CancelReason.Fok,
        CancelCause.NoNbbo => CancelReason.NoNbbo,
        CancelCause.WouldLockAway or CancelCause.WouldLockOwn or CancelCause.NoPriceToDisplay or CancelCause.HiddenWouldCross
            or CancelCause.OutsideWouldLockAway or CancelCause.OutsideWouldLockOwn => CancelReason.LockCross,
        CancelCause.PostOnlyWouldLockOwn or CancelCause.HiddenPostOnly => CancelReason.WouldRemove,
        CancelCause.HiddenMinimum => CancelReason.MinQuantity,
        CancelCause.SelfTrade => CancelReason.SelfTrade,
        CancelCause.Expired => CancelReason.Expired,
        CancelCause.Halted => CancelReason.Halted,
        CancelCause.Unavailable => CancelReason.Unavailable,
        CancelCause.Disconnected => CancelReason.Disconnect,
        _ => throw new ArgumentOutOfRangeException(nameof(cause)),
    };
}
