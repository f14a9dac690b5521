namespace Halftick.Node.Gateways.Fix;

/// <summary>Requests that go to a symbol together, under one request id.</summary>
/// <param name="Row">It is durable when this row is.</param>
internal sealed record Batch(long Id, Pending[] Requests, long Row)
{
    /// <summary>As in its receipt. After the database has lost rows, an earlier batch may have had the same id.</summary>
    public long Fingerprint { get; } = Trading.Requests.Fingerprint.OfRequests([.. Requests.Select(pending => pending.Request)]);
}

/// <summary>A session's business with one symbol: its requests, oldest first, and its place in the symbol's events.</summary>
internal sealed class SymbolQueue(Symbol symbol)
{
    private readonly Queue<Batch> batches = new();
    private readonly Queue<Pending> unsealed = new();

    public Symbol Symbol => symbol;

    /// <summary>Null until the symbol has said where its events end. No batch is sealed before, so every answer comes after it.</summary>
    public long? Through { get; set; }

    public int LiveOrders { get; set; }

    public int Unsealed => unsealed.Count;

    public int Batches => batches.Count;

    public Batch? Head => batches.TryPeek(out var head) ? head : null;

    /// <summary>How many requests of the first batch have had their answers.</summary>
    public int Answered { get; private set; }

    public Pending? Oldest => Head?.Requests[Answered] ?? (unsealed.TryPeek(out var first) ? first : null);

    /// <summary>The requests that have left the queue and have yet to land, by the numbers of the events that say so.</summary>
    public SortedDictionary<long, Pending> InFlight { get; } = [];

    public bool IsIdle => LiveOrders == 0 && Oldest is null && InFlight.Count == 0;

    public void Add(Pending request) => unsealed.Enqueue(request);

    public void Seal(Sealed fact, long row)
    {
        if (fact.Count < 1 || fact.Count > unsealed.Count)
            throw new InvalidDataException($"it makes a batch of {fact.Count} requests when {unsealed.Count} are waiting");
        batches.Enqueue(new Batch(fact.Batch, [.. Enumerable.Range(0, fact.Count).Select(_ => unsealed.Dequeue())], row));
    }

    public Pending TakeOldest()
    {
        if (Head is not { } head)
            return unsealed.Dequeue();
        var oldest = head.Requests[Answered++];
        if (Answered == head.Requests.Length)
            (Answered, _) = (0, batches.Dequeue());
        return oldest;
    }

    /// <summary>The facts that rebuild it.</summary>
    public IEnumerable<IFact> Capture() =>
    [
        .. Through is null ? [] : new[] { new Followed(symbol, Through) },
        .. InFlight.SelectMany(sent => (IFact[])[sent.Value, new SetOut(symbol, sent.Key)]),
        .. batches.SelectMany((batch, index) => (IFact[])
        [
            .. batch.Requests, new Sealed(symbol, batch.Id, batch.Requests.Length),
            .. Enumerable.Repeat(new Answered(symbol), index == 0 ? Answered : 0),
        ]),
        .. unsealed,
    ];
}
