using Halftick.Node.Api;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;

namespace Halftick.Node.Gateways.Http;

/// <summary>The routes with which an operator watches FIX sessions, and upsets them so that their clients can rehearse recovery.</summary>
internal sealed class FixEndpoints(FixPorts ports, SessionDirectory sessions, SessionJournal journal, MembershipStatus membership)
{
    private const int MostSkipped = 1_000_000, LongestDelayMs = 60_000;

    // Reading a session must not start one that has never been used.
    private static readonly SessionStatus Unused =
        new(Node: null, IsLoggedOn: false, NextInbound: 1, NextOutbound: 1, OpenOrders: 0, DelayMs: 0);

    public static SessionName SessionNamed(string text, FixPorts ports, IReadOnlyList<SessionName> used) =>
        SessionName.Parse(text) is { } name && (ports.Has(name) || used.Contains(name))
            ? name
            : throw new ProblemException(
                StatusCodes.Status404NotFound, "unknown-session",
                $"There is no FIX session {Words.Quoted(text)}: a name is SenderCompID-TargetCompID, such as CLIENT1-EDGX.");

    public void Map(RouteGroupBuilder v1)
    {
        var routes = v1.MapGroup("fix/sessions").WithTags("FIX").Allow(Audience.Operators);
        routes.MapGet("", ListAsync).WithName("listFixSessions").WithSummary("List the FIX sessions");
        routes.MapGet("{session}", ReadAsync).WithName("readFixSession").WithSummary("Read a FIX session");
        routes.MapDelete("{session}/connection", DropAsync).WithName("dropFixSession")
            .WithSummary("Drop a FIX session's connection, with no Logout");
        routes.MapPost("{session}/skip", SkipAsync).Accepts<FixSkipBody>("application/json").WithName("skipFixSequenceNumbers")
            .WithSummary("Make a gap in a FIX session's sequence numbers");
        routes.MapPut("{session}/delay", DelayAsync).Accepts<FixDelayBody>("application/json").WithName("delayFixReports")
            .WithSummary("Delay a FIX session's reports");
    }

    private static FixSessionView ViewOf(SessionName name, SessionStatus now) =>
        new($"{name}", now.IsLoggedOn, now.NextInbound, now.NextOutbound, now.OpenOrders, now.DelayMs, now.Node, now.Damage);

    private async Task<FixSessionList> ListAsync(CancellationToken cancellation)
    {
        var used = await UsedAsync(cancellation);
        var names = used.Union(ports.Sessions).OrderBy(name => $"{name}", StringComparer.Ordinal);
        return new FixSessionList(await Task.WhenAll(names.Select(name => ViewAsync(name, used, cancellation))));
    }

    private async Task<FixSessionView> ReadAsync(string session, CancellationToken cancellation) =>
        await ViewAsync(await NameAsync(session, cancellation), await UsedAsync(cancellation), cancellation);

    private async Task<FixSessionView> DropAsync(string session, CancellationToken cancellation) =>
        await TellAsync(new Control(await NameAsync(session, cancellation), Drop: true), cancellation);

    private async Task<FixSessionView> SkipAsync(string session, HttpRequest request, CancellationToken cancellation)
    {
        var body = await request.ReadAsync<FixSkipBody>();
        if (body is { Outbound: null, Inbound: null })
            throw ProblemException.BadRequest("The body needs outbound, inbound or both: how many sequence numbers to skip.");
        var control = new Control(
            await NameAsync(session, cancellation),
            SkipOutbound: Fields.Number("outbound", body.Outbound, 1, MostSkipped) ?? 0,
            SkipInbound: Fields.Number("inbound", body.Inbound, 1, MostSkipped) ?? 0);
        return await TellAsync(control, cancellation);
    }

    private async Task<FixSessionView> DelayAsync(string session, HttpRequest request, CancellationToken cancellation)
    {
        var delay = Fields.Number("delayMs", (await request.ReadAsync<FixDelayBody>()).DelayMs, 0, LongestDelayMs);
        return await TellAsync(new Control(await NameAsync(session, cancellation), DelayMs: delay), cancellation);
    }

    private async Task<FixSessionView> ViewAsync(SessionName name, IReadOnlyList<SessionName> used, CancellationToken cancellation) =>
        used.Contains(name) ? await TellAsync(new Control(name), cancellation) : ViewOf(name, Unused);

    private async Task<FixSessionView> TellAsync(Control control, CancellationToken cancellation) => ViewOf(
        control.Session,
        await sessions.TellAsync(control, cancellation) ?? throw new ProblemException(
            StatusCodes.Status503ServiceUnavailable, "outcome-unknown",
            $"The session {control.Session} is moving or recovering: read it again shortly."));

    private Task<IReadOnlyList<SessionName>> UsedAsync(CancellationToken cancellation) =>
        membership.IsMember ? journal.SessionsAsync(cancellation) : throw ProblemException.NotReady();

    private async Task<SessionName> NameAsync(string text, CancellationToken cancellation) =>
        SessionNamed(text, ports, await UsedAsync(cancellation));
}
