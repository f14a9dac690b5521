using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Trading.Requests;

/// <summary>
/// Requests as bytes, for the wire. Stored fingerprints are hashes of these, so a layout is as permanent as a stored one.
/// </summary>
internal static class RequestFormat
{
    public static TaggedFormat<Request> Requests { get; } = new TaggedFormat<Request>()
        .Add<PlaceRequest>(1, (w, q) => w.Put(q.Id).Put(q.Terms).PutOptional(q.User), r => new(r.Text(), r.Terms(), r.OptionalText()))
        .Add<CancelRequest>(2, (w, q) => w.Put(q.Id), r => new(r.Text()))
        .Add<ReplaceRequest>(
            3, (w, q) => w.Put(q.Id).PutOptional(q.Quantity?.Shares).Put(q.Limit), r => new(r.Text(), r.Shares(), r.Price()))
        .Add<QuoteRequest>(
            4,
            (w, q) => w.Put(q.Venue).Put(q.Prices).PutOptional(q.BidSize?.Shares).PutOptional(q.OfferSize?.Shares),
            r => new(r.Venue(), r.BidOffer(), r.Shares(), r.Shares()))
        .Add<HaltRequest>(5, (w, q) => w.Put(q.Halted), r => new(r.Bool()))
        .Add<CloseRequest>(6, (_, _) => { }, _ => new())
        .Add<OutageRequest>(7, (w, q) => w.Put(q.Exchange).Put(q.Outage), r => new(r.Exchange(), r.Bool()))
        .Add<HoldRequest>(8, (w, q) => w.Put(q.Held), r => new(r.Bool()))
        .Add<ListingRequest>(
            9, (w, q) => w.PutOptional(q.Tick?.Units).PutOptional(q.RoundLot?.Shares), r => new(r.Bool() ? r.Price() : null, r.Shares()))
        .Add<ProfileRequest>(
            10,
            (w, q) => w.Put(q.Exchange).PutOptional(q.RemoveFee?.Units).PutOptional(q.AddRebate?.Units).PutOptional(q.TopFee?.Units)
                .PutOptional(q.TopRebate?.Units).PutOptional(q.SubDollarRemoveFeePpm).PutOptional(q.SubDollarAddRebate?.Units)
                .PutSwitch(q.SubDollarPostOnly).PutSwitch(q.Rpi),
            r => new(r.Exchange(), r.Rate(), r.Rate(), r.Rate(), r.Rate(), r.Number(), r.Rate(), r.Switch(), r.Switch()))
        .Add<ConductRequest>(
            11,
            (w, q) => w.Put(q.Venue).PutOptional(q.DelayMs).PutOptional(q.RejectNext).PutOptional(q.FillAtMost?.Shares),
            r => new(r.Venue(), r.Number(), r.Number(), r.Shares()));

    private static ByteWriter PutSwitch(this ByteWriter w, bool? value) => value is { } on ? w.Put(true).Put(on) : w.Put(false);

    private static bool? Switch(this ByteReader r) => r.Bool() ? r.Bool() : null;

    private static int? Number(this ByteReader r) => r.Bool() ? r.Int() : null;

    private static Quantity? Shares(this ByteReader r) => r.Bool() ? r.Quantity() : null;

    private static Money? Rate(this ByteReader r) => r.Bool() ? r.Money() : null;
}
