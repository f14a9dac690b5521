using Halftick.Node.Api;
using Halftick.Node.Cluster;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Gateways.Http;

/// <summary>The routes with which an operator puts a venue in trouble, in every symbol and on every node.</summary>
internal sealed class FaultEndpoints(FaultRegister register, MembershipStatus membership)
{
    public void Map(RouteGroupBuilder v1)
    {
        var routes = v1.MapGroup("").WithTags("Faults").Allow(Audience.Operators);
        routes.MapPut("venues/{venue}/fault", StartAsync).Accepts<FaultBody>("application/json").WithName("startFault")
            .WithSummary("Put a venue in trouble, in every symbol");
        routes.MapGet("venues/{venue}/fault", ReadAsync).WithName("readFault").WithSummary("Read a venue's fault");
        routes.MapDelete("venues/{venue}/fault", EndAsync).WithName("endFault").WithSummary("End a venue's fault");
        routes.MapGet("faults", ListAsync).WithName("listFaults").WithSummary("List the faults in force");
    }

    private static FaultView ViewOf(StoredFault fault) => new($"{fault.Venue}", fault.Kind, fault.Since);

    private async Task<FaultList> ListAsync(CancellationToken cancellation) => new([.. (await InForceAsync(cancellation)).Select(ViewOf)]);

    private async Task<FaultView> ReadAsync(string venue, CancellationToken cancellation) =>
        await ViewAsync(await NamedAsync(venue, cancellation), cancellation);

    private async Task<FaultView> StartAsync(string venue, HttpRequest request, CancellationToken cancellation)
    {
        var kind = (await request.ReadAsync<FaultBody>()).Kind;
        return await SetAsync(await NamedAsync(venue, cancellation), kind, cancellation);
    }

    private async Task<FaultView> EndAsync(string venue, CancellationToken cancellation) =>
        await SetAsync(await NamedAsync(venue, cancellation), kind: null, cancellation);

    private async Task<FaultView> SetAsync(Venue venue, VenueFault? kind, CancellationToken cancellation) =>
        await register.SetAsync(venue, kind, cancellation) is [_, ..] silent
            ? throw new ProblemException(
                StatusCodes.Status503ServiceUnavailable, "outcome-unknown",
                $"The change is stored, but {string.Join(" and ", silent)} did not confirm it in time: a retry is safe.")
            : await ViewAsync(venue, cancellation);

    private async Task<FaultView> ViewAsync(Venue venue, CancellationToken cancellation) =>
        (await InForceAsync(cancellation)).Find(fault => fault.Venue == venue) is { } fault ? ViewOf(fault) : new($"{venue}");

    private Task<List<StoredFault>> InForceAsync(CancellationToken cancellation) =>
        membership.IsMember ? register.ReadAsync(cancellation) : throw ProblemException.NotReady();

    private async Task<Venue> NamedAsync(string text, CancellationToken cancellation)
    {
        var faults = await InForceAsync(cancellation);
        return Venue.TryParse(text, out var venue)
            && (venue.IsKnown || faults.Exists(fault => fault.Venue == venue) || await register.IsInAnySymbolAsync(venue, cancellation))
            ? venue
            : throw new ProblemException(StatusCodes.Status404NotFound, "unknown-venue", FaultView.NoSuchVenue(text));
    }
}
