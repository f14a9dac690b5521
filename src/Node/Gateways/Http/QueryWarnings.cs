using System.Text.Encodings.Web;
using System.Text.Json;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Gateways.Http;

/// <summary>A query parameter that its route reads.</summary>
internal sealed record KnownParameter(string Name);

/// <summary>
/// Names the query parameters that a route does not know, and ignores: in a header of every answer, and in a field of one that is a JSON
/// object of the API.
/// </summary>
internal sealed class QueryWarnings(RequestDelegate next)
{
    public const string Field = "warnings", Header = "Ignored-Parameters";

    private const int MostNamed = 10, LongestName = 60;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public Task InvokeAsync(HttpContext http) =>
        http.Request.QueryString.HasValue && http.GetEndpoint() is RouteEndpoint route ? WarnAsync(http, route) : next(http);

    // A value is never repeated, since it may be a key that was put in the wrong place.
    private static IEnumerable<string> Warnings(List<string> unknown, List<string> known)
    {
        foreach (var name in unknown.Take(MostNamed))
        {
            yield return $"The parameter {Words.Quoted(name)} is not known, and was ignored. "
                + (known is [] ? "This route takes none." : Words.Suggest(name, known));
        }

        if (unknown.Count > MostNamed)
            yield return $"So were {unknown.Count - MostNamed} more.";
    }

    private async Task WarnAsync(HttpContext http, RouteEndpoint route)
    {
        List<string> known = [.. route.Metadata.GetOrderedMetadata<KnownParameter>().Select(parameter => parameter.Name)];
        List<string> unknown = [.. http.Request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase)];
        if (unknown is not [])
        {
            http.Response.Headers[Header] =
                string.Join(", ", unknown.Take(MostNamed).Select(name => Uri.EscapeDataString(name[..Math.Min(name.Length, LongestName)])));
        }

        // The OpenAPI document and the console's files are JSON too, but of formats that have no such field.
        if (unknown is [] || route.Metadata.GetMetadata<IExcludeFromDescriptionMetadata>()?.ExcludeFromDescription == true)
        {
            await next(http);
            return;
        }

        var body = http.Response.Body;
        var field = JsonSerializer.SerializeToUtf8Bytes(new Dictionary<string, object> { [Field] = Warnings(unknown, known) }, Readable);
        await using var warned = new AddedFieldStream(http.Response, field);
        http.Response.Body = warned;
        try
        {
            await next(http);
        }
        finally
        {
            http.Response.Body = body;
        }
    }
}
