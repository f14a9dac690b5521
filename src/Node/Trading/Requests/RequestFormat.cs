using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Requests;

/// <summary>
/// Requests as bytes, for the wire. Stored fingerprints are hashes of these, so a layout is as permanent as a stored one.
/// </summary>
internal static class RequestFormat
{
    public static TaggedFormat<Request> Requests { get; } = new TaggedFormat<Request>()
        .Add<PlaceRequest>(1, (w, q) => Put(w, q), Place)
        .Add<CancelRequest>(2, (w, q) => w.Put(q.Id), r => new(r.Text()))
        .Add<ReplaceRequest>(3, (w, q) => Put(w, q), Replace)
        .Add<QuoteRequest>(
            4,
            (w, q) => w.Put(q.Venue).Put(q.Prices).PutOptional(q.BidSize?.Shares).PutOptional(q.OfferSize?.Shares),
            r => new(r.Venue(), r.BidOffer(), r.Shares(), r.Shares()))
        .Add<HaltRequest>(5, (w, q) => w.Put(q.Halted), r => new(r.Bool()))
        .Add<CloseRequest>(6, (_, _) => { }, _ => new())
        .Add<OutageRequest>(7, (w, q) => w.PutBook(q.Venue).Put(q.Outage), r => new(r.Book(), r.Bool()))
        .Add<HoldRequest>(8, (w, q) => w.Put(q.Held), r => new(r.Bool()))
        .Add<ListingRequest>(
            9, (w, q) => w.PutOptional(q.Tick?.Units).PutOptional(q.RoundLot?.Shares), r => new(r.Bool() ? r.Price() : null, r.Shares()))
        .Add<ProfileRequest>(
            10,
            (w, q) => w.PutBook(q.Venue).PutOptional(q.RemoveFee?.Units).PutOptional(q.AddRebate?.Units).PutOptional(q.TopFee?.Units)
                .PutOptional(q.TopRebate?.Units).PutOptional(q.SubDollarRemoveFeePpm).PutOptional(q.SubDollarAddRebate?.Units)
                .PutSwitch(q.SubDollarPostOnly).PutSwitch(q.Rpi),
            r => new(r.Book(), r.Rate(), r.Rate(), r.Rate(), r.Rate(), r.Number(), r.Rate(), r.Switch(), r.Switch()))
        .Add<ConductRequest>(
            11,
            (w, q) => w.Put(q.Venue).PutOptional(q.DelayMs).PutOptional(q.RejectNext).PutOptional(q.FillAtMost?.Shares),
            r => new(r.Venue(), r.Number(), r.Number(), r.Shares()))
        .AddDetails<PlaceRequest>(
            12, since: 2, q => q.Labels is not null, (w, q) => Put(w, q).Put(q.Labels), r => Place(r) with { Labels = r.Labels() })

        // The cause is a detail: without it the cancel waits out an outage, and its session sends it again.
        .AddDetails<CancelRequest>(
            13, since: 2, q => q.Labels is not null || q.Cause != CancelCause.Requested,
            (w, q) => w.Put(q.Id).Put(q.Labels).Member(q.Cause),
            r => new(r.Text()) { Labels = r.Labels(), Cause = r.Member<CancelCause>() })
        .AddDetails<ReplaceRequest>(
            14, since: 2, q => q.Labels is not null, (w, q) => Put(w, q).Put(q.Labels), r => Replace(r) with { Labels = r.Labels() })
        .AddFeature<ReplaceRequest>(
            15, since: 2, "show", q => q.Show != 0, (w, q) => w.Put(q.Show), (r, q) => q with { Show = r.Quantity() })
        .Add<LatencyRequest>(
            16,
            (w, q) => w.Put(q.Venue).PutOptional(q.OrdersMs).PutOptional(q.ReportsMs).PutOptional(q.FeedMs).PutOptional(q.JitterMs),
            r => new(r.Venue(), r.Number(), r.Number(), r.Number(), r.Number()), since: 2)
        .Add<DarkRequest>(17, (w, q) => w.Put(q.Venue).Put(q.Shares), r => new(r.Venue(), r.DarkShares()), since: 2)
        .AddDetail<PlaceRequest>(18, since: 2, q => q.TriesDark, (_, _) => { }, (_, q) => q with { TriesDark = true })
        .Add<VenueHoldRequest>(
            19, (w, q) => w.Put(q.Venue).Put(q.Held).Member(q.Reason), r => new(r.Venue(), r.Bool(), r.Member<HoldReason>()), since: 2);

    private static ByteWriter Put(ByteWriter w, PlaceRequest q) => w.Put(q.Id).Put(q.Terms).PutOptional(q.User);

    private static PlaceRequest Place(ByteReader r) => new(r.Text(), r.Terms(), r.OptionalText());

    private static ByteWriter Put(ByteWriter w, ReplaceRequest q) => w.Put(q.Id).PutOptional(q.Quantity?.Shares).Put(q.Limit);

    private static ReplaceRequest Replace(ByteReader r) => new(r.Text(), r.Shares(), r.Price());

    private static ByteWriter Put(this ByteWriter w, OrderLabels? labels) =>
        labels is not null && w.TryUse(OrderLabels.Since) ? labels.Write(w.Put(true)) : w.Put(false);

    private static OrderLabels? Labels(this ByteReader r) => r.Bool() ? OrderLabels.Read(r) : null;

    private static ByteWriter PutSwitch(this ByteWriter w, bool? value) => value is { } on ? w.Put(true).Put(on) : w.Put(false);

    private static bool? Switch(this ByteReader r) => r.Bool() ? r.Bool() : null;

    private static int? Number(this ByteReader r) => r.Bool() ? r.Int() : null;

    private static Quantity? Shares(this ByteReader r) => r.Bool() ? r.Quantity() : null;

    private static Money? Rate(this ByteReader r) => r.Bool() ? r.Money() : null;
}
