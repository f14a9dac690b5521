using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Gateways.Fix;

/// <summary>A session's facts as bytes. A tag is for ever: a new layout takes a new one.</summary>
internal static class FactFormat
{
    public static TaggedFormat<IFact> Facts { get; } = new TaggedFormat<IFact>()
        .Add<Counters>(1, (w, f) => w.Put(f.NextInbound).Put(f.NextOutbound).Put(f.LastId), r => new(r.Long(), r.Long(), r.Long()))
        .Add<NumbersRestarted>(2, (w, f) => w.Put(f.Restarts), r => new(r.Long()))
        .Add<Sent>(3, (w, f) => w.Put(f.Restarts).Put(f.Number).Put(f.Text), r => new(r.Long(), r.Long(), r.Text()))
        .Add<Bookmark>(4, (w, f) => w.Put(f.Number).Put(f.Row), r => new(r.Long(), r.Long()))
        .Add<LoggedOn>(5, (w, f) => w.Put(f.Port), r => new(r.Port()))
        .Add<LoggedOff>(6, (_, _) => { }, _ => new())
        .Add<Pending>(7, (w, f) => Put(w, f), Pending)
        .Add<Sealed>(8, (w, f) => w.Put(f.Symbol).Put(f.Batch).Put(f.Count), r => new(r.Symbol(), r.Long(), r.Int()))
        .Add<Answered>(9, (w, f) => w.Put(f.Symbol), r => new(r.Symbol()))
        .Add<Followed>(10, (w, f) => w.Put(f.Symbol).PutOptional(f.Through), r => new(r.Symbol(), r.OptionalLong()))
        .Add<ClOrdIdClosed>(11, (w, f) => w.Put(f.ClOrdId).Put(f.Order).Put(f.Status), r => new(r.Text(), r.Long(), r.Text()))
        .Add<MassCancel>(
            12,
            (w, f) => w.Put(f.Number).Put(f.ClOrdId).PutOptional(f.Id).Put(f.ReportsEach).Put(f.Acknowledges)
                .Put(f.Left).Put(f.Cancelled).Put(f.Refused),
            r => new(r.Long(), r.Text(), r.OptionalText(), r.Bool(), r.Bool(), r.Int(), r.Int(), r.Int()))
        .Add<FixOrder>(13, Put, Order)
        .AddDetails<NumbersRestarted>(
            14, since: 2, f => f.DayEnds != 0, (w, f) => w.Put(f.Restarts).Put(f.DayEnds), r => new(r.Long()) { DayEnds = r.Long() })
        .AddDetails<Sent>(
            15, since: 2, f => f.Refuses is not null, (w, f) => w.Put(f.Restarts).Put(f.Number).Put(f.Text).Put(f.Refuses!),
            r => new(r.Long(), r.Long(), r.Text()) { Refuses = r.Text() })
        .AddDetails<LoggedOn>(
            16, since: 2, f => f.DayEnds != 0 || f.Port.HasDetails(), (w, f) => w.PutWithDetails(f.Port).Put(f.DayEnds),
            r => new(r.PortWithDetails()) { DayEnds = r.Long() })
        .AddDetails<Pending>(
            17, since: 2, f => f.Changes.Length > 0, (w, f) => Put(Put(w, f), f.Changes), r => Pending(r) with { Changes = Fields(r) })
        .AddDetails<ClOrdIdClosed>(
            18, since: 2, f => f.Totals is not null, (w, f) => Put(w.Put(f.ClOrdId).Put(f.Order).Put(f.Status), f.Totals!),
            r => new(r.Text(), r.Long(), r.Text()) { Totals = Totals(r) })
        .Add<SetOut>(19, (w, f) => w.Put(f.Symbol).Put(f.Sent), r => new(r.Symbol(), r.Long()), since: 2)
        .Add<Landed>(20, (w, f) => w.Put(f.Symbol).Put(f.Sent), r => new(r.Symbol(), r.Long()), since: 2)
        .Add<ReportDelayed>(21, (w, f) => Put(w.Put(f.Due.Microseconds), f.Fields), r => new(new Timestamp(r.Long()), Fields(r)), since: 2)
        .Add<DelayOver>(22, (_, _) => { }, _ => new(), since: 2);

    /// <summary>Whether it has a setting that format 1 lacks.</summary>
    public static bool HasDetails(this FixPort port) =>
        port.StandardTagsOnly || port.IgnoreUnknownTags || port.NoRetailMark || port.ResetSecond is not null;

    public static ByteWriter PutWithDetails(this ByteWriter w, FixPort port) =>
        w.Put(port).Put(port.StandardTagsOnly).Put(port.IgnoreUnknownTags).Put(port.NoRetailMark).PutOptional(port.ResetSecond);

    public static FixPort PortWithDetails(this ByteReader r) => r.Port() with
    {
        StandardTagsOnly = r.Bool(),
        IgnoreUnknownTags = r.Bool(),
        NoRetailMark = r.Bool(),
        ResetSecond = r.Bool() ? r.Int() : null,
    };

    public static ByteWriter Put(this ByteWriter w, FixPort port) => w
        .Put(port.Account).Put(port.CancelOnDisconnect).Put(port.NodeLossGraceSeconds).Put(port.IsRetail).Member(port.Attribution)
        .Member(port.DefaultSlide).Put(port.MinEach).Put(port.PegRestatements).Put(port.RateLimit);

    public static FixPort Port(this ByteReader r) => new()
    {
        Account = r.Text(),
        CancelOnDisconnect = r.Bool(),
        NodeLossGraceSeconds = r.Int(),
        IsRetail = r.Bool(),
        Attribution = r.Member<Attribution>(),
        DefaultSlide = r.Member<DefaultSlide>(),
        MinEach = r.Bool(),
        PegRestatements = r.Bool(),
        RateLimit = r.Int(),
    };

    private static ByteWriter Put(ByteWriter w, Pending f)
    {
        RequestFormat.Requests.Write(w.Put(f.Symbol).Put(f.Order), f.Request);
        return w.PutOptional(f.ClOrdId).PutOptional(f.OrigClOrdId).Put(f.CancelsIfRejected);
    }

    private static Pending Pending(ByteReader r) => new(
        r.Symbol(), r.Long(), RequestFormat.Requests.Read(r) as OrderRequest ?? throw new InvalidDataException("it holds a stray request"),
        r.OptionalText(), r.OptionalText())
    {
        CancelsIfRejected = r.Bool(),
    };

    private static ByteWriter Put(ByteWriter w, Field[] fields) =>
        w.PutList(fields, static (w, field) => w.Put(field.Tag).Put(field.Value));

    private static Field[] Fields(ByteReader r) => r.List(static r => new Field(r.Int(), r.Text()));

    private static void Put(ByteWriter w, OrderTotals t) =>
        w.Put(t.Symbol).Put(t.Side).Put(t.Total).Put(t.Limit).Put(t.Filled).Put(t.Notional);

    private static OrderTotals Totals(ByteReader r) => new(r.Symbol(), r.Text(), r.Quantity(), r.Price(), r.Quantity(), r.Long());

    private static void Put(ByteWriter w, FixOrder o) =>
        Put(w.Put(o.Number).Put(o.Symbol).Put(o.ClOrdId).Put(o.Side).Put(o.Total).Put(o.Limit).Member(o.Peg).Put(o.IsHidden), o.Tags)
        .Put(o.IsAccepted).Put(o.Filled).Put(o.Notional).Put(o.Ranked).Put(o.Displayed)
        .PutOptional(o.CancelId).Member(o.CancelOrigin).Put(o.MassCancel);

    private static FixOrder Order(ByteReader r) => new(
        r.Long(), r.Symbol(), r.Text(), r.Text(), r.Quantity(), r.Price(), r.Member<Peg>(), r.Bool(), Fields(r))
    {
        IsAccepted = r.Bool(),
        Filled = r.Quantity(),
        Notional = r.Long(),
        Ranked = r.Price(),
        Displayed = r.Price(),
        CancelId = r.OptionalText(),
        CancelOrigin = r.Member<CancelOrigin>(),
        MassCancel = r.Long(),
    };
}

/// <summary>One write to a session's journal, or a snapshot: the format's version, the row's number, the facts, and a CRC-32C.</summary>
/// <param name="Number">Counts from 1. A snapshot has the number of the last row that it covers.</param>
internal sealed record SessionRow(long Number, IReadOnlyList<IFact> Facts)
{
    /// <param name="limit">Details that need a later format are left out.</param>
    public byte[] ToBytes(int limit = FormatVersion.First) => new ByteWriter(64 + (Facts.Count * 64)) { Limit = limit }
        .PutVersion().Put(Number).PutList(Facts, FactFormat.Facts.Write).ToChecksummedArray();

    /// <exception cref="InvalidDataException">It is damaged, or a later release wrote it.</exception>
    public static SessionRow FromBytes(byte[] bytes)
    {
        var r = ByteReader.Verified(bytes).Version();
        return new SessionRow(r.Long(), r.List(FactFormat.Facts.Read));
    }
}
