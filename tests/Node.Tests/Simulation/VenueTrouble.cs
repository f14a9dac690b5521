using Halftick.Node.Tools.Chaos;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Simulation;

/// <summary>An operator who gives venues faults, and holds the market to them from the moment that every node has heard.</summary>
internal sealed class VenueTrouble(World world, Findings findings, Dictionary<Symbol, ApiTrader> traders)
{
    // Counts the changes.
    private int steps;

    /// <summary>No order is accepted where the journal has a fault that forbids it, and every fault has ended.</summary>
    public static void Check(Symbol symbol, IEnumerable<JournalEntry> journal, Findings findings)
    {
        Dictionary<Venue, VenueFault?> kinds = [];
        foreach (var entry in journal)
        {
            if (entry.Event is VenueFaultChanged change)
                kinds[change.Venue] = change.Kind;
            if (entry.Event is OrderAccepted order && kinds.GetValueOrDefault(order.Terms.Venue) is not (null or VenueFault.StaleFeed))
                findings.AddViolation($"Event {entry.Number} of {symbol} accepts an order at a venue that is in trouble.");
        }

        if (kinds.Values.Any(kind => kind is not null))
            findings.AddViolation($"{symbol} still has a fault that was ended.");
    }

    public async Task RunAsync()
    {
        var scheduler = world.Scheduler;
        for (; world.IsStormy; await scheduler.Delay(scheduler.Between(0, 150)))
        {
            // One fault can take the place of another.
            var venue = scheduler.OneOf<Venue>([Exchange.Edgx, Exchange.Edgx, Exchange.Bzx, Venue.Parse("IEX")]);
            for (var goesOn = world.Strikes(FaultKind.VenueInTrouble); goesOn; goesOn = world.IsStormy && scheduler.Chance(0.4))
            {
                var kind = scheduler.OneOf(Enum.GetValues<VenueFault>());
                await ChangeAsync(venue, kind);
                if (kind != VenueFault.StaleFeed)
                    scheduler.Start(ProbeAsync(scheduler.OneOf(world.Symbols), venue, kind));
                await scheduler.Delay(scheduler.Between(0, 1_500));
            }

            if (world.VenueFaults.Count > 0)
                await ChangeAsync(venue, kind: null);
        }
    }

    private async Task ChangeAsync(Venue venue, VenueFault? kind)
    {
        steps++;
        world.VenueFaults = kind is { } started ? [new(venue, started, default)] : [];
        foreach (var node in world.Nodes)
        {
            await world.Scheduler.Delay(world.Scheduler.Between(0, 30));
            await node.ReadFaultsAsync();
        }
    }

    private async Task ProbeAsync(Symbol symbol, Venue venue, VenueFault kind)
    {
        var before = steps;
        if (await traders[symbol].IsAcceptedAtAsync(venue) && steps == before)
            findings.AddViolation($"{venue} accepted an order in {symbol} when every node knew of its fault, {kind}.");
    }
}
