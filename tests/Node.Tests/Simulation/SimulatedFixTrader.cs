using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Gateways.Fix;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Trading.Journal;
using QuickFix;

namespace Halftick.Node.Tests.Simulation;

/// <summary>Sends orders, cancels and replaces on one FIX session, whether or not it is connected, and keeps every report.</summary>
internal sealed class SimulatedFixTrader
{
    private const string News = "B";

    private readonly World world;
    private readonly Symbol[] symbols;
    private readonly HashSet<string> unanswered = [];
    private int requests;

    // A rollback loses requests and reports. The client is told, and from then on is held only to what it has asked since.
    private int firstThatCounts;
    private int lossesKnown;
    private TimeSpan? resetKnown;

    public SimulatedFixTrader(World world, SessionName name, Symbol[] symbols)
    {
        (this.world, Name, this.symbols) = (world, name, symbols);
        Client = new FixSessionClient(world, name, Hear);
    }

    public SessionName Name { get; }

    public FixSessionClient Client { get; }

    public List<Message> Received { get; } = [];

    public bool IsWaiting => unanswered.Count > 0 || !Client.IsLoggedOn;

    public async Task TradeAsync()
    {
        for (; world.IsStormy; await world.Scheduler.Delay(world.Scheduler.Between(0, 150)))
            Ask();
    }

    public void Ask()
    {
        ForgetIfLost();
        var random = world.Scheduler.Random;
        var (id, original) = (requests++, $"41={Math.Max(firstThatCounts, requests - random.Next(2, 7))}");
        var terms = $"38={random.Next(1, 5)}00|44=10.0{random.Next(7)}{(random.Next(20) == 0 ? "1" : "")}|60=20260101-14:30:00";
        string[] more = ["", "", "59=3", "18=M", "9303=P", "7928=DF", "111=100", "354=3|355=a\u0001b"];
        if (Client.IsLoggedOn && world.Strikes(FaultKind.FixOrderWithdrawn))
            Client.SendAndWithdraw(TranslationTests.MessageOf($"35=D|11=withdrawn|55={symbols[0]}|54=1|40=2|{terms}"));
        unanswered.Add($"{id}");
        Client.Send(TranslationTests.MessageOf(random.Next(10) switch
        {
            < 2 => $"35=F|11={id}|{original}",
            < 4 => $"35=G|11={id}|{original}|{terms}|{(random.Next(4) == 0 ? "111=200" : "")}|9619={"YN"[random.Next(2)]}",
            _ => $"35=D|11={id}|55={world.Scheduler.OneOf(symbols)}|54={random.Next(1, 3)}|40=2|{terms}|{more[random.Next(more.Length)]}",
        }));
    }

    /// <summary>Rests a bid that nothing but a sweep would reach.</summary>
    public void Bid(Symbol symbol)
    {
        unanswered.Add($"{requests}");
        Client.Send(TranslationTests.MessageOf($"35=D|11={requests++}|55={symbol}|54=1|40=2|38=100|44=9.50|60=20260101-14:30:00"));
    }

    /// <summary>Stops waiting for what a rollback may have cost.</summary>
    public void ForgetIfLost()
    {
        var isUnderWay = world.Rollbacks.Exists(rollback => rollback.NoticedAt > world.Scheduler.Now);
        if (!isUnderWay && (lossesKnown, resetKnown) == (world.Rollbacks.Count, Client.ResetAt))
            return;
        (lossesKnown, resetKnown, firstThatCounts) = (isUnderWay ? -1 : world.Rollbacks.Count, Client.ResetAt, requests);
        unanswered.Clear();
    }

    /// <summary>What chaos would find, had the client received these messages and the symbols kept these journals.</summary>
    public void Check(List<Message> received, Func<Symbol, IEnumerable<JournalEntry>> journalOf, Findings findings)
    {
        var history = new FixHistory(Name);
        for (var id = firstThatCounts; id < requests; id++)
            history.Asked($"{id}");
        foreach (var message in received.Where(message => message.Type() != News))
            history.Heard(message);
        history.Check(findings);

        var counted = received.Where(message => int.TryParse(message.Find(Tag.ClOrdId), out var id) && id >= firstThatCounts)
            .Select(message => message.Find(Tag.OrderId)).ToHashSet();
        foreach (var symbol in symbols)
            history.Check(symbol, journalOf(symbol).Select(Counted), findings);

        if (received.Exists(message => message.Find(Tag.ClOrdId) == "withdrawn"))
            findings.AddViolation($"{Name} had an answer to an order that it had withdrawn.");
        if (world.Rollbacks.Count == 0 && (Client.ResetAt is not null || received.Any(message => message.Type() == News)))
            findings.AddViolation($"{Name} was told of a loss, or found its numbers too low, though the database lost nothing.");

        JournalEntry Counted(JournalEntry entry) => entry with { Order = If(entry.Order), Other = If(entry.Other) };

        OrderName? If(OrderName? order) => firstThatCounts == 0 || counted.Contains(order?.Id) ? order : null;
    }

    private void Hear(Message message)
    {
        Received.Add(message);
        world.Tally.FixReports++;
        if (message.Find(Tag.ExecType) != Status.PendingCancel && message.Find(Tag.ClOrdId) is { } id)
            unanswered.Remove(id);
    }
}
