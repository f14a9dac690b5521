using System.Net;
using Akka.Actor;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Tcp;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Takes each FIX client as far as its Logon, and says in the log why it left.</summary>
internal sealed partial class FixAcceptor(
    ClientListener listener, FixSettings settings, FixPorts ports, MembershipStatus membership, SessionDirectory sessions,
    SessionJournal journal, FixMetrics metrics, ActorSystem system, MemoryBudget memory, ClusterFormat format, ILogger<FixAcceptor> log)
{
    private const int MostStrangers = 1_000;

    // Its buffers; and how much may wait for its client, however far behind other clients are.
    private const int ConnectionBytes = 64 << 10, AssuredBytes = 256 << 10;

    private int strangers;

    public Task RunAsync(CancellationToken stopping) => Task.WhenAll(
        listener.RunAsync((stream, client) => ServeAsync(stream, client, stopping), stopping), sessions.KeepAwakeAsync(stopping));

    [LoggerMessage("FIX {Who} is disconnected: {Why}.")]
    private static partial void LogDisconnect(ILogger log, LogLevel level, string who, string why);

    [LoggerMessage(LogLevel.Error, "A FIX connection failed")]
    private static partial void LogUnexpected(ILogger log, Exception error);

    private async Task ServeAsync(Stream stream, EndPoint? client, CancellationToken stopping)
    {
        var who = $"client at {client}";
        Close close;
        metrics.Opened();
        try
        {
            using var lease = memory.Open(MemoryUse.Fix, AssuredBytes);
            lease.Set(memory.HasRoom(MemoryUse.Fix, ConnectionBytes) ? ConnectionBytes : throw memory.Refuse(MemoryUse.Fix));
            var reader = new MessageReader(stream);
            var first = await GreetAsync(stream, reader, stopping);
            var logon = Logon.Admit(first[0], ports);
            who = $"{logon.Session} at {client}";
            if (format.RefusalOf(new OutageRequest(logon.Session.Venue, Outage: false)) is { } tooNew)
                throw new DisconnectException(DisconnectCause.UnknownSession, tooNew.TrimEnd('.'));
            close = membership.IsMember
                ? await new Connection(logon, reader, new MessageWriter(stream, settings.Patience, metrics, lease), metrics)
                    .RunAsync(first, system, sessions.Region, journal, stopping)
                : new Close(DisconnectCause.NodeLoss, "this node is not ready");
        }
        catch (Exception error)
        {
            if (Connection.CloseOn(error) is null)
                LogUnexpected(log, error);
            close = Connection.CloseOn(error) ?? new Close(DisconnectCause.NodeLoss, "the node met an error that it did not expect");
        }

        metrics.Closed(close.Cause);
        var isOrdinary = close.Cause is DisconnectCause.Logout or DisconnectCause.Closed or DisconnectCause.Operator
            || stopping.IsCancellationRequested;
        var (level, why) = (isOrdinary ? LogLevel.Information : LogLevel.Warning, Words.Printable(close.Detail));
        LogDisconnect(log, level, who, why);
    }

    private async Task<List<string>> GreetAsync(Stream stream, MessageReader reader, CancellationToken stopping)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        deadline.CancelAfter(settings.Patience);
        try
        {
            if (Interlocked.Increment(ref strangers) > MostStrangers)
                throw new DisconnectException(DisconnectCause.Silent, $"{MostStrangers:N0} other connections have not logged on yet");
            await listener.HandshakeAsync(stream, deadline.Token);
            return await reader.ReadAsync(deadline.Token);
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            throw new DisconnectException(DisconnectCause.Silent, $"it sent no Logon in {settings.Patience.TotalSeconds} seconds");
        }
        finally
        {
            Interlocked.Decrement(ref strangers);
        }
    }
}
