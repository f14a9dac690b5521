using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading;

/// <summary>The first outcomes of the latest commands that had a request id. It follows the journal, so it survives a failover.</summary>
internal sealed class Receipts(int commandsKept, VenueLines lines)
{
    private const int RequestBytes = 400, CommandBytes = 40;

    private readonly Dictionary<(string Account, string RequestId), Answered> byId = [];
    private readonly Queue<Answered> oldestFirst = new();

    // Those that have left the window with a request still in flight. Its landing brings them back whole.
    private readonly HashSet<Answered> setAside = new(ReferenceEqualityComparer.Instance);
    private long commandsAside;
    private Answered? latest;

    /// <summary>How many commands are remembered.</summary>
    public int Count { get; private set; }

    public long Bytes => ((long)byId.Count * RequestBytes) + ((Count + commandsAside) * CommandBytes);

    public bool Has(string account, string requestId) => byId.ContainsKey((account, requestId));

    /// <summary>No request id that was used after this event has been forgotten. A snapshot does not say whether any has.</summary>
    public long ForgottenThrough => Count < commandsKept ? 0 : oldestFirst.Peek().Latest.FirstEvent - 1;

    public Recollection Recall(Receipt receipt, int index) => Find(receipt)?.Outcomes switch
    {
        null => Recollection.Nothing,
        var outcomes when index >= outcomes.Count => Recollection.NotReached,
        var outcomes => outcomes[index].FirstEvent == 0 ? Recollection.Forgotten : Recollection.Done,
    };

    /// <summary>Whether the id has been used for other commands than these.</summary>
    public bool Conflicts(Receipt receipt) => Find(receipt) is { } first && first.Receipt != receipt;

    public Outcome? OutcomeOf(Receipt receipt, int index) =>
        Find(receipt)?.Outcomes is { } outcomes && index < outcomes.Count && outcomes[index].FirstEvent != 0 ? outcomes[index] : null;

    public void Follow(JournalEntry entry)
    {
        if (entry.Receipt is { } receipt)
        {
            var known = Find(receipt);
            latest = known is null ? Add(new Answered(receipt, [])) : ReferenceEquals(known, latest) ? known : Renew(known);
            var fault = entry.Event is CommandRejected rejected ? rejected.Fault : Fault.None;
            for (; latest.Outcomes.Count <= entry.ReceiptIndex; Count++)
                latest.Outcomes.Add(default);
            latest.LatestIndex = entry.ReceiptIndex;
            latest.Outcomes[entry.ReceiptIndex] = new Outcome(fault, Repeated: true, entry.Number, entry.Number);
            Forget();
        }
        else if (latest?.Latest is { } last && last.FirstEvent == entry.Command)
        {
            latest.Outcomes[latest.LatestIndex] = last with { LastEvent = entry.Number };
        }
    }

    public void Write(ByteWriter w) => w.PutList(
        setAside.OrderBy(answered => answered.Latest.FirstEvent).Concat(oldestFirst.Where(answered => !answered.HasMoved)).ToList(),
        static (w, answered) => w
            .Put(answered.Receipt.Account).Put(answered.Receipt.RequestId).Put(answered.Receipt.Fingerprint)
            .PutList(answered.Outcomes, static (w, outcome) => w.Member(outcome.Fault).Put(outcome.FirstEvent).Put(outcome.LastEvent)));

    /// <summary>Call it once the lines are restored.</summary>
    public void Restore(ByteReader r)
    {
        for (var left = r.Count(); left > 0; left--)
        {
            var receipt = new Receipt(string.Intern(r.Text()), r.Text(), r.Long());
            var answered = Add(
                new Answered(receipt, [.. r.List(static r => new Outcome(r.Member<Fault>(), Repeated: true, r.Long(), r.Long()))]));
            Count += answered.Outcomes.Count;
            if (answered.Outcomes is [])
                throw new InvalidDataException("it remembers a request with no commands");
            answered.LatestIndex = answered.Outcomes.Index().MaxBy(each => each.Item.FirstEvent).Index;

            // In a snapshot of the first release, an old submission that was resumed keeps its old place.
            latest = latest?.Latest.FirstEvent > answered.Latest.FirstEvent ? latest : answered;
        }

        if (lines.Count > 0 && Count > 0)
            Forget();
    }

    private Answered? Find(Receipt receipt) => byId.GetValueOrDefault((receipt.Account, receipt.RequestId));

    private Answered Add(Answered answered)
    {
        byId[(answered.Receipt.Account, answered.Receipt.RequestId)] = answered;
        oldestFirst.Enqueue(answered);
        return answered;
    }

    // A submission that goes on after others is as young as its latest command.
    private Answered Renew(Answered answered)
    {
        answered.HasMoved = true;
        if (commandsAside > 0 && setAside.Remove(answered))
            (Count, commandsAside) = (Count + answered.Outcomes.Count, commandsAside - answered.Outcomes.Count);
        return Add(new Answered(answered.Receipt, answered.Outcomes));
    }

    private void Forget()
    {
        while (oldestFirst.Peek() is var oldest && (oldest.HasMoved || Count - oldest.Outcomes.Count >= commandsKept))
        {
            if (oldestFirst.Dequeue().HasMoved)
                continue;
            Count -= oldest.Outcomes.Count;
            if (lines.Count > 0 && oldest.Outcomes.Exists(IsInFlight) && setAside.Add(oldest))
                commandsAside += oldest.Outcomes.Count;
            else
                byId.Remove((oldest.Receipt.Account, oldest.Receipt.RequestId));
        }
    }

    private bool IsInFlight(Outcome outcome) => lines.Find(outcome.FirstEvent) is not null;

    private sealed record Answered(Receipt Receipt, List<Outcome> Outcomes)
    {
        /// <summary>It has a later place in the queue.</summary>
        public bool HasMoved { get; set; }

        /// <summary>The request that was carried out last. One that has been in flight can come after those sent later.</summary>
        public int LatestIndex { get; set; }

        public Outcome Latest => Outcomes[LatestIndex];
    }
}
