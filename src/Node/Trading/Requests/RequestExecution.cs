namespace Halftick.Node.Trading.Requests;

/// <summary>Turns a request into the engine's command, filling in what it left out from the market as it stands.</summary>
internal static class RequestExecution
{
    /// <param name="known">The engine's id for the order named, or none. A new order that has one is a duplicate.</param>
    public static EventBuffer ExecuteOn(this Request request, Market market, Caller caller, OrderId known, Timestamp now) => request switch
    {
        PlaceRequest r => market.Execute(
            new NewOrder(known.Exists ? known : market.NextOrderId, TermsOf(r, caller, market), caller.IsRetailMember), now),
        CancelRequest r => market.Execute(new CancelOrder(known) { Cause = r.Cause }, now),
        ReplaceRequest r => market.Execute(
            new ReplaceOrder(known, r.Quantity ?? market.Find(known)?.Terms.Quantity ?? 0, r.Limit) { Show = r.Show }, now),
        QuoteRequest r => market.Execute(new SetQuote(r.Venue, QuoteOf(r, market.Listing.RoundLot)), now),
        DarkRequest r => market.Execute(new SetDark(r.Venue, r.Shares), now),
        HaltRequest r => market.Execute(new SetHalted(r.Halted), now),
        CloseRequest => market.Execute(default(CloseMarket), now),
        OutageRequest r => market.Execute(new SetOutage(r.Venue.Exchange ?? default, r.Outage) { Outside = r.Venue.Outside }, now),
        HoldRequest r => market.Execute(new SetHold(r.Held), now),
        ListingRequest r =>
            market.Execute(new SetListing(new Listing(r.Tick ?? market.Listing.Tick, r.RoundLot ?? market.Listing.RoundLot)), now),
        ProfileRequest r => market.Execute(
            new SetProfile(r.Venue.Exchange ?? default, ProfileOf(r, market.BookAt(r.Venue).Profile)) { Outside = r.Venue.Outside }, now),
        ConductRequest r => market.Execute(new SetConduct(r.Venue, ConductOf(r, market.ConductOf(r.Venue))), now),
        _ => throw new ArgumentOutOfRangeException(nameof(request)),
    };

    private static OrderTerms TermsOf(PlaceRequest request, Caller caller, Market market)
    {
        var terms = request.TriesDark && market.HasDarkShares ? request.Terms with { Route = RouteStrategy.Rout } : request.Terms;
        return terms.SelfTrade == SelfTradePrevention.None ? terms : terms with { User = Fingerprint.OfUser(caller.Account, request.User) };
    }

    private static Quote QuoteOf(QuoteRequest request, Quantity lot) =>
        new(new QuoteSide(request.Prices.Bid, request.BidSize ?? lot), new QuoteSide(request.Prices.Offer, request.OfferSize ?? lot));

    private static ExchangeProfile ProfileOf(ProfileRequest request, ExchangeProfile now) => new(
        request.RemoveFee ?? now.RemoveFee,
        request.AddRebate ?? now.AddRebate,
        request.TopFee ?? now.TopFee,
        request.TopRebate ?? now.TopRebate,
        request.SubDollarRemoveFeePpm ?? now.SubDollarRemoveFeePpm,
        request.SubDollarAddRebate ?? now.SubDollarAddRebate,
        request.SubDollarPostOnly ?? now.SubDollarPostOnly,
        request.Rpi ?? now.Rpi);

    private static VenueConduct ConductOf(ConductRequest request, VenueConduct now) =>
        new(request.DelayMs ?? now.DelayMs, request.RejectNext ?? now.RejectNext, request.FillAtMost ?? now.FillAtMost);
}
