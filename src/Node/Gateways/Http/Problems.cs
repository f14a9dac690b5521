using System.Diagnostics.Metrics;
using System.Text.Encodings.Web;
using System.Text.Json;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;

namespace Halftick.Node.Gateways.Http;

/// <summary>Makes every failure a problem document, and never a stack trace or an empty body.</summary>
internal sealed partial class Problems(RequestDelegate next, Database database, NodeMeter meter, ILogger<Problems> log)
{
    // People read these in a terminal, so quotes stay quotes. No browser will take them for a page: see the header below.
    private static readonly JsonSerializerOptions Readable =
        new(ApiJson.Default.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Counter<long> problems = meter.OpenCounter("http.problems", "HTTP requests answered with a problem document.");

    public async Task InvokeAsync(HttpContext http)
    {
        http.Response.Headers.XContentTypeOptions = "nosniff";
        ProblemException? problem;
        try
        {
            await next(http);
            problem = http.Response.HasStarted ? null : OfRouting(http);
        }
        catch (Exception) when (http.RequestAborted.IsCancellationRequested)
        {
            return;
        }
        catch (Exception error) when (!http.Response.HasStarted)
        {
            problem = Of(error, http);
        }

        if (problem?.Problem is not { } document)
            return;
        problems.Add(1, new("status", document.Status), new("reason", document.Reason));
        http.Response.StatusCode = document.Status;
        if (document.Status is StatusCodes.Status503ServiceUnavailable or StatusCodes.Status429TooManyRequests)
            http.Response.Headers.RetryAfter = $"{Math.Max(1, Math.Ceiling(problem.RetryAfter.TotalSeconds))}";
        await http.Response.WriteAsJsonAsync(document, Readable, Problem.ContentType);
    }

    private static ProblemException? OfRouting(HttpContext http) => http.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound => new(StatusCodes.Status404NotFound, "unknown-route", "There is no such route: /docs lists them."),
        StatusCodes.Status405MethodNotAllowed => new(
            StatusCodes.Status405MethodNotAllowed, "wrong-method", $"This route takes {http.Response.Headers.Allow}."),
        StatusCodes.Status415UnsupportedMediaType => JsonBody.NotJson(),
        _ => null,
    };

    private ProblemException Of(Exception error, HttpContext http)
    {
        switch (error)
        {
            case ProblemException problem:
                return problem;
            case SymbolException failed:
                return ProblemException.Of(failed);
            case LimitException limit:
                return limit.Wait is { } wait
                    ? new(StatusCodes.Status429TooManyRequests, limit.Reason, limit.Message) { RetryAfter = wait }
                    : new(StatusCodes.Status403Forbidden, limit.Reason, limit.Message);
            case NoMemoryException:
                return new(StatusCodes.Status503ServiceUnavailable, NoMemoryException.Reason, error.Message);
            case RefusalException refusal:
                return ProblemException.Rejected(refusal.Reason, refusal.Message);
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } large:
                var most = http.Features.Get<Account>()?.Limits.RequestBytes ?? JsonBody.MostBytes;
                return new(large.StatusCode, "too-large", $"The body is over {most:N0} bytes: send fewer commands at a time.");
            case BadHttpRequestException bad:
                return new(bad.StatusCode, "invalid", bad.Message);
            case InvalidDataException:
                return new(StatusCodes.Status500InternalServerError, "damaged", $"A row of the journal cannot be read: {error.Message}.");
            case var _ when database.IsTemporary(error):
                var cause = database.Status.Trouble is { } trouble ? $" ({trouble})" : "";
                return new(StatusCodes.Status503ServiceUnavailable, "database", $"The database is not answering{cause}: a retry is safe.");
            default:
                LogUnexpected(log, error);
                return new(
                    StatusCodes.Status500InternalServerError, "internal",
                    "The node met an error that it did not expect. Its log has the details.");
        }
    }

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private static partial void LogUnexpected(ILogger log, Exception error);
}
