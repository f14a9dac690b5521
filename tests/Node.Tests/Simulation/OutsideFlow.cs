using Halftick.Node.Api;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Tests.Simulation;

/// <summary>Turns some of the synthetic flow to outside venues, dark shares and the routing options.</summary>
internal static class OutsideFlow
{
    // The flow gives the last no quote, so that one is a dark pool.
    private static readonly string[] Venues = ["NYSE", "IEX", "MEMX"];

    /// <summary>The first format cannot store any of it.</summary>
    public static ApiCommand Varied(this ApiCommand command, World world) =>
        world.Format == FormatVersion.First ? command : Vary(command, world.Scheduler);

    private static ApiCommand Vary(ApiCommand command, Scheduler scheduler) => command switch
    {
        QuoteCommand when scheduler.Chance(0.15) =>
            new DarkCommand(scheduler.OneOf(Venues), 100 * scheduler.Random.Next(4), 100 * scheduler.Random.Next(4)),
        OrderCommand { Route: not null } order when scheduler.Chance(0.4) => scheduler.OneOf(
        [
            order with { Route = scheduler.OneOf(["rout", "rouz", "allb"]) },
            order with { Route = $"to:{scheduler.OneOf(Venues)}", Iso = true },
        ]),
        OrderCommand { Route: null, Peg: null, Retail: null, Show: null } order when scheduler.Chance(0.25) => scheduler.OneOf(
        [
            order with { Venue = scheduler.OneOf(Venues) },
            order with { Route = order.Ioc == true ? "rout" : $"post:{scheduler.OneOf(Venues)}" },
            order with { Route = "roux", SuperAggressive = true },
        ]),
        _ => command,
    };
}
