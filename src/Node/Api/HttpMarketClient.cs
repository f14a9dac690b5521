using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Halftick.Node.Access;
using Halftick.Node.Formats.Text;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Api;

/// <summary>
/// A market behind a URL. Every request is safe to repeat, so it rides out a busy symbol, a failover or a restart by retrying.
/// </summary>
internal sealed class HttpMarketClient(Uri url, Credentials? credentials = null, TimeProvider? time = null)
    : IMarketClient, IFaultClient
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    // A node gives up after the longest delay, but a batch may wait out many, and each retry gets further.
    private static readonly TimeSpan PatienceForDelays = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly TimeProvider clock = time ?? TimeProvider.System;
    private readonly Uri root = new(url.AbsoluteUri.TrimEnd('/') + "/");
    private readonly HttpClient http = (credentials ?? Credentials.None).NewClient(
        new SocketsHttpHandler { UseProxy = !url.IsLoopback, ConnectTimeout = TimeSpan.FromSeconds(10) }, TimeSpan.FromMinutes(2));

    // A node that has never answered is a wrong address, not a failover, and is not waited for.
    private bool hasAnswered;

    public async ValueTask<BatchResult> SendAsync(Symbol symbol, CommandBatch batch, CancellationToken cancellation)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(batch with { NewOrdersOnly = true }, ApiJson.Default.CommandBatch);
        var key = Guid.NewGuid().ToString("N");
        var patience = batch.WaitForDelays ? PatienceForDelays : Patience;
        return await AskAsync(Post, ApiJson.Default.BatchResult, patience, cancellation) ?? throw NotANode();

        HttpRequestMessage Post() => new(HttpMethod.Post, new Uri(root, $"v1/symbols/{symbol}/commands"))
        {
            Headers = { { "Idempotency-Key", key } },
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
        };
    }

    public async ValueTask<OrderView?> OrderAsync(Symbol symbol, string id, CancellationToken cancellation) => Fields.IsOrderId(id)
        ? await GetAsync($"v1/symbols/{symbol}/orders/{Uri.EscapeDataString(id)}", ApiJson.Default.OrderView, cancellation)
        : null;

    public ValueTask<NbboView?> NbboAsync(Symbol symbol, CancellationToken cancellation) =>
        GetAsync($"v1/symbols/{symbol}/nbbo", ApiJson.Default.NbboView, cancellation);

    public ValueTask<BookView?> BookAsync(Symbol symbol, Venue venue, bool hidden, int depth, CancellationToken cancellation)
    {
        var path = $"v1/symbols/{symbol}/books/{venue}?hidden={hidden}&depth={Math.Min(depth, BookImage.Deepest)}";
        return GetAsync(path, ApiJson.Default.BookView, cancellation);
    }

    public async ValueTask SetFaultAsync(Venue venue, VenueFault? kind, CancellationToken cancellation)
    {
        await AskAsync(Change, ApiJson.Default.FaultView, Patience, cancellation);

        HttpRequestMessage Change() => new(kind is null ? HttpMethod.Delete : HttpMethod.Put, new Uri(root, $"v1/venues/{venue}/fault"))
        {
            Content = kind is { } started ? JsonContent.Create(new FaultBody(started), ApiJson.Default.FaultBody) : null,
        };
    }

    /// <summary>Null when the node has no such symbol or order.</summary>
    public ValueTask<T?> GetAsync<T>(string path, JsonTypeInfo<T> answer, CancellationToken cancellation)
        where T : class => AskAsync(() => new HttpRequestMessage(HttpMethod.Get, new Uri(root, path)), answer, Patience, cancellation);

    public void Dispose() => http.Dispose();

    // An ingress answers for a node that is away, with a page of its own or with nothing.
    private static bool IsProxysExcuse(HttpResponseMessage response) =>
        response.StatusCode is HttpStatusCode.TooManyRequests or (>= HttpStatusCode.BadGateway and <= HttpStatusCode.GatewayTimeout)
        && response.Content.Headers.ContentType?.MediaType != Problem.ContentType;

    private async ValueTask<T?> AskAsync<T>(
        Func<HttpRequestMessage> create, JsonTypeInfo<T> answer, TimeSpan patience, CancellationToken cancellation)
        where T : class
    {
        var started = clock.GetTimestamp();
        for (var lastHeard = started; ; await Task.Delay(Pause, cancellation))
        {
            var mayRetry = clock.GetElapsedTime(started) < patience && clock.GetElapsedTime(lastHeard) < Patience;
            try
            {
                using var request = create();
                using var response = await http.SendAsync(request, cancellation);
                hasAnswered = true;
                if (response.IsSuccessStatusCode)
                    return await response.Content.ReadFromJsonAsync(answer, cancellation);

                if (IsProxysExcuse(response))
                {
                    // A proxy may time out before a node that is waiting out delays does.
                    if (response.StatusCode is HttpStatusCode.GatewayTimeout)
                        lastHeard = clock.GetTimestamp();
                    if (mayRetry)
                        continue;
                    throw new BadInputException(
                        $"A proxy at {url} keeps answering {(int)response.StatusCode}: check the nodes behind it, or --url.");
                }

                var problem = await response.Content.ReadFromJsonAsync(ApiJson.Default.Problem, cancellation) ?? throw NotANode();
                lastHeard = clock.GetTimestamp();
                if (problem.Reason is "unknown-symbol" or "unknown-order")
                    return null;
                if (response.StatusCode is HttpStatusCode.Unauthorized && credentials?.Key is null)
                    throw new BadInputException($"{url} needs a key: give yours in HALFTICK_KEY, or with --key.");
                if (!mayRetry || response.StatusCode is not (HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests))
                    throw new BadInputException($"{url} answered {problem.Status}: {Words.Printable(problem.Detail)}");
            }
            catch (JsonException)
            {
                throw NotANode();
            }
            catch (Exception error)
                when (error is HttpRequestException || (error is TaskCanceledException && !cancellation.IsCancellationRequested))
            {
                if (!hasAnswered || !mayRetry)
                    throw NoAnswer(error);
            }
        }
    }

    private BadInputException NoAnswer(Exception error) => (error as HttpRequestException)?.HttpRequestError switch
    {
        HttpRequestError.SecureConnectionError => new(
            $"No secure connection to {url} ({error.GetBaseException().Message}): check --url, and give its authority with --ca.", error),
        HttpRequestError.ResponseEnded when url.Scheme == Uri.UriSchemeHttp =>
            new($"What listens at {url} hung up without an answer: if the node has a certificate, use https in --url.", error),
        _ => new(
            $"No node answers at {url} ({error.GetBaseException().Message}): start one with 'halftick serve', or check --url.", error),
    };

    private BadInputException NotANode() => new($"What answers at {url} is not a Halftick node: check --url.");
}
