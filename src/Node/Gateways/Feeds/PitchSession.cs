using System.Data.Common;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Pitch;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Tcp;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>Serves one subscriber of binary PITCH: reads its request, sends an image and then updates, and says why it ends.</summary>
internal sealed class PitchSession(
    Stream stream, FeedSource source, JournalReader journal, MembershipStatus membership, MemoryBudget memory, TimeSpan patience)
{
    private const int UsualWrite = 32 * 1024;

    private static readonly TimeSpan SearchInterval = TimeSpan.FromSeconds(1);

    private Task writing = Task.CompletedTask;

    public async Task RunAsync(AccountBook accounts, CancellationToken stopping)
    {
        var reason = new PitchUnits();
        reason.AddUnsequenced(new PitchEncoder().Notice(await ServeAsync(accounts, stopping)));
        await CloseNotice.WaitAsync(TellAsync(), stopping);

        async Task TellAsync()
        {
            await writing;
            await stream.WriteAsync(reason.Take(), CancellationToken.None);
        }
    }

    // Gives the reason that it ended.
    private async Task<string> ServeAsync(AccountBook accounts, CancellationToken stopping)
    {
        try
        {
            var reading = PitchRequest.ReadAsync(stream, stopping);
            if (!await InTimeAsync(reading, stopping))
                return $"invalid: no request came. {PitchRequest.Usage}";
            var request = await reading;

            // To close with input unread would reset the connection, and lose the reason.
            _ = stream.CopyToAsync(Stream.Null, stopping);
            if (accounts.ByKey(request.Key) is not { } account)
                return "unauthorized: add key=KEY to the line, with the key of an account.";
            if (!membership.IsMember)
                return "not-ready: this node is not a working member of its cluster. Try again, or try another.";
            account.AdmitRequest();
            using var counted = account.Subscribe();
            using var lease = memory.Open(MemoryUse.Subscribers);
            lease.Need(FeedSource.SubscriberBytes);
            return await StreamAsync(request, counted, stopping);
        }
        catch (Exception error) when (ReasonFor(error) is { } reason)
        {
            return reason;
        }
    }

    private async Task<bool> InTimeAsync(Task work, CancellationToken stopping)
    {
        try
        {
            await work.WaitAsync(patience, stopping);
            return true;
        }
        catch (TimeoutException)
        {
            return false;
        }
    }

    private string? ReasonFor(Exception error) => error switch
    {
        BadInputException => $"invalid: {error.Message}",
        LimitException limit => $"{limit.Reason}: {limit.Message}",
        NoMemoryException => $"{NoMemoryException.Reason}: {error.Message}",
        OperationCanceledException => "stopping: connect to any node for a new image.",
        EventsLostException => $"{EventsLostException.Reason}: {error.Message}",
        SymbolException failed => $"damaged: the journal of {failed.Symbol} cannot be read.",
        _ when journal.IsTemporary(error) => "database: the symbols cannot be listed. Try again.",
        InvalidDataException or DbException => "damaged: a symbol's journal cannot be read.",
        _ => null,
    };

    private async Task<string> StreamAsync(PitchRequest request, Account.Subscription counted, CancellationToken stopping)
    {
        using var subscription = new Subscription(source, stopping);
        HashSet<Symbol> first = [.. request.Symbols.Count > 0 ? request.Symbols : await journal.SymbolsAsync(stopping)];
        counted.Cover(first.Count);
        foreach (var symbol in first)
            subscription.Add(symbol, after: null);
        if (request.Symbols.Count == 0)
            subscription.Run(stop => SearchAsync(subscription, counted, [.. first], stop));

        var feed = new PitchFeed(request.Exchange);
        feed.Open(Timestamp.From(DateTimeOffset.UtcNow));
        for (var (isLive, lastWrite) = (false, Environment.TickCount64); ;)
        {
            while (feed.Units.Bytes < UsualWrite && TryAdd(isLive))
                continue;
            if (!isLive && (isLive = first.Count == 0 && !feed.HasMore))
                feed.Notify("live");

            // Updates of the other exchanges send nothing, and must not put off the heartbeat.
            if (feed.Units.Bytes == 0 && (!await subscription.WaitAsync() || Environment.TickCount64 - lastWrite >= 1_000))
                feed.Units.AddHeartbeat();
            if (feed.Units.Bytes == 0)
                continue;
            writing = stream.WriteAsync(feed.Units.Take(), CancellationToken.None).AsTask();
            if (!await InTimeAsync(writing, stopping))
                return "too-slow: you stopped reading. Connect again for a new image.";
            lastWrite = Environment.TickCount64;
        }

        bool TryAdd(bool isLive)
        {
            if (feed.HasMore)
            {
                feed.AddMore();
                return true;
            }

            if ((!isLive && first.Count == 0) || !subscription.TryRead(out var next))
                return false;
            feed.Add(next.Symbol, next.Published.Update);
            if (next.Published is SharedImage)
                first.Remove(next.Symbol);
            return true;
        }
    }

    // A symbol that is new is followed from its first update, so that nothing is missed between two searches.
    private async Task SearchAsync(Subscription subscription, Account.Subscription counted, HashSet<Symbol> known, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(SearchInterval);
        while (await timer.WaitForNextTickAsync(stop))
        {
            try
            {
                foreach (var symbol in (await journal.SymbolsAsync(stop)).Where(known.Add))
                {
                    counted.Cover(known.Count);
                    subscription.Add(symbol, after: 0);
                }
            }
            catch (Exception error) when (journal.IsTemporary(error))
            {
                continue;
            }
        }
    }
}
