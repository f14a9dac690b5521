using Halftick.Node.Api;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Halftick.Node.Gateways.Http;

/// <summary>The routes that change a market, and those that read one's own orders. Every change is a batch, if only of one.</summary>
internal sealed class TradingEndpoints(Gateway gateway, EventHistory history, Database database)
{
    private const int MostEventsInStory = 10_000;
    private const int UsualPage = 100, LargestPage = 500;

    public void Map(RouteGroupBuilder symbol)
    {
        var orders = symbol.MapGroup("orders").Allow(Audience.Accounts).WithTags("Orders");
        orders.MapPost("", PlaceAsync).Accepts<OrderCommand>("application/json").WithName("placeOrder").WithSummary("Send an order")
            .Idempotent().WithDescription("Answers 201 with the order once it is durable, or 422 with the rulebook's reason. "
                + "The same request again answers 200 with the order; the same id with other terms is 409.");
        orders.MapGet("", ListAsync).WithName("listOrders").WithSummary("List your orders, newest first")
            .WithQuery<long>("before", "The 'next' of the page before.")
            .WithQuery<int>("limit", $"The most orders in a page: {UsualPage} by default, up to {LargestPage}.")
            .WithQuery<string>("status", $"One or more of {Parameters.StatusWords}, with commas between. The default is open.")
            .WithQuery<string>("clOrdId", "Only orders whose first or latest ClOrdID is this. The default status is then all.");
        orders.MapGet("{id}", ReadAsync).WithName("readOrder").WithSummary("Read an order");
        orders.MapPatch("{id}", ReplaceAsync).Accepts<ReplaceBody>("application/json")
            .WithName("replaceOrder").WithSummary("Replace an order").Idempotent();
        orders.MapDelete("{id}", CancelAsync).WithName("cancelOrder").WithSummary("Cancel an order").Idempotent();
        orders.MapGet("{id}/explain", ExplainAsync).WithName("explainOrder").WithSummary("Tell an order's story")
            .WithDescription("The order's events, each with a sentence that gives the rule and the prices that decided it.");

        symbol.MapPost("commands", RunBatchAsync).Accepts<CommandBatch>("application/json").WithTags("Orders").WithName("runCommands")
            .WithSummary("Send many commands, in order").Idempotent().Allow(Audience.Accounts);
        symbol.MapPut("quotes/{venue}", SetQuoteAsync).Accepts<QuoteBody>("application/json").WithTags("Market").WithName("setQuote")
            .WithSummary("Set an outside venue's quote").WithDescription("Answers with the NBBO.").Idempotent().Allow(Audience.Operators);
    }

    private async Task<Results<Created<OrderView>, Ok<OrderView>>> PlaceAsync(string symbol, HttpContext http)
    {
        var result = await RunAsync(Parameters.Symbol(symbol), await http.Request.ReadAsync<OrderCommand>(), http);
        var order = OrderOf(result);
        return result.Repeated == true
            ? TypedResults.Ok(order)
            : TypedResults.Created($"/v1/symbols/{order.Symbol}/orders/{Uri.EscapeDataString(order.Id)}", order);
    }

    private async Task<OrderView> ReplaceAsync(string symbol, string id, HttpContext http)
    {
        var body = await http.Request.ReadAsync<ReplaceBody>();
        return OrderOf(await RunAsync(Parameters.Symbol(symbol), new ReplaceCommand(id, body.Quantity, body.Price, body.Show), http));
    }

    private async Task<OrderView> CancelAsync(string symbol, string id, HttpContext http) =>
        OrderOf(await RunAsync(Parameters.Symbol(symbol), new CancelCommand(id), http));

    private async Task<NbboView> SetQuoteAsync(string symbol, string venue, HttpContext http)
    {
        var (name, body) = (Parameters.Symbol(symbol), await http.Request.ReadAsync<QuoteBody>());
        await RunAsync(name, new QuoteCommand(venue, body.Bid, body.Offer, body.BidSize, body.OfferSize), http);
        return (await AfterCommandsAsync(name, gateway.ReadQuotesAsync(name, http.RequestAborted))).ToView(name);
    }

    private async Task<BatchResult> RunBatchAsync(string symbol, HttpContext http)
    {
        var (name, batch) = (Parameters.Symbol(symbol), await http.Request.ReadAsync<CommandBatch>());
        return batch.Commands.Count <= CommandBatch.MostCommands
            ? await RunAsync(name, batch, http)
            : throw new ProblemException(
                StatusCodes.Status413PayloadTooLarge, "too-large",
                $"A batch holds at most {CommandBatch.MostCommands:N0} commands: split it.");
    }

    private async Task<OrderView> ReadAsync(string symbol, string id, HttpContext http)
    {
        var name = Parameters.Symbol(symbol);
        return (await FindAsync(name, id, http)).ToView(name.ToString());
    }

    private async Task<OrderPage> ListAsync(string symbol, HttpContext http)
    {
        var (name, limit) = (Parameters.Symbol(symbol), (int)http.Number("limit", 1, LargestPage, UsualPage));
        var before = http.Number("before", 1, long.MaxValue, otherwise: long.MaxValue);
        var clOrdId = http.Text("clOrdId");
        var which = new ListOrders(name, http.Caller().Account, before, limit + 1)
        {
            Statuses = clOrdId is not null && !http.Request.Query.ContainsKey("status") ? Statuses.All : http.StatusSet("status"),
            ClOrdId = clOrdId,
        };
        var listed = await http.Lease().FitAsync(
            () => gateway.ListOrdersAsync(which, http.RequestAborted), some => some.Orders.Sum(RequestMemory.BytesOf), http.RequestAborted);
        if (listed.StoppedAt is null && (which.Statuses != Statuses.Open || clOrdId is not null))
        {
            throw new ProblemException(
                StatusCodes.Status503ServiceUnavailable, "not-ready",
                $"{name} is on a node of an earlier release, which only lists all open orders: leave out 'status' and 'clOrdId'.");
        }

        List<OrderView> page = [.. listed.Orders.Take(limit).Select(order => order.ToView(name.ToString()))];
        return new OrderPage(
            page, listed.Orders.Count > limit ? listed.Orders[limit - 1].FirstEvent : listed.StoppedAt > 0 ? listed.StoppedAt : null);
    }

    private async Task<OrderStory> ExplainAsync(string symbol, string id, HttpContext http)
    {
        var name = Parameters.Symbol(symbol);
        var (order, caller) = (await FindAsync(name, id, http), http.Caller());
        var events = EntriesOf(name, order, http.RequestAborted).Take(MostEventsInStory)
            .Select(entry => entry.ShownTo(caller, name.ToString(), explain: true)).OfType<EventView>();
        return new OrderStory(order.ToView(name.ToString()), await http.ListAsync(events, RequestMemory.EventBytes));
    }

    private static OrderView OrderOf(CommandResult result) => result.Order ?? throw UnknownOrder();

    private static ProblemException UnknownOrder() => ProblemException.Rejected(RejectReason.UnknownOrder, Fault.UnknownOrder.Advice());

    private async Task<OrderRecord> FindAsync(Symbol symbol, string id, HttpContext http)
    {
        var order = await gateway.FindOrderAsync(symbol, new OrderName(http.Caller().Account, id), http.RequestAborted);
        return await WithAllFillsAsync(symbol, order ?? throw UnknownOrder(), http);
    }

    private async Task<CommandResult> RunAsync(Symbol symbol, ApiCommand command, HttpContext http)
    {
        var result = (await RunAsync(symbol, new CommandBatch([command]) { Orders = true }, http)).Results[0];
        if (result.InFlight == true)
        {
            throw new ProblemException(
                StatusCodes.Status503ServiceUnavailable, "outcome-unknown",
                "The request is in flight to a venue that is held or silent, and will be carried out once when it lands. "
                + "To wait for its outcome, send the same order, or the same Idempotency-Key.");
        }

        return result.Reason is { } reason ? throw ProblemException.Rejected(reason, result.Detail!) : result;
    }

    private async Task<BatchResult> RunAsync(Symbol symbol, CommandBatch commands, HttpContext http)
    {
        var cancellation = http.RequestAborted;
        var batch = new TranslatedBatch(commands, http.Caller(), http.RequestId(), gateway.RefusalOf, http.Account().Mpid);
        if (batch.Submission.Requests.Count > 0)
            http.Account().AdmitCommands(symbol, commands.Commands.Count);
        var outcomes = await gateway.SubmitAsync(symbol, batch.Submission, cancellation);
        var lease = http.Lease(MemoryUse.Commands);
        lease.Set(((long)commands.Commands.Count * RequestMemory.CommandBytes) + outcomes.Sum(each => RequestMemory.BytesOf(each.Order)));
        var entries = batch.WantsEvents && outcomes.Where(outcome => outcome.FirstEvent != 0).ToList() is [_, ..] eventful
            ? await AfterCommandsAsync(symbol, EventsAsync(eventful.Min(o => o.FirstEvent), eventful.Max(o => o.LastEvent)))
            : [];
        return batch.Answer(symbol, outcomes, entries);

        async Task<List<JournalEntry>> EventsAsync(long first, long last)
        {
            await lease.NeedAsync(lease.Bytes + ((last - first + 1) * RequestMemory.EventBytes), cancellation);
            return await history.RangeAsync(symbol, first, last, cancellation).ToListAsync(cancellation);
        }
    }

    // Each of these failures would promise that nothing was done.
    private async Task<T> AfterCommandsAsync<T>(Symbol symbol, Task<T> read)
    {
        try
        {
            return await read;
        }
        catch (NoMemoryException)
        {
            throw new SymbolException(symbol, new Declined(
                SymbolError.Interrupted, $"{symbol} took the commands, but this node has no memory for their events: read those by pages"));
        }
        catch (Exception error)
            when (error is SymbolException { Declined.Error: SymbolError.Busy or SymbolError.NotReady } || database.IsTemporary(error))
        {
            throw new SymbolException(symbol, new Declined(SymbolError.Interrupted, $"{symbol} took the commands, but could not be read"));
        }
    }

    // The symbol keeps only an order's first fills in memory. The rest cost a scan, so only a read of that one order has them.
    private async ValueTask<OrderRecord> WithAllFillsAsync(Symbol symbol, OrderRecord order, HttpContext http) =>
        !order.LacksFills ? order : order with
        {
            Fills = await http.ListAsync(
                EntriesOf(symbol, order, http.RequestAborted).Where(entry => entry.Event is Traded)
                    .Select(entry => Fill.Of(entry.Number, (Traded)entry.Event, asMaker: entry.Other == order.Name)),
                RequestMemory.FillBytes),
        };

    private IAsyncEnumerable<JournalEntry> EntriesOf(Symbol symbol, OrderRecord order, CancellationToken cancellation) => history
        .RangeAsync(symbol, order.FirstEvent, order.LastEvent, cancellation)
        .Where(entry => entry.Order == order.Name || (entry.Other == order.Name && entry.Event is Traded));
}
