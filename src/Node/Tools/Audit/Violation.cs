using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Audit;

/// <summary>What the audit holds a journal to.</summary>
internal enum AuditCheck
{
    /// <summary>Every row can be read.</summary>
    Readable,

    /// <summary>Event numbers count from 1 without a gap.</summary>
    Numbering,

    /// <summary>Each order's shares add up, across venues and routes.</summary>
    Shares,

    /// <summary>No order trades, rests or is routed beyond its limit.</summary>
    Limit,

    /// <summary>No trade goes through a protected quote without an exception that applies.</summary>
    TradeThrough,

    /// <summary>No book displays a locked or crossed market, and what rests at an outside venue obeys rule 12.3.</summary>
    LockedMarket,

    /// <summary>Resting orders trade in the order, and at the prices, of sections 3 and 12.</summary>
    Queue,

    /// <summary>RPI orders trade only with retail orders, and inside the NBBO.</summary>
    Rpi,

    /// <summary>Nothing trades in a halt, or on a book in an outage, and no child trades at a venue that is rejecting.</summary>
    Halt,
}

/// <summary>The first event of a symbol that breaks a check.</summary>
/// <param name="Number">The event's number; for one that is missing or unreadable, the number that it should have.</param>
/// <param name="Detail">What is wrong, without control characters.</param>
internal sealed record Violation(Symbol Symbol, long Number, AuditCheck Check, string Detail)
{
    public override string ToString() => $"{Symbol} event {Number} fails the {Check.Word()} check: {Detail}.";
}

/// <summary>Carries a finding from the check that made it to <see cref="SymbolAudit"/>, and no further.</summary>
internal sealed class FindingException(AuditCheck check, string detail) : Exception(detail)
{
    public AuditCheck Check => check;
}
