using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Formats.Binary;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using Halftick.Router;
using QuickFix;

namespace Halftick.Node.Tests.Gateways.Fix;

/// <summary>
/// A session's ledger and a symbol's desk, stepped in a seeded order with no actors. A crash loses whatever the session has not written,
/// and the client then resends from the stored inbound number.
/// </summary>
internal sealed class SimulatedSession
{
    public static readonly Symbol Symbol = Symbol.Parse("ABC");
    public static readonly SessionName Name = new("CLIENT1", Exchange.Edgx);

    private const int IdsKept = 20;

    private readonly Random random;
    private readonly Desk desk = new();
    private readonly List<string> requests = [];
    private readonly List<byte[]> rows = [];
    private SessionLedger ledger = new(Name, IdsKept);
    private byte[]? snapshot;

    public SimulatedSession(int seed)
    {
        random = new Random(seed);
        Action[] steps = [Ask, Ask, Receive, Receive, Receive, Write, Write, Submit, Submit, Follow, Follow, MoveMarket, Crash];
        for (var step = 0; step < 600; step++)
            steps[random.Next(steps.Length)]();

        Execute(new Submission(Caller.Default, [new HoldRequest(Held: false)]));
        while (ledger.NextInbound <= requests.Count || ledger.Busy.Count > 0 || ledger.HasUnwritten || Place < Journal.Count)
            Array.ForEach<Action>([Receive, Follow, Write, Submit], step => step());
    }

    public List<JournalEntry> Journal { get; } = [];

    public List<Message> Received { get; } = [];

    private long Place => ledger.Symbols.GetValueOrDefault(Symbol)?.Through ?? 0;

    /// <summary>What chaos would find, had the client received these messages.</summary>
    public Findings Check(IEnumerable<Message> received, IEnumerable<JournalEntry> journal)
    {
        var (history, findings) = (new FixHistory(Name), new Findings());
        for (var number = 0; number < requests.Count; number++)
            history.Asked($"{number}");
        foreach (var message in received)
            history.Heard(message);
        history.Check(findings);
        history.Check(Symbol, journal, findings);
        return findings;
    }

    private void Ask()
    {
        var (id, original, shares) = (requests.Count, $"41={requests.Count - random.Next(1, 6)}", $"38={random.Next(1, 5)}00");
        var terms = $"{shares}|44=10.0{random.Next(7)}{(random.Next(20) == 0 ? "1" : "")}|60=20260101-14:30:00";
        string[] more = ["", "", "59=3", "18=M", "9303=P", "7928=DF", "111=100"];
        requests.Add(random.Next(10) switch
        {
            < 2 => $"35=F|11={id}|{original}",
            < 4 => $"35=G|11={id}|{original}|{terms}|9619={"YN"[random.Next(2)]}",
            _ => $"35=D|11={id}|55=ABC|54={random.Next(1, 3)}|40=2|{terms}|{more[random.Next(more.Length)]}",
        });
    }

    private void Receive()
    {
        if (ledger.NextInbound <= requests.Count)
            new OrderEntry(ledger, Send, (_, _) => null, TimeProvider.System)
                .Receive(TranslationTests.MessageOf(requests[(int)ledger.NextInbound++ - 1]));
    }

    private void Send(Message message) => ledger.Record(new Sent(0, ledger.NextOutbound++, $"{message}"));

    private void Write()
    {
        ledger.Seal();
        var row = ledger.TakeRow();
        rows.Add(row.ToBytes());
        snapshot = random.Next(5) == 0 ? ledger.Capture().ToBytes() : snapshot;
        Received.AddRange(row.Facts.OfType<Sent>().Select(sent => new Message(sent.Text, validate: false)));
    }

    // The same batch goes again for as long as its answers have not been read.
    private void Submit()
    {
        if (ledger.Symbols.GetValueOrDefault(Symbol)?.Head is not { } head)
            return;
        Execute(new Submission(Caller.Default, [.. head.Requests.Select(pending => pending.Request)])
        {
            RequestId = ledger.RequestIdOf(head),
            NewOrdersOnly = true,
        });
    }

    private void Follow()
    {
        if (!ledger.Symbols.TryGetValue(Symbol, out var queue))
            return;
        var after = (int)(queue.Through ?? Journal.Count);
        var through = Math.Min(Journal.Count, after + random.Next(1, 40));
        while (through < Journal.Count && Journal[through].Command != Journal[through].Number)
            through++;

        var reporting = new Reporting(ledger, Send, TimeProvider.System);
        reporting.Follow(Symbol, [.. Journal[after..through].Where(reporting.Concerns)]);
        ledger.Record(new Followed(Symbol, through));
    }

    private void MoveMarket()
    {
        var bid = new Price(100_000 + (100 * random.Next(3)));
        Execute(new Submission(Caller.Default, [random.Next(2) == 0
            ? new HoldRequest(Held: random.Next(2) == 0)
            : new QuoteRequest(Venue.Parse("NYSE"), new BidOffer(bid, bid + new Price(300)), 200, 200)]));
    }

    private void Crash()
    {
        var replayed = new SessionLedger(Name, IdsKept);
        ledger = new SessionLedger(Name, IdsKept);
        if (snapshot is not null)
            ledger.Restore(SessionRow.FromBytes(snapshot));
        rows.ForEach(row => replayed.Recover(SessionRow.FromBytes(row)));
        rows[(int)ledger.Rows..].ForEach(row => ledger.Recover(SessionRow.FromBytes(row)));
        Assert.Equal(StateOf(replayed), StateOf(ledger));

        IEnumerable<string> StateOf(SessionLedger state) =>
        [
            .. state.Capture().Facts.Select(fact => fact is FixOrder or Pending ? Specimens.Spelt(fact) : $"{fact}").Order(),
            .. Enumerable.Range(0, requests.Count).Select(id => $"{state.Ids.IsOpen($"{id}")} {state.Ids.OrderOf($"{id}")}"),
        ];
    }

    private void Execute(Submission submission)
    {
        for (var job = new Job(submission); job.Advance(desk, default) == JobState.AwaitsRouter;)
            desk.Route(desk.Market.NextDecision()!, default);
        Journal.AddRange(desk.TakeUnwritten());
    }
}
