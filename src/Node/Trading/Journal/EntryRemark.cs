using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Trading.Journal;

/// <summary>A <see cref="Remark"/> as the journal keeps it, with its order's name in place of the engine's number.</summary>
/// <param name="Order">The id of the resting order that it is about. Only an operator is shown a remark that has one.</param>
internal sealed record EntryRemark(
    RemarkKind Kind, Side Side, string? Order, PriorityClass Class, Venue Venue, Price Price, Price Reference)
{
    /// <summary>The format that first stores them.</summary>
    public const int Since = 2;

    /// <summary>The same entry's second remark. It has no more than two.</summary>
    public EntryRemark? Second { get; init; }

    public static EntryRemark Of(in Remark remark, string? order) =>
        new(remark.Kind, remark.Side, order, remark.Class, remark.Venue, remark.Price, remark.Reference);

    public static EntryRemark Read(ByteReader r) => ReadOne(r) with { Second = r.Bool() ? ReadOne(r) : null };

    public void Write(ByteWriter w)
    {
        WriteOne(w).Put(Second is not null);
        Second?.WriteOne(w);
    }

    private static EntryRemark ReadOne(ByteReader r) =>
        new(r.Member<RemarkKind>(), r.Side(), r.OptionalText(), r.Member<PriorityClass>(), r.Venue(), r.Price(), r.Price());

    private ByteWriter WriteOne(ByteWriter w) =>
        w.Member(Kind).Put(Side).PutOptional(Order).Member(Class).Put(Venue).Put(Price).Put(Reference);
}
