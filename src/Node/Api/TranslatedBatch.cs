using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Api;

/// <summary>
/// A batch on its way to the desk and back. Commands that cannot be translated are rejected here, and keep their places in the answer.
/// </summary>
internal sealed class TranslatedBatch
{
    private readonly CommandBatch batch;
    private readonly RefusalException?[] refusals;

    /// <param name="refusalOf">Says why a request cannot be carried out yet, if it cannot.</param>
    /// <param name="firm">The caller's MPID, if it has been given one.</param>
    public TranslatedBatch(
        CommandBatch batch, Caller caller, string? requestId = null, Func<Request, string?>? refusalOf = null, Mpid? firm = null)
    {
        this.batch = batch;
        refusals = new RefusalException?[batch.Commands.Count];
        var requests = new List<Request>(refusals.Length);
        for (var index = 0; index < refusals.Length; index++)
        {
            try
            {
                var request = ToRequest(batch.Commands[index]);
                if (request is PlaceRequest { Terms.Attribution: Attribution.Firm } attributed)
                    request = attributed with { Labels = new OrderLabels(Firm: firm ?? Mpid.OfAccount(caller.Account)) };
                if (refusalOf?.Invoke(request) is { } sentence)
                    throw new RefusalException(RejectReason.Unsupported, sentence);
                requests.Add(caller.IsOperator || request is OrderRequest ? request : throw new RefusalException(
                    RejectReason.NotEntitled, "Only an operator may send this command: a trader has order, cancel and replace."));
            }
            catch (RefusalException refusal)
            {
                refusals[index] = refusal;
            }
        }

        Submission = new Submission(caller, requests)
        {
            RequestId = requestId,
            NewOrdersOnly = batch.NewOrdersOnly,
            WaitForDelays = batch.WaitForDelays,
            WithOrders = batch.Orders,
        };
    }

    public Submission Submission { get; }

    public bool WantsEvents => batch.Events || batch.Explain;

    /// <param name="entries">If events are wanted: consecutive entries that cover every outcome.</param>
    public BatchResult Answer(Symbol symbol, IReadOnlyList<Outcome> outcomes, IReadOnlyList<JournalEntry> entries)
    {
        var name = symbol.ToString();
        var results = new CommandResult[refusals.Length];
        for (int index = 0, next = 0; index < results.Length; index++)
        {
            results[index] = refusals[index] is { } refusal
                ? new() { Accepted = false, Reason = refusal.Reason, Detail = refusal.Message, Events = WantsEvents ? [] : null }
                : ResultOf(name, outcomes[next++], entries);
        }

        return new BatchResult(results);
    }

    private static Request ToRequest(ApiCommand? command) => command switch
    {
        OrderCommand order => OrderTranslation.ToRequest(order),
        CancelCommand c => new CancelRequest(Fields.OrderId(c.Id)),
        ReplaceCommand { Quantity: null, Price: null, Show: null } =>
            throw RefusalException.Invalid("A replace needs a new quantity, price or show."),
        ReplaceCommand c =>
            new ReplaceRequest(Fields.OrderId(c.Id), Fields.Shares("quantity", c.Quantity, least: 0), Fields.Price("price", c.Price))
            {
                Show = Fields.Shares("show", c.Show) ?? 0,
            },
        QuoteCommand c => new QuoteRequest(
            Fields.Venue(c.Venue),
            new BidOffer(Fields.Price("bid", c.Bid), Fields.Price("offer", c.Offer)),
            Fields.Shares("bidSize", c.BidSize, least: 0),
            Fields.Shares("offerSize", c.OfferSize, least: 0)),
        DarkCommand c => new DarkRequest(
            Fields.Venue(c.Venue),
            new DarkShares(Fields.Shares("buy", c.Buy, least: 0) ?? 0, Fields.Shares("sell", c.Sell, least: 0) ?? 0)),
        HaltCommand => new HaltRequest(true),
        ResumeCommand => new HaltRequest(false),
        CloseCommand => new CloseRequest(),
        OutageCommand c => new OutageRequest(Fields.Venue(c.Venue), true),
        RestoreCommand c => new OutageRequest(Fields.Venue(c.Venue), false),
        HoldCommand { Venue: { } venue } => new VenueHoldRequest(Fields.Venue(venue), true),
        ReleaseCommand { Venue: { } venue } => new VenueHoldRequest(Fields.Venue(venue), false),
        HoldCommand => new HoldRequest(true),
        ReleaseCommand => new HoldRequest(false),
        SymbolCommand c => new ListingRequest(c.Tick is null ? null : Fields.Price("tick", c.Tick), Fields.Shares("lot", c.Lot)),
        VenueCommand c => new ProfileRequest(
            Fields.Venue(c.Venue),
            Fields.Rate("removeFee", c.RemoveFee),
            Fields.Rate("addRebate", c.AddRebate),
            Fields.Rate("topFee", c.TopFee),
            Fields.Rate("topRebate", c.TopRebate),
            Fields.PercentAsPpm("subdollarRemoveFeePercent", c.SubdollarRemoveFeePercent),
            Fields.Rate("subdollarAddRebate", c.SubdollarAddRebate),
            c.SubdollarPostOnly,
            c.Rpi),
        RoutingCommand c => new ConductRequest(
            Fields.Venue(c.Venue),
            Fields.Number("delayMs", c.DelayMs, 0, VenueConduct.LongestDelayMs),
            Fields.Number("rejectNext", c.RejectNext, 0, int.MaxValue),
            Fields.Shares("fillAtMost", c.FillAtMost, least: 0)),
        LatencyCommand c => new LatencyRequest(
            Fields.Venue(c.Venue),
            Fields.Number("ordersMs", c.OrdersMs, 0, Latency.LongestMs),
            Fields.Number("reportsMs", c.ReportsMs, 0, Latency.LongestMs),
            Fields.Number("feedMs", c.FeedMs, 0, Latency.LongestMs),
            Fields.Number("jitterMs", c.JitterMs, 0, Latency.LongestMs)),
        _ => throw RefusalException.Invalid("A command must be an object with a \"command\" field, such as \"order\"."),
    };

    private CommandResult ResultOf(string symbol, Outcome outcome, IReadOnlyList<JournalEntry> entries) => new()
    {
        Accepted = outcome.Fault == Fault.None,
        Reason = outcome.Fault == Fault.None ? null : outcome.Fault.Reason(),
        Detail = outcome.Fault == Fault.None ? null : outcome.Fault.Advice(),
        Repeated = outcome.Repeated ? true : null,
        InFlight = outcome.IsInFlight ? true : null,
        Order = outcome.Order?.ToView(symbol),
        Events = WantsEvents ? EventsOf(symbol, outcome, entries) : null,
    };

    private List<EventView> EventsOf(string symbol, Outcome outcome, IReadOnlyList<JournalEntry> entries)
    {
        List<EventView> events = [];
        for (var number = outcome.FirstEvent; number != 0 && number <= outcome.LastEvent; number++)
        {
            if (entries[(int)(number - entries[0].Number)].ShownTo(Submission.Caller, symbol, batch.Explain) is { } shown)
                events.Add(shown);
        }

        return events;
    }
}
