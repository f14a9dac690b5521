using Halftick.Node.Api;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Gateways.Http;

/// <summary>Counts what a request holds until its client has taken the answer. A small one, such as a cancel, is never refused.</summary>
internal static class RequestMemory
{
    public const int AssuredBytes = 64 << 10;

    /// <summary>How long a client may take over an answer that is larger than that.</summary>
    public const int SecondsToRead = 60;

    // Each is a record and its view.
    public const int EventBytes = 800, OrderBytes = 700, FillBytes = 160, LevelBytes = 80, CommandBytes = 600;

    /// <summary>The request's one lease. The first call decides its use.</summary>
    public static MemoryLease Lease(this HttpContext http, MemoryUse use = MemoryUse.Reads)
    {
        if (http.Features.Get<MemoryLease>() is { } known)
            return known;

        var lease = http.RequestServices.GetRequiredService<MemoryBudget>().Open(use, AssuredBytes);
        http.Features.Set(lease);
        http.Response.RegisterForDispose(lease);
        http.Response.OnStarting(() =>
        {
            // Kestrel's own least rate would leave an unread answer for hours, on the strength of what the socket's buffers took.
            if (lease.Bytes > AssuredBytes)
            {
                var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(SecondsToRead));
                http.Response.RegisterForDispose(deadline);
                http.Response.RegisterForDispose(deadline.Token.Register(http.Abort));
            }

            return Task.CompletedTask;
        });
        return lease;
    }

    public static long BytesOf(OrderRecord? order) => order is null ? 0 : OrderBytes + ((long)order.Fills.Count * FillBytes);

    public static long BytesOf(BookView book) =>
        ((long)(book.Bids.Count + book.Offers.Count) * LevelBytes) + ((book.Orders?.Count ?? 0L) * OrderBytes);

    /// <summary>Lists items, and counts each as it comes.</summary>
    /// <exception cref="NoMemoryException">They do not fit.</exception>
    public static async Task<List<T>> ListAsync<T>(this HttpContext http, IAsyncEnumerable<T> items, int bytesEach)
    {
        var (lease, all) = (http.Lease(), new List<T>());
        await foreach (var item in items)
        {
            await lease.NeedAsync(lease.Bytes + bytesEach, http.RequestAborted);
            all.Add(item);
        }

        return all;
    }
}
