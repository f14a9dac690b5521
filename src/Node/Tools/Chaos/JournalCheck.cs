using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Audit;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Tools.Chaos;

/// <summary>Holds one symbol's journal to what its clients were told, and then to the audit.</summary>
/// <param name="isFixOrder">Picks out the orders that the FIX clients answer for.</param>
internal sealed class JournalCheck(History history, Findings findings, Func<string, bool>? isFixOrder = null)
{
    private readonly Symbol symbol = history.Symbol;
    private readonly List<SeenEvent> events = [];
    private readonly Dictionary<string, List<JournalEntry>> openingsByKey = [], acceptancesById = [];
    private readonly Dictionary<string, List<FillView>> fillsById = [];
    private readonly HashSet<(string Id, string Reason)> rejections = [];
    private readonly HashSet<string> cancelled = [];

    // Both sides of a trade and the subscriber may each have seen it, and its loss counts once.
    private readonly HashSet<long> lostFills = [];

    /// <summary>Adds to the findings, and gives the audit, which has the journal's totals.</summary>
    public SymbolAudit Run(IEnumerable<JournalRow> rows)
    {
        var audit = new SymbolAudit(symbol);
        foreach (var row in rows)
        {
            audit.Read(row);
            foreach (var entry in EntriesOf(row))
                Index(entry);
        }

        if (audit.Finish() is { } violation)
            findings.AddViolation($"Audit: {violation}");
        CheckStream(history.Events);

        var calls = history.SentSince(double.MinValue);
        foreach (var call in calls)
            Check(call);
        var sent = calls.Select(call => call.Command).OfType<OrderCommand>().Select(order => order.Id);
        foreach (var id in acceptancesById.Keys.Except(sent).Where(id => isFixOrder?.Invoke(id) != true))
            findings.AddViolation($"{symbol} has an order {Words.Quoted(id)} that no client sent.");
        return audit;
    }

    // The audit reports a row that cannot be read, and whatever was in it then counts as lost.
    public static JournalEntry[] EntriesOf(JournalRow row)
    {
        try
        {
            return row.Entries();
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }

    private static void Add<T>(Dictionary<string, List<T>> lists, string key, T value)
    {
        if (!lists.TryAdd(key, [value]))
            lists[key].Add(value);
    }

    private static string? OrderIdOf(ApiCommand command) =>
        command switch { OrderCommand c => c.Id, CancelCommand c => c.Id, ReplaceCommand c => c.Id, _ => null };

    /// <summary>Whether a command's first event is that of the command that the client sent.</summary>
    private static bool Records(JournalEntry entry, ApiCommand command) => (command, entry.Event) switch
    {
        _ when entry.Order?.Id != OrderIdOf(command) => false,
        (OrderCommand order, OrderAccepted e) => OrderTranslation.ToRequest(order).Terms == e.Terms with { User = default },
        (CancelCommand, OrderCancelled { Cause: CancelCause.Requested } or CancelDeferred) => true,
        (ReplaceCommand, OrderCancelled { Cause: CancelCause.ReplacedToNothing }) => true,
        (ReplaceCommand replace, OrderReplaced e) =>
            (replace.Quantity ?? e.Quantity.Shares) == e.Quantity.Shares && (replace.Price ?? e.Limit.Dollars) == e.Limit.Dollars,
        (QuoteCommand quote, QuoteChanged e) =>
            (quote.Venue, quote.Bid, quote.Offer) == ($"{e.Venue}", e.Quote.Bid.Price.OrNull(), e.Quote.Offer.Price.OrNull()),
        (DarkCommand dark, DarkChanged e) =>
            (dark.Venue, dark.Buy ?? 0, dark.Sell ?? 0) == ($"{e.Venue}", e.Shares.Buy.Shares, e.Shares.Sell.Shares),
        (OutageCommand, OutageChanged { Outage: true }) or (RestoreCommand, OutageChanged { Outage: false }) => true,
        (OutageCommand, VenueFaultChanged { OwnOutage: true }) or (RestoreCommand, VenueFaultChanged { OwnOutage: false }) => true,
        (LatencyCommand, LatencyChanged) or (HoldCommand or ReleaseCommand, VenueHoldChanged) => true,
        (RoutingCommand, ConductChanged) or (CloseCommand, MarketClosed) => true,
        _ => false,
    };

    private void Index(JournalEntry entry)
    {
        events.Add(SeenEvent.Of(entry.ToView($"{symbol}", explain: false)));
        if (entry is { Receipt: { } receipt, Event: not RequestSent })
            Add(openingsByKey, receipt.RequestId, entry);
        switch (entry.Event, entry.Order?.Id)
        {
            case (OrderAccepted, { } id): Add(acceptancesById, id, entry); break;
            case (CommandRejected rejected, { } id): rejections.Add((id, rejected.Fault.Reason().Word())); break;
            case (OrderCancelled, { } id): cancelled.Add(id); break;
            case (Traded trade, var taker):
                if (taker is not null)
                    Add(fillsById, taker, Fill.Of(entry.Number, trade, asMaker: false).ToView());
                if (entry.Other is { } maker)
                    Add(fillsById, maker.Id, Fill.Of(entry.Number, trade, asMaker: true).ToView());
                break;
        }
    }

    private void CheckStream(IReadOnlyList<SeenEvent> seen)
    {
        // After the first difference all the rest may differ, so only that one is reported.
        var index = Enumerable.Range(0, seen.Count).FirstOrDefault(at => at >= events.Count || seen[at] != events[at], -1);
        if (index >= 0)
        {
            findings.AddViolation($"The subscriber to {symbol} received " + (
                seen[index].Number != index + 1 ? $"event {seen[index].Number} after event {index}."
                : index >= events.Count ? $"event {index + 1}, but the journal ends before it."
                : $"an event {index + 1} that is not the journal's."));
        }

        var stored = events.Where(fact => fact.Fill is not null).ToLookup(fact => fact.Fill!);
        foreach (var copies in seen.Where(fact => fact.Fill is not null).DistinctBy(fact => fact.Number).GroupBy(fact => fact.Fill!))
        {
            foreach (var missing in copies.Skip(stored[copies.Key].Count()))
                AddLostFill(missing.Number, $"{copies.Key}");
            if (stored[copies.Key].Count(fact => fact.Number <= seen[^1].Number) > copies.Count())
                findings.AddDuplicated($"{symbol} has {copies.Key} more often than its subscriber saw it.");
        }
    }

    private void Check(Call call)
    {
        var openings = call.Key is null ? [] : openingsByKey.GetValueOrDefault(call.Key, []);
        var acceptances = call.Command is OrderCommand order ? acceptancesById.GetValueOrDefault(order.Id, []) : [];
        if (Math.Max(openings.Count, acceptances.Count) is > 1 and var times)
            findings.AddDuplicated($"{symbol} carried out {call} {times} times.");

        var entry = (call.Key is null ? acceptances : openings).FirstOrDefault();
        foreach (var answer in call.Answers.DistinctBy(answer => (answer.Rejection, answer.Error)))
            Check(call, answer, entry);
        if (OrderIdOf(call.Command) is { } id)
            CheckOrderIn(call, id);
    }

    /// <param name="entry">The first event of the command, if the journal has it.</param>
    private void Check(Call call, Answer answer, JournalEntry? entry)
    {
        // A rejected order leaves its id free, so without a request id each of the client's own attempts at it is judged afresh.
        var mayStand = call.Key is null && (entry is null || call.WasSentAgain);
        if (mayStand && answer.Rejection is { } reason && rejections.Contains((OrderIdOf(call.Command)!, reason)))
            return;

        if (answer.Error is { } error)
            findings.AddViolation($"{symbol} answered {call} with {error}");
        else if (entry is null)
            findings.AddLost($"{symbol} answered {call}, and its journal has no record of that.");
        else if (answer.IsAccepted ? !Records(entry, call.Command) : RejectionIn(entry) != answer.Rejection)
            findings.AddViolation($"Changed: {symbol} answered {call} with {answer.Rejection ?? "success"}, unlike event {entry.Number}.");

        static string? RejectionIn(JournalEntry entry) => entry.Event is CommandRejected rejected ? rejected.Fault.Reason().Word() : null;
    }

    private void CheckOrderIn(Call call, string id)
    {
        var stored = fillsById.GetValueOrDefault(id, []);
        foreach (var answer in call.Answers)
        {
            if (answer.Status == OrderStatus.Cancelled && !cancelled.Contains(id))
                findings.AddViolation($"Changed: {symbol} said that {id} was cancelled, and its journal does not.");
            if (stored.Take(answer.Fills.Count).SequenceEqual(answer.Fills))
                continue;

            var missing = answer.Fills.Where(fill => !stored.Exists(kept => kept with { Number = fill.Number } == fill)).ToList();
            foreach (var fill in missing)
                AddLostFill(fill.Number, $"the fill of {fill.Quantity} at {fill.Price} for {id}");
            if (missing.Count == 0)
                findings.AddViolation($"Changed: the fills in the answer to {call} in {symbol} are not the journal's.");
        }
    }

    private void AddLostFill(long number, string fill)
    {
        if (lostFills.Add(number))
            findings.AddLost($"{symbol} reported {fill} as event {number}, and its journal does not have it.");
    }
}
