using System.Collections.Concurrent;
using System.Data.Common;
using Akka.Actor;
using Akka.Event;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Feeds;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// The market data that a session's client has asked for, until its connection ends. It is read from the public feed, and sent in
/// rounds: the next is made only when the socket has taken the last, so a slow client gets fewer messages and not older ones.
/// </summary>
/// <param name="session">Is told <see cref="Due"/> when there is something to send.</param>
internal sealed class MarketDataSubscriptions(
    FeedSource source, MemoryBudget memory, ClusterFormat format, IActorRef session, ILoggingAdapter log)
{
    /// <summary>Over all of a session's requests.</summary>
    public const int MostSymbols = 2_000;

    // Reports that come after a round wait behind it.
    private const int EntriesInRound = 2_000;
    private const int RequestBytes = 8 << 10, SymbolBytes = 12 << 10, TradesBytes = TopOfBook.MostTradesWaiting * 48;

    // The connection's part in a round is new in this format.
    private const int Format = 2;

    private readonly Dictionary<string, ServedRequest> served = [];
    private readonly ConcurrentQueue<(ServedRequest Served, Instrument? Instrument)> due = [];
    private int symbols, isTold;
    private bool isRoundOnItsWay;

    /// <summary>Gives the refusal, if there is one. Any other answer comes from <see cref="TakeRound"/>.</summary>
    public Message? Receive(Message message, Account? account)
    {
        if (message.Find(Tag.MdReqId) is not { } id || !Api.Fields.IsName(id))
            return Reports.Malformed(message, Tag.MdReqId, $"1 to {Api.Fields.LongestName} characters, none of them a control character");
        try
        {
            if (message.Find(Tag.SubscriptionRequestType) != MarketDataRequest.Unsubscribe)
                Start(MarketDataRequest.Read(id, WireMessage.Of(message)), account);
            else
                End(served.GetValueOrDefault(id) ?? throw new MarketDataException(null, "Tag 262: no subscription has this MDReqID."));
            return null;
        }
        catch (Exception error) when (RefusalFor(error) is { } refusal)
        {
            return Refreshes.Reject(id, refusal);
        }
    }

    /// <summary>What is due. After a round with any message in it, there is nothing until <see cref="Resume"/>.</summary>
    public IReadOnlyList<Message> TakeRound()
    {
        if (isRoundOnItsWay || Interlocked.Exchange(ref isTold, 0) == 0)
            return [];

        List<Message> round = [];
        for (var entries = 0; entries < EntriesInRound && due.TryDequeue(out var next); entries++)
        {
            if (!next.Served.IsEnded && Take(next.Served, next.Instrument, ref entries) is { } message)
                round.Add(message);
        }

        if (!due.IsEmpty)
            Tell();
        isRoundOnItsWay = round.Count > 0;
        return round;
    }

    /// <summary>The socket has taken the last round.</summary>
    public void Resume() => isRoundOnItsWay = false;

    /// <summary>Ends every request.</summary>
    public void Clear()
    {
        foreach (var each in served.Values.ToList())
            End(each);
        due.Clear();
        isRoundOnItsWay = false;
    }

    private static MarketDataException? RefusalFor(Exception error) => error switch
    {
        MarketDataException refusal => refusal,
        LimitException or NoMemoryException => new(MarketDataException.NoBandwidth, error.Message),
        EventsLostException => new(null, "The database has lost events that you were sent: subscribe again."),
        SymbolException failed => new(null, $"The journal of {failed.Symbol} cannot be read."),
        InvalidDataException or DbException => new(null, "A symbol's journal cannot be read."),
        _ => null,
    };

    private void Start(MarketDataRequest request, Account? account)
    {
        var count = request.Instruments.Count;
        if (served.ContainsKey(request.Id))
            throw new MarketDataException(MarketDataException.DuplicateId, "Tag 262: a request with this MDReqID is still being served.");
        if (format.Allowed < Format)
            throw new MarketDataException(null, $"Market data needs format {Format}: ask again when every node has been upgraded.");
        if (symbols + count > MostSymbols)
        {
            throw new MarketDataException(
                MarketDataException.NoBandwidth, $"A session's requests can have {MostSymbols:N0} symbols in all: end one first.");
        }

        account?.AdmitRequest();
        var added = new ServedRequest(request, account?.Subscribe(), memory.Open(MemoryUse.Subscribers), source);
        try
        {
            added.Counted?.Cover(count);
            added.Lease.Need(RequestBytes + ((long)count * (SymbolBytes + (request.WantsTrades ? TradesBytes : 0))));
        }
        catch
        {
            added.Dispose();
            throw;
        }

        (served[request.Id], symbols) = (added, symbols + count);
        added.Start(instrument => Queue(added, instrument));
    }

    private void End(ServedRequest ended)
    {
        served.Remove(ended.Request.Id);
        symbols -= ended.Request.Instruments.Count;
        ended.Dispose();

        // A client that reads nothing could otherwise subscribe and stop without end, and leave a turn in the queue each time.
        for (var left = due.Count > 2 * MostSymbols ? due.Count : 0; left > 0 && due.TryDequeue(out var turn); left--)
        {
            if (!turn.Served.IsEnded)
                due.Enqueue(turn);
        }
    }

    private Message? Take(ServedRequest from, Instrument? instrument, ref int entries)
    {
        var request = from.Request;
        if (instrument is null)
        {
            End(from);
            if (RefusalFor(from.Failure!) is { } refusal)
                return Refreshes.Reject(request.Id, refusal);
            log.Error(from.Failure, "A FIX market data request was ended by an unexpected error.");
            return Refreshes.Reject(request.Id, new(null, "The node met an error that it did not expect: ask again."));
        }

        var refresh = from.Books[instrument.Symbol].Book.Take(out var isStillDue);
        if (isStillDue)
            due.Enqueue((from, instrument));
        if (!request.Subscribes && --from.SnapshotsLeft == 0)
            End(from);
        entries += refresh?.Count ?? 0;
        return refresh?.ToMessage(request.Id, instrument);
    }

    private void Queue(ServedRequest from, Instrument? instrument)
    {
        due.Enqueue((from, instrument));
        Tell();
    }

    private void Tell()
    {
        if (Interlocked.Exchange(ref isTold, 1) == 0)
            session.Tell(new Due(), null);
    }

    internal sealed record Due : INoSerializationVerificationNeeded;
}
