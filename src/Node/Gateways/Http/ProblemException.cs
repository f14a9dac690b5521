using Halftick.Node.Api;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Text;
using Microsoft.AspNetCore.WebUtilities;

namespace Halftick.Node.Gateways.Http;

/// <summary>Ends a request with a problem document.</summary>
internal sealed class ProblemException(int status, string reason, string detail) : Exception(detail)
{
    public Problem Problem => new(status, ReasonPhrases.GetReasonPhrase(status), Message, reason);

    /// <summary>For a status that invites a retry. It is sent in whole seconds, at least one.</summary>
    public TimeSpan RetryAfter { get; init; }

    public static ProblemException BadRequest(string detail) => new(StatusCodes.Status400BadRequest, "invalid", detail);

    public static ProblemException NotEntitled(string deed) =>
        new(StatusCodes.Status403Forbidden, "not-entitled", $"Only an operator may {deed}: use an operator's key.");

    public static ProblemException Rejected(RejectReason reason, string detail) => new(
        reason switch
        {
            RejectReason.Duplicate => StatusCodes.Status409Conflict,
            RejectReason.UnknownOrder => StatusCodes.Status404NotFound,
            _ => StatusCodes.Status422UnprocessableEntity,
        },
        reason.Word(),
        detail);

    public static ProblemException Of(SymbolException error)
    {
        const int Unavailable = StatusCodes.Status503ServiceUnavailable;
        var (symbol, (kind, detail)) = (error.Symbol, error.Declined);
        return kind switch
        {
            SymbolError.UnknownSymbol =>
                new(StatusCodes.Status404NotFound, "unknown-symbol", $"The symbol {symbol} has had no command yet: check its name."),
            _ when SymbolMemory.LackIn(error.Declined) is { } lack =>
                new(Unavailable, NoMemoryException.Reason, $"Nothing was done in {symbol}. {lack}"),
            SymbolError.Busy => new(
                Unavailable, "busy", $"{symbol} has more waiting than it may hold, and nothing was done: send the request again shortly."),
            SymbolError.NotReady => NotReady(),
            SymbolError.RequestIdReused => new(
                StatusCodes.Status409Conflict, "duplicate",
                detail == "" ? "This Idempotency-Key has been used for a different request: choose a new key." : detail),
            SymbolError.Damaged => new(StatusCodes.Status500InternalServerError, "damaged", detail),
            _ => new(Unavailable, "outcome-unknown", (detail == "" ? $"{symbol} is moving or recovering" : detail.TrimEnd('.'))
                + ". The outcome of this request is unknown, and a retry is safe: send the same order, or the same Idempotency-Key."),
        };
    }

    public static ProblemException UnknownVenue(string name) => new(
        StatusCodes.Status404NotFound, "unknown-venue",
        $"The venue {Words.Quoted(name)} has no book here: use BZX, BYX, EDGA, EDGX, or an outside venue that the symbol knows.");

    public static ProblemException NotReady() =>
        new(StatusCodes.Status503ServiceUnavailable, "not-ready",
            "This node cannot trade yet, or is stopping: try again shortly, or use another node.");
}
