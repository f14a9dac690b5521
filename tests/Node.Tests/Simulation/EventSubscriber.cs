using Halftick.Node.Api;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Simulation;

/// <summary>Follows one symbol's events as a WebSocket's client does, and goes to another node when its own is lost.</summary>
internal sealed class EventSubscriber(World world, Symbol symbol)
{
    private readonly List<JournalEntry> seen = [];
    private TimeSpan startedAt;

    public long Count => seen.Count;

    public async Task FollowAsync()
    {
        for (; world.Nodes.Count > 0; await world.Scheduler.Delay(TimeSpan.FromMilliseconds(100)))
        {
            try
            {
                await FollowAsync(world.Scheduler.OneOf(world.Nodes));
            }
            catch (EventsLostException) when (world.Rollbacks.Count > 0)
            {
                StartAgain();
            }
            catch (OperationCanceledException)
            {
                // Its node has gone.
            }
        }
    }

    public void AddTo(History history) => seen.ForEach(entry => history.Add(entry.ToView($"{symbol}", explain: false)));

    private async Task FollowAsync(SimulatedNode node)
    {
        var isResuming = seen.Count > 0;
        await foreach (var page in node.History.FollowAsync(symbol, seen.Count, node.Life))
        {
            // A number alone does not tell a node which events the client has had, so one that comes back after a rollback starts again.
            if (isResuming && world.Rollbacks.Exists(rollback => rollback.NoticedAt > startedAt))
            {
                StartAgain();
                return;
            }

            isResuming &= page.LastDurable < seen.Count;
            seen.AddRange(page.Entries);
        }
    }

    private void StartAgain()
    {
        seen.Clear();
        startedAt = world.Scheduler.Now;
    }
}
