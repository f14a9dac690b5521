using System.Globalization;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Trading.Journal;
using QuickFix;

namespace Halftick.Node.Tools.Chaos;

/// <summary>What FIX clients did and saw in a run.</summary>
/// <param name="Logons">One for each session, and one more for each time that it lost its connection.</param>
/// <param name="Resent">Reports that first reached a client in a resend.</param>
internal sealed record FixTally(int Sessions, int Requests, int Fills, int Logons, int Resent)
{
    public override string ToString() =>
        $"{Requests:N0} requests on {Sessions} sessions, with {Fills:N0} fills, {Logons:N0} logons and {Resent:N0} reports by resend";
}

/// <summary>Everything that one FIX client has asked and been told, and the check of it. Any thread may add to it.</summary>
internal sealed class FixHistory(SessionName session)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, int> finalAnswers = [];
    private readonly Dictionary<string, Told> reports = [];
    private readonly Dictionary<string, int> filledByOrder = [];
    private readonly HashSet<string> openOrders = [];
    private readonly List<string> repeats = [], faults = [];
    private int answered;
    private int resent;

    public int Unanswered => Read(() => finalAnswers.Count - answered);

    public int OpenOrders => Read(() => openOrders.Count);

    public FixTally Tally(int logons) =>
        Read(() => new FixTally(1, answered, reports.Values.Count(told => told.What == "fill"), logons, resent));

    public void Asked(string clOrdId)
    {
        lock (gate)
            finalAnswers.Add(clOrdId, 0);
    }

    public void Heard(Message message)
    {
        lock (gate)
        {
            // A session of a cluster that was already running may still be reporting on someone's earlier orders.
            if (message.Find(Tag.ClOrdId) is not { } id)
                faults.Add($"{session} was sent a reject: {message.Find(Tag.Text)}");
            else if (finalAnswers.ContainsKey(id))
                Note(message, id);
        }
    }

    /// <summary>Checks what needs no journal: one final answer for each request, no report twice, and the arithmetic.</summary>
    public void Check(Findings findings)
    {
        foreach (var (id, count) in finalAnswers.Where(request => request.Value != 1))
        {
            if (count == 0)
                findings.AddLost($"{session} has had no answer to {id}.");
            else
                findings.AddDuplicated($"{session} had {count} final answers to {id}.");
        }

        repeats.ForEach(findings.AddDuplicated);
        faults.ForEach(findings.AddViolation);
    }

    /// <summary>The client must have been told of each acceptance, fill, replace and cancel in the journal, and of no other.</summary>
    public void Check(Symbol symbol, IEnumerable<JournalEntry> journal, Findings findings)
    {
        var stored = journal.SelectMany(entry => StoredIn(symbol, entry)).Where(told => Owns(told.OrderId)).ToList();
        var seen = reports.Values.Where(told => told.What != "" && told.ExecId.StartsWith($"{symbol}-", StringComparison.Ordinal)).ToList();
        foreach (var told in seen.Except(stored))
            findings.AddLost($"{session} was told of {told}, and the journal does not have that.");
        foreach (var told in stored.Except(seen))
            findings.AddLost($"{session} was never told of {told}.");
    }

    public bool Owns(string orderId) => orderId.StartsWith($"{session}-", StringComparison.Ordinal);

    private static IEnumerable<Told> StoredIn(Symbol symbol, JournalEntry entry)
    {
        var told = new Told($"{symbol}-{entry.Number}", entry.Order?.Id ?? "", "");
        return entry.Event switch
        {
            OrderAccepted => [told with { What = "acceptance" }],
            OrderReplaced => [told with { What = "replace" }],
            OrderCancelled => [told with { What = "cancel" }],
            Traded trade when told with { What = "fill", Shares = trade.Quantity.Shares, Price = trade.Price.Dollars } is var fill =>
                [fill, fill with { ExecId = $"{told.ExecId}M", OrderId = entry.Other?.Id ?? "" }],
            _ => [],
        };
    }

    private static int Shares(Message report, int tag) => int.Parse(report.GetString(tag), CultureInfo.InvariantCulture);

    private void Note(Message message, string id)
    {
        var type = message.Find(Tag.ExecType);
        var isFinal = type is null or Status.New or Status.Rejected or Status.Replaced
            || (type == Status.Cancelled && message.IsSetField(Tag.OrigClOrdId));
        answered += isFinal && ++finalAnswers[id] == 1 ? 1 : 0;
        resent += message.Header.Find(Tag.PossDupFlag) == "Y" ? 1 : 0;
        if (type is null)
            return;

        var what = type switch
        {
            Status.New => "acceptance",
            Status.PartlyFilled or Status.Filled => "fill",
            Status.Replaced => "replace",
            Status.Cancelled => "cancel",
            _ => "",
        };
        var told = new Told(
            message.GetString(Tag.ExecId), message.GetString(Tag.OrderId), what,
            Shares(message, Tag.LastShares), message.GetDecimal(Tag.LastPx));
        if (!reports.TryAdd(told.ExecId, told))
            repeats.Add($"{session} was told twice of {told.ExecId}.");
        else if (type != Status.Rejected)
            Count(message, told, isOver: type is Status.Cancelled);
    }

    private void Count(Message report, Told told, bool isOver)
    {
        var filled = filledByOrder[told.OrderId] = filledByOrder.GetValueOrDefault(told.OrderId) + told.Shares;
        var leaves = isOver ? 0 : Shares(report, Tag.OrderQty) - filled;
        if ((Shares(report, Tag.CumQty), Shares(report, Tag.LeavesQty)) != (filled, leaves))
            faults.Add($"{session}: the CumQty and LeavesQty of {told.ExecId} are not the {filled} and {leaves} that its fills make.");
        if (leaves > 0)
            openOrders.Add(told.OrderId);
        else
            openOrders.Remove(told.OrderId);
    }

    private T Read<T>(Func<T> read)
    {
        lock (gate)
            return read();
    }

    /// <param name="What">Empty for a report that is not compared with the journal.</param>
    private sealed record Told(string ExecId, string OrderId, string What, int Shares = 0, decimal Price = 0)
    {
        public override string ToString() => $"the {What} of {OrderId}{(Shares > 0 ? $", {Shares} at {Price}" : "")} ({ExecId})";
    }
}
