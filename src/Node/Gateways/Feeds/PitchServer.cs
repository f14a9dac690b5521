using System.Net.Sockets;
using System.Security.Authentication;
using Halftick.Node.Access;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Gateways.Tcp;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>Gives each subscriber of binary PITCH a session.</summary>
internal sealed partial class PitchServer(
    ClientListener listener, AccessSettings access, FeedSource source, JournalReader journal, MembershipStatus membership,
    MemoryBudget memory, ILogger<PitchServer> log)
{
    // How long a subscriber may take over its request, or leave the socket's buffers full, before it is dropped.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private int connections;

    public Task RunAsync(CancellationToken stopping) => listener.RunAsync((stream, _) => ServeAsync(stream, stopping), stopping);

    [LoggerMessage(LogLevel.Error, "A subscriber of the PITCH feed was dropped by an unexpected error.")]
    private static partial void Failed(ILogger log, Exception error);

    private async Task ServeAsync(Stream stream, CancellationToken stopping)
    {
        try
        {
            // Past this there is no room even to read its request, and tell it so.
            if (Interlocked.Increment(ref connections) > memory.MostConnections)
            {
                memory.CountRefusal(MemoryUse.Subscribers);
                return;
            }

            await listener.HandshakeAsync(stream, stopping).WaitAsync(Patience, stopping);
            await new PitchSession(stream, source, journal, membership, memory, Patience).RunAsync(access.Accounts, stopping);
        }
        catch (Exception error)
        {
            if (error is not (IOException or SocketException or AuthenticationException or TimeoutException or OperationCanceledException))
                Failed(log, error);
        }
        finally
        {
            Interlocked.Decrement(ref connections);
        }
    }
}
