using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Trading.Journal;

/// <summary>What an order is called outside the market. Nothing here changes how it trades.</summary>
/// <param name="ClOrdId">Of an order that came over FIX: its latest, or that of a request that is rejected.</param>
/// <param name="FirstClOrdId">The one that it came with, if that is another.</param>
/// <param name="Firm">What the feeds show of an order that is attributed to its firm.</param>
internal sealed record OrderLabels(string? ClOrdId = null, string? FirstClOrdId = null, Mpid Firm = default)
{
    /// <summary>The format that adds labels.</summary>
    public const int Since = 2;

    // Which parts follow. A new label takes the next bit.
    [Flags]
    private enum Parts
    {
        None = 0,
        ClOrdId = 1 << 0,
        FirstClOrdId = 1 << 1,
        Firm = 1 << 2,
    }

    /// <summary>The labels of an order as a replace or a cancel names it.</summary>
    public static OrderLabels? Renamed(OrderLabels? order, OrderLabels? request) => request?.ClOrdId is not { } id ? order
        : order is null ? request
        : order with { ClOrdId = id, FirstClOrdId = order.FirstClOrdId ?? order.ClOrdId };

    public static OrderLabels Read(ByteReader r) => (Parts)r.Int() is var parts && parts is >= 0 and < (Parts)((int)Parts.Firm << 1)
        ? new(
            parts.HasFlag(Parts.ClOrdId) ? r.Text() : null, parts.HasFlag(Parts.FirstClOrdId) ? r.Text() : null,
            parts.HasFlag(Parts.Firm) ? new Mpid(r.Int()) : default)
        : throw new InvalidDataException("it holds an order's label of a kind that this release does not know");

    /// <summary>Reads what <see cref="WriteBeforeTerms"/> wrote, which may be nothing.</summary>
    public static OrderLabels? ReadBeforeTerms(ByteReader r) => r.Skip(TermsFormat.LabelsMark) ? Read(r) : null;

    /// <summary>For a record of format 1, which has no other room for them. They are left out for a reader of that format.</summary>
    public static ByteWriter WriteBeforeTerms(ByteWriter w, OrderLabels? labels) =>
        labels is not null && w.TryUse(Since) ? labels.Write(w.Put(TermsFormat.LabelsMark)) : w;

    public bool HasClOrdId(string id) => ClOrdId == id || FirstClOrdId == id;

    /// <summary>The FIX session of the order that has these labels. Its name starts the order's id, as in CLIENT1-EDGX-17.</summary>
    public string? SessionOf(OrderName order) =>
        ClOrdId is not null && order.Id.LastIndexOf('-') is > 0 and var dash ? order.Id[..dash] : null;

    public ByteWriter Write(ByteWriter w)
    {
        w.Put((long)((ClOrdId is null ? 0 : Parts.ClOrdId) | (FirstClOrdId is null ? 0 : Parts.FirstClOrdId)
            | (Firm.Exists ? Parts.Firm : 0)));
        if (ClOrdId is not null)
            w.Put(ClOrdId);
        if (FirstClOrdId is not null)
            w.Put(FirstClOrdId);
        return Firm.Exists ? w.Put(Firm.Packed) : w;
    }
}
