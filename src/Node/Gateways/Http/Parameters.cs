using System.Globalization;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Gateways.Http;

/// <summary>What a request says outside its body: in the path, the query and the headers.</summary>
internal static class Parameters
{
    public const string IdempotencyKey = "Idempotency-Key";

    private static readonly OrderedDictionary<string, Statuses> StatusSets = new(
        [
            new("open", Statuses.Open),
            .. Enum.GetValues<OrderStatus>().Where(Statuses.All.Has)
                .Select(status => KeyValuePair.Create(status.Word(), Statuses.Of(status))),
            new("all", Statuses.All),
        ],
        StringComparer.OrdinalIgnoreCase);

    public static string StatusWords => string.Join(", ", StatusSets.Keys);

    public static Symbol Symbol(string text) => Engine.Symbol.TryParse(text, out var symbol)
        ? symbol
        : throw ProblemException.BadRequest($"The symbol {Words.Quoted(text)} must be 1 to 8 of A-Z, 0-9 and '.'.");

    public static string? RequestId(this HttpContext http) => http.Request.Headers[IdempotencyKey] switch
    {
        [] => null,
        [{ } key] when Fields.IsName(key) => key,
        _ => throw ProblemException.BadRequest($"{IdempotencyKey} must be given once, as 1 to {Fields.LongestName} characters."),
    };

    public static string? Text(this HttpContext http, string name) => http.Request.Query[name] switch
    {
        [] => null,
        [[_, ..] text] => text,
        _ => throw ProblemException.BadRequest($"The parameter '{name}' must be given once, with a value."),
    };

    public static long Number(this HttpContext http, string name, long least, long most, long otherwise) => http.Request.Query[name] switch
    {
        [] => otherwise,
        [var text] when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value)
            && value >= least && value <= most => value,
        _ => throw ProblemException.BadRequest($"The parameter '{name}' must be a whole number from {least} to {most:N0}."),
    };

    /// <summary>Null when it is left out.</summary>
    public static string? OrderId(this HttpContext http, string name) => http.Request.Query[name] switch
    {
        [] => null,
        [{ } id] when Fields.IsOrderId(id) => id,
        _ => throw ProblemException.BadRequest(
            $"The parameter '{name}' must be given once, as an order's id: 1 to {Fields.LongestName} characters, with no '/'."),
    };

    /// <summary>Words with commas between them, or the parameter several times. Left out, it means the open orders.</summary>
    public static Statuses StatusSet(this HttpContext http, string name) => http.Request.Query[name]
        .SelectMany(text => (text ?? "").Split(',', StringSplitOptions.TrimEntries))
        .Select(word => StatusSets.TryGetValue(word, out var set) ? set : throw ProblemException.BadRequest(
            $"The parameter '{name}' has {Words.Quoted(word)}, which is not a status. {Words.Suggest(word, StatusSets.Keys)}"))
        .DefaultIfEmpty(Statuses.Open)
        .Aggregate((all, set) => all.With(set));

    /// <summary>A bare <c>?name</c> means true.</summary>
    public static bool Switch(this HttpContext http, string name) => http.Request.Query[name] switch
    {
        [] => false,
        [""] => true,
        [var text] when bool.TryParse(text, out var value) => value,
        _ => throw ProblemException.BadRequest($"The parameter '{name}' must be true or false."),
    };
}
