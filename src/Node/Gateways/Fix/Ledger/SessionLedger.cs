using System.Diagnostics;
using System.Globalization;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// All that a session must not lose. Live work and recovery change it through the same facts, and one row carries sequence numbers,
/// reports and places in symbols' events together, so they cannot disagree after a crash. It has no clock and does no I/O.
/// </summary>
internal sealed class SessionLedger(SessionName name, int closedKept = 100_000)
{
    private const int MessagesBetweenBookmarks = 1_000, NumbersReserved = 10_000;

    // One at the symbol, and one that is durable by the time that the first is answered.
    private const int MostBatches = 2;

    private readonly string idPrefix = $"{name}-";
    private readonly Dictionary<long, FixOrder> orders = [];
    private readonly Dictionary<long, MassCancel> massCancels = [];
    private readonly Dictionary<Symbol, SymbolQueue> symbols = [];
    private readonly HashSet<SymbolQueue> busy = [];
    private readonly List<Bookmark> bookmarks = [];
    private readonly Queue<ReportDelayed> delayed = new();
    private List<IFact> unwritten = [];
    private Counters written = new(1, 1, 0);
    private long lastId, reservedOutbound, restartedDayEnds;

    public SessionName Name => name;

    public FixPort Port { get; private set; } = new();

    /// <summary>It stays true after the loss of a node, until cancel on disconnect has waited its time.</summary>
    public bool IsLoggedOn { get; private set; }

    public long Restarts { get; private set; }

    /// <summary>When the <see cref="SessionDay"/> of its latest logon or reset ends, in seconds since 1970; zero if unknown.</summary>
    public long DayEnds { get; private set; }

    /// <summary>When the day began, if it was a new day that last started the numbers again.</summary>
    public DateTimeOffset? RestartedForDay => restartedDayEnds == 0 ? null : SessionDay.StartOfDayEnding(restartedDayEnds);

    public long NextInbound { get; set; } = 1;

    public long NextOutbound { get; set; } = 1;

    /// <summary>The number of the last row taken or recovered.</summary>
    public long Rows { get; private set; }

    public ClOrdIds Ids { get; } = new(closedKept);

    public IReadOnlyDictionary<long, FixOrder> Orders => orders;

    public IReadOnlyDictionary<long, MassCancel> MassCancels => massCancels;

    public IReadOnlyDictionary<Symbol, SymbolQueue> Symbols => symbols;

    /// <summary>The symbols that owe an answer.</summary>
    public IReadOnlyCollection<SymbolQueue> Busy => busy;

    /// <summary>How many requests are in flight to the venue.</summary>
    public int InFlight { get; private set; }

    /// <summary>The reports that are kept back, oldest first.</summary>
    public IReadOnlyCollection<ReportDelayed> Delayed => delayed;

    public bool OwesAnswers => busy.Count + InFlight + delayed.Count > 0;

    public int UnwrittenCount => unwritten.Count;

    public bool HasUnwritten => unwritten.Count > 0 || Counters != written;

    /// <summary>How many facts a snapshot would hold, roughly.</summary>
    public int Size => orders.Count + Ids.Closed.Count + bookmarks.Count + InFlight + delayed.Count;

    /// <summary>As they are stored.</summary>
    public Counters Counters => new(NextInbound, Math.Max(NextOutbound, reservedOutbound), lastId);

    /// <summary>
    /// Counts many outbound numbers as used, so that messages which are not stored need no row each. A recovery leaves out the rest.
    /// </summary>
    public void ReserveOutbound() => reservedOutbound = NextOutbound > reservedOutbound ? NextOutbound + NumbersReserved : reservedOutbound;

    public void ReleaseOutbound() => reservedOutbound = 0;

    public bool HasDayEnded(DateTimeOffset now) => DayEnds != 0 && now.ToUnixTimeSeconds() >= DayEnds;

    public void StartDay(DateTimeOffset now) => Record(new NumbersRestarted(Restarts + 1) { DayEnds = Port.EndOfDay(now) });

    public long NextId() => ++lastId;

    /// <summary>An order's OrderID (37), which is also its id in the market; or the ExecID of a report that has no event.</summary>
    public string IdOf(long number) => idPrefix + number.ToString(CultureInfo.InvariantCulture);

    /// <summary>The reverse of <see cref="IdOf"/>; zero for an id that is not this session's. Any thread may call it.</summary>
    public long NumberOf(string id) =>
        id.StartsWith(idPrefix, StringComparison.Ordinal) && id.AsSpan(idPrefix.Length) is [not '0', ..] digits
        && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;

    /// <summary>A sender's own request id cannot hold a line break, so this is never one of theirs.</summary>
    public string RequestIdOf(Batch batch) => $"fix\n{IdOf(batch.Id)}";

    /// <summary>The row from which to look for a message sent since the numbers last restarted.</summary>
    public long RowOf(long message) =>
        (bookmarks.FindLast(bookmark => bookmark.Number <= message) ?? bookmarks.FirstOrDefault())?.Row ?? Rows + 1;

    public void Record(IFact fact)
    {
        Debug.Assert(Allows(fact), "Recovery would refuse this fact.");
        unwritten.Add(fact);
        Apply(fact);
    }

    /// <summary>
    /// Puts waiting requests into batches. Call it just before <see cref="TakeRow"/>, so that they are as large as can be.
    /// </summary>
    public void Seal()
    {
        foreach (var queue in busy)
        {
            while (queue is { Through: not null, Unsealed: > 0, Batches: < MostBatches })
                Record(new Sealed(queue.Symbol, NextId(), Math.Min(queue.Unsealed, Gateway.MostRequestsInMessage)));
        }
    }

    /// <summary>Hands over what has happened since the last call, to be written.</summary>
    public SessionRow TakeRow()
    {
        unwritten.Add(written = Counters);
        (var facts, unwritten) = (unwritten, []);
        return new SessionRow(++Rows, facts);
    }

    public void Recover(SessionRow row)
    {
        if (row.Number != Rows + 1)
            throw new InvalidDataException($"row {Rows + 1} is missing");
        Restore(row);
    }

    /// <summary>A short list of facts that rebuilds it. They are immutable, so it can be encoded on any thread.</summary>
    public SessionRow Capture() => new(Rows,
    [
        new NumbersRestarted(Restarts) { DayEnds = restartedDayEnds }, Counters, new LoggedOn(Port) { DayEnds = DayEnds },
        .. IsLoggedOn ? [] : new[] { new LoggedOff() },
        .. bookmarks, .. Ids.Closed, .. symbols.Values.SelectMany(queue => queue.Capture()), .. orders.Values, .. massCancels.Values,
        .. delayed,
    ]);

    /// <exception cref="InvalidDataException">A fact cannot follow those before it. Any other exception is a bug.</exception>
    public void Restore(SessionRow snapshot)
    {
        foreach (var fact in snapshot.Facts)
            Apply(Allows(fact) ? fact : throw new InvalidDataException("a record does not fit those before it"));
        Rows = snapshot.Number;
    }

    private bool Allows(IFact fact) => fact switch
    {
        Sealed batch => symbols.ContainsKey(batch.Symbol),
        Answered answered => symbols.GetValueOrDefault(answered.Symbol)?.Oldest is not null,
        SetOut request =>
            symbols.GetValueOrDefault(request.Symbol) is { Oldest: not null } queue && !queue.InFlight.ContainsKey(request.Sent),
        Landed request => symbols.GetValueOrDefault(request.Symbol)?.InFlight.ContainsKey(request.Sent) == true,
        DelayOver => delayed.Count > 0,
        Followed { Through: null } left => symbols.GetValueOrDefault(left.Symbol)?.IsIdle != false,
        FixOrder order => orders.GetValueOrDefault(order.Number) is not { } earlier || earlier.Symbol == order.Symbol,
        _ => true,
    };

    private void Apply(IFact fact)
    {
        switch (fact)
        {
            case Counters counters: (NextInbound, NextOutbound, lastId) = written = counters; break;
            case NumbersRestarted started: RestartNumbers(started); break;
            case Sent sent when bookmarks is not [.., var last] || sent.Number - last.Number >= MessagesBetweenBookmarks:
                bookmarks.Add(new Bookmark(sent.Number, Rows + 1));
                break;
            case Bookmark bookmark: bookmarks.Add(bookmark); break;
            case LoggedOn logon: (IsLoggedOn, Port, DayEnds) = (true, logon.Port, logon.DayEnds); break;
            case LoggedOff: IsLoggedOn = false; break;
            case Pending request: Enqueue(request); break;
            case Sealed batch: symbols[batch.Symbol].Seal(batch, Rows + 1); break;
            case Answered answered: Release(Dequeue(symbols[answered.Symbol])); break;
            case SetOut request:
                symbols[request.Symbol].InFlight.Add(request.Sent, Dequeue(symbols[request.Symbol]));
                InFlight++;
                break;
            case Landed request:
                symbols[request.Symbol].InFlight.Remove(request.Sent, out var landed);
                Release(landed!);
                InFlight--;
                break;
            case ReportDelayed report: delayed.Enqueue(report); break;
            case DelayOver: delayed.Dequeue(); break;
            case Followed { Through: null } left: symbols.Remove(left.Symbol); break;
            case Followed followed: QueueOf(followed.Symbol).Through = followed.Through; break;
            case FixOrder order: Keep(order); break;
            case ClOrdIdClosed closed: Close(closed); break;
            case MassCancel mass: Keep(mass); break;
            case Sent: break;
            default: throw new UnknownEventException(fact);
        }
    }

    // A client that starts its sequence numbers again usually starts its ClOrdIDs again too.
    private void RestartNumbers(NumbersRestarted started)
    {
        (Restarts, NextInbound, NextOutbound, reservedOutbound) = (started.Restarts, 1, 1, 0);
        (DayEnds, restartedDayEnds) = (Math.Max(DayEnds, started.DayEnds), started.DayEnds);
        bookmarks.Clear();
        Ids.ForgetClosed();
    }

    private SymbolQueue QueueOf(Symbol symbol) => symbols.TryGetValue(symbol, out var queue) ? queue : symbols[symbol] = new(symbol);

    private void Enqueue(Pending request)
    {
        var queue = QueueOf(request.Symbol);
        queue.Add(request);
        busy.Add(queue);
        Ids.Open(request.ClOrdId, request.Order);
    }

    private Pending Dequeue(SymbolQueue queue)
    {
        var request = queue.TakeOldest();
        if (queue.Oldest is null)
            busy.Remove(queue);
        return request;
    }

    private void Release(Pending request) => Ids.Release(request.ClOrdId, request.Order);

    private void Keep(FixOrder order)
    {
        if (!orders.ContainsKey(order.Number))
            QueueOf(order.Symbol).LiveOrders++;
        orders[order.Number] = order;
        Ids.Open(order.ClOrdId, order.Number);
        Ids.Open(order.CancelId, order.Number);
    }

    private void Keep(MassCancel mass)
    {
        if (mass.Left > 0)
            massCancels[mass.Number] = mass;
        else
            massCancels.Remove(mass.Number);
    }

    private void Close(ClOrdIdClosed closed)
    {
        Ids.Close(closed);
        if (closed.Status == Status.Replaced || !orders.Remove(closed.Order, out var order))
            return;
        symbols[order.Symbol].LiveOrders--;
        Ids.Release(order.CancelId, order.Number);
    }
}
