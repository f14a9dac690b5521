using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Properties;

/// <summary>Gives a story's commands to a desk, as the requests that senders would make.</summary>
internal static class DeskDriver
{
    public static OrderName NameOf(OrderId id) => new(Caller.Default.Account, $"O{id}");

    /// <summary>Null for the router's decisions, for landings and for faults, which no sender asks for.</summary>
    public static Outcome? Execute(this Desk desk, ICommand command, Timestamp now, Receipt? receipt = null)
    {
        if (command is RouteDecision decision)
            desk.Route(decision, now);
        else if (command is LandChildren)
            desk.LandChildren(now);
        else if (command is SetRejecting rejecting)
            desk.Follow(rejecting, now);
        else
            return desk.Execute(Undelayed(RequestOf(command)), 0, receipt, now);
        return null;
    }

    public static List<JournalEntry> Journal(this Story story)
    {
        var desk = new Desk();
        foreach (var (command, now) in story.Commands(desk.Market))
            desk.Execute(command, now);
        return desk.TakeUnwritten();
    }

    /// <summary>No latency holds it up on its way in.</summary>
    public static Submission Undelayed(Request request) => new(Caller.Default, [request]) { NewOrdersOnly = true, IsImmediate = true };

    // The faults in force are not stored, so for a desk that was rebuilt they are read back from its market.
    private static void Follow(this Desk desk, SetRejecting change, Timestamp now)
    {
        desk.Faults.InForce = Venue.Exchanges.Select(book => (Venue)book).Union(desk.Market.OutsideVenues()).Union([change.Venue])
            .Where(venue => venue == change.Venue ? change.Rejecting : desk.Market.BookAt(venue).IsRejecting)
            .ToDictionary(venue => venue, _ => VenueFault.Rejecting);
        desk.FollowFaults(now);
    }

    private static Request RequestOf(ICommand command) => command switch
    {
        NewOrder(var id, var terms, _) =>
            new PlaceRequest(NameOf(id).Id, terms with { User = default }, terms.SelfTrade == default ? null : $"u{terms.User.Value}"),
        CancelOrder cancel => new CancelRequest(NameOf(cancel.Id).Id) { Cause = cancel.Cause },
        ReplaceOrder replace => new ReplaceRequest(NameOf(replace.Id).Id, replace.Quantity, replace.Limit) { Show = replace.Show },
        SetQuote(var venue, var quote) => new QuoteRequest(venue, quote.Prices, quote.Bid.Size, quote.Offer.Size),
        SetDark(var venue, var shares) => new DarkRequest(venue, shares),
        SetHalted halt => new HaltRequest(halt.Halted),
        SetHold hold => new HoldRequest(hold.Held),
        SetOutage outage => new OutageRequest(outage.Venue, outage.Outage),
        CloseMarket => new CloseRequest(),
        SetListing((var tick, var lot)) => new ListingRequest(tick, lot),
        SetConduct(var venue, var conduct) => new ConductRequest(venue, conduct.DelayMs, conduct.RejectNext, conduct.FillAtMost),
        SetProfile { Venue: var venue, Profile: var p } => new ProfileRequest(
            venue, p.RemoveFee, p.AddRebate, p.TopFee, p.TopRebate,
            p.SubDollarRemoveFeePpm, p.SubDollarAddRebate, p.SubDollarPostOnly, p.Rpi),
        _ => throw new ArgumentOutOfRangeException(nameof(command)),
    };
}
