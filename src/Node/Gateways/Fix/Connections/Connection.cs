using System.Data.Common;
using System.Security.Authentication;
using System.Threading.Channels;
using Akka.Actor;
using Halftick.Node.Cluster.Memory;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// One client's socket, after its Logon. It keeps nothing that matters: it passes messages to the session, wherever that lives, and
/// at any doubt it closes, since FIX then recovers by sequence number.
/// </summary>
internal sealed class Connection(Logon logon, MessageReader reader, MessageWriter writer, FixMetrics metrics)
{
    // Longer than a failover.
    private static readonly TimeSpan SessionPatience = TimeSpan.FromSeconds(10);

    private readonly Channel<Ready> turns = Channel.CreateUnbounded<Ready>();
    private readonly TaskCompletionSource<Close> aborted = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Why a connection ends on an error; null for an error that we do not expect.</summary>
    public static Close? CloseOn(Exception error) => error switch
    {
        DisconnectException disconnect => disconnect.Close,
        OperationCanceledException => new Close(DisconnectCause.NodeLoss, "this node is stopping"),
        NoMemoryException => new Close(DisconnectCause.NodeLoss, "this node has no memory for another connection"),
        AuthenticationException => new Close(DisconnectCause.Garbage, "its TLS handshake failed"),
        InvalidDataException or DbException =>
            new Close(DisconnectCause.NodeLoss, $"its reports cannot be read for a resend: {error.Message}"),
        IOException => new Close(DisconnectCause.Closed, "its socket was reset"),
        _ => null,
    };

    /// <param name="first">The Logon, and whatever came with it.</param>
    public async Task<Close> RunAsync(
        List<string> first, ActorSystem system, IActorRef region, SessionJournal journal, CancellationToken stopping)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var (attach, resending) = (new Attach(logon.Session, logon.Port), new Resending(logon.Session, logon.Message, RowsFrom));
        var relay = system.ActorOf(Props.Create<Relay>(region, attach, writer, turns.Writer, new Action<Close>(Abort)));
        var writing = writer.RunAsync(resending, () => relay.Tell(new Drained()), ended.Token);
        Task<Close>[] parts = [aborted.Task.WaitAsync(ended.Token), writing, ReadAsync(first, relay, ended.Token)];
        try
        {
            var close = await OutcomeAsync(await Task.WhenAny(parts));
            if (close.Cause != DisconnectCause.NodeLoss)
                relay.Tell(new Detach());
            return close;
        }
        finally
        {
            relay.Tell(PoisonPill.Instance);
            await ended.CancelAsync();
            await ((Task)Task.WhenAll(parts)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        IAsyncEnumerable<SessionRow> RowsFrom(long row, CancellationToken cancellation) =>
            journal.RowsAsync(logon.Session, row, cancellation);
    }

    private static async Task<Close> OutcomeAsync(Task<Close> part)
    {
        try
        {
            return await part;
        }
        catch (Exception error) when (CloseOn(error) is { } close)
        {
            return close;
        }
    }

    private void Abort(Close close) => aborted.TrySetResult(close);

    private async Task<Close> ReadAsync(List<string> messages, IActorRef relay, CancellationToken cancellation)
    {
        for (; ; messages = await reader.ReadAsync(cancellation))
        {
            try
            {
                await turns.Reader.ReadAsync(cancellation).AsTask().WaitAsync(SessionPatience, cancellation);
            }
            catch (TimeoutException)
            {
                return new Close(DisconnectCause.NodeLoss, "its session does not answer");
            }

            metrics.Messages[Direction.In].Add(messages.Count);
            relay.Tell(new Received(messages));
        }
    }
}
