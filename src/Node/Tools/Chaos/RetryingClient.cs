using System.Net;
using System.Text.Json.Serialization.Metadata;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Chaos;

/// <summary>
/// Sends one symbol's commands over HTTP, to any node, until each is answered. An attempt that is slow stays open beside the next one, so
/// whatever a frozen or cut-off node says in the end is recorded too.
/// </summary>
internal sealed class RetryingClient(NodePool nodes, Symbol symbol, RunClock clock)
{
    private const int MostAttemptsOpen = 3;

    private static readonly TimeSpan TryAnotherAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan AttemptPatience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan ProbePatience = TimeSpan.FromSeconds(1);

    private long turns;

    public async Task SendAsync(Call call, CancellationToken cancellation)
    {
        var turn = Interlocked.Increment(ref turns);
        if (call.IsProbe)
        {
            await AttemptAsync(call, nodes.Pick(turn), ProbePatience, cancellation);
            return;
        }

        for (List<Task> open = []; call.Answers.Count == 0; turn++)
        {
            if (open.RemoveAll(attempt => attempt.IsCompletedSuccessfully) > 0)
                await Task.Delay(Pause, cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (open.Count < MostAttemptsOpen)
                open.Add(AttemptAsync(call, nodes.Pick(turn), AttemptPatience, cancellation));
            await await Task.WhenAny([.. open, Task.Delay(TryAnotherAfter, cancellation)]);
        }
    }

    private async Task AttemptAsync(Call call, Uri node, TimeSpan patience, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(patience);
        call.CountAttempt();
        try
        {
            using var request = RequestFor(call.Command, new Uri(node, $"v1/symbols/{symbol}/"));
            if (call.Key is not null)
                request.Headers.Add("Idempotency-Key", call.Key);
            using var response = await nodes.Http.SendAsync(request, deadline.Token);
            if (response.StatusCode is not (HttpStatusCode.TooManyRequests or >= HttpStatusCode.BadGateway))
                call.Add(await AnswerOfAsync(call.Command, response, deadline.Token));
        }
        catch (Exception error) when (NodePool.IsLostContact(error))
        {
            // The outcome is unknown, which is what retries are for.
        }
    }

    private static HttpRequestMessage RequestFor(ApiCommand command, Uri symbol)
    {
        var json = ApiJson.Default;
        return command switch
        {
            OrderCommand order => With(HttpMethod.Post, "orders", order, json.OrderCommand),
            CancelCommand cancel => new HttpRequestMessage(HttpMethod.Delete, new Uri(symbol, $"orders/{cancel.Id}")),
            ReplaceCommand r => With(HttpMethod.Patch, $"orders/{r.Id}", new ReplaceBody(r.Quantity, r.Price), json.ReplaceBody),
            QuoteCommand q =>
                With(HttpMethod.Put, $"quotes/{q.Venue}", new QuoteBody(q.Bid, q.Offer, q.BidSize, q.OfferSize), json.QuoteBody),
            _ => With(HttpMethod.Post, "commands", new CommandBatch([command]), json.CommandBatch),
        };

        HttpRequestMessage With<T>(HttpMethod method, string path, T body, JsonTypeInfo<T> type) =>
            new(method, new Uri(symbol, path)) { Content = JsonContent.Create(body, type) };
    }

    private async Task<Answer> AnswerOfAsync(ApiCommand command, HttpResponseMessage response, CancellationToken cancellation)
    {
        var answer = new Answer(clock.Now);
        if (!response.IsSuccessStatusCode)
        {
            var problem = await ReadAsync(ApiJson.Default.Problem);
            return problem.Status is 404 or 422 && Words.TryParse(problem.Reason, out RejectReason reason)
                ? answer with { Rejection = reason.Word() }
                : answer with { Error = Words.Printable($"{problem.Status} {problem.Reason}: {problem.Detail}") };
        }

        switch (command)
        {
            case OrderCommand or CancelCommand or ReplaceCommand:
                var order = await ReadAsync(ApiJson.Default.OrderView);
                return answer with { Status = order.Status, Fills = order.Fills.Count == 0 ? [] : order.Fills };
            case QuoteCommand:
                return answer;
            default:
                return answer with { Rejection = (await ReadAsync(ApiJson.Default.BatchResult)).Results[0].Reason?.Word() };
        }

        async Task<T> ReadAsync<T>(JsonTypeInfo<T> type) =>
            await response.Content.ReadFromJsonAsync(type, cancellation) ?? throw new HttpRequestException("The answer is empty.");
    }
}
