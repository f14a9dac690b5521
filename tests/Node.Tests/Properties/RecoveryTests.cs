using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Properties;

/// <summary>
/// A twin runs beside a market that never fails. Again and again it is thrown away and rebuilt from its own last snapshot, or from nothing,
/// and its own events, so whatever a rebuild loses stays lost. The router's decisions count as commands, so it is also rebuilt while a
/// hand-off is undecided.
/// </summary>
public sealed class RecoveryTests
{
    // Short enough that orders and receipts are forgotten within a story.
    private const int Memory = 12;

    [Fact]
    public void A_rebuilt_market_behaves_identically() => Trial.Holds(MarketRecovers, commands: 30_000);

    [Fact]
    public void A_snapshot_prepared_over_many_commands_is_the_one_taken_at_once() => Trial.Holds(PreparationIsUnseen, commands: 30_000);

    [Fact]
    public void A_captured_desk_is_not_disturbed_by_later_commands() => Trial.Holds(CaptureHoldsStill, commands: 12_000);

    [Fact]
    public void A_desk_rebuilt_from_its_stored_bytes_behaves_identically() => Trial.Holds(DeskRecovers, commands: 12_000);

    private static void MarketRecovers(Story story)
    {
        var (market, twin, count) = (new Market(), new Market(), 0);
        List<IMarketEvent> stored = [];
        foreach (var (command, now) in story.Commands(market))
        {
            List<IMarketEvent> events = [.. twin.Execute(command, now)];
            Trial.Same(market.Execute(command, now), events, "The events");
            stored = ++count % story.SnapshotEvery == 0 ? [.. twin.Snapshot()] : [.. stored, .. events];
            if (count % story.RebuildEvery != 0)
                continue;

            twin = new Market();
            stored.ForEach(twin.Apply);
            Trial.Same(market.Snapshot(), twin.Snapshot(), "The snapshots");
            Assert.Equal(market.NextRouteRequest?.FailedVenues, twin.NextRouteRequest?.FailedVenues);
            Assert.Equal(market.NextRouteRequest?.ProbedVenues, twin.NextRouteRequest?.ProbedVenues);
            Assert.Equal((market.NextRouteRequest?.Handoff, market.NextLanding), (twin.NextRouteRequest?.Handoff, twin.NextLanding));
        }
    }

    private static void PreparationIsUnseen(Story story)
    {
        var (market, twin, count) = (new Market(), new Market(), 0);
        foreach (var (command, now) in story.Commands(market))
        {
            market.Execute(command, now);
            twin.Execute(command, now);
            twin.PrepareSnapshot(orders: 1);
            if (++count % story.SnapshotEvery != 0)
                continue;
            var prepared = twin.Snapshot();
            Trial.Same(market.Snapshot(), prepared, "The snapshots");
            Assert.Equal(prepared.ToList().Count, prepared.Count);
        }
    }

    private static void CaptureHoldsStill(Story story)
    {
        var (desk, count) = (new Desk(Memory), 0);
        List<(DeskSnapshot Unread, byte[] Bytes)> captured = [];
        foreach (var (command, now) in story.Commands(desk.Market))
        {
            desk.Execute(command, now, ReceiptOf(++count));
            if (count % story.SnapshotEvery == 0)
                captured.Add((desk.Capture(), desk.Capture().ToBytes()));
        }

        Assert.All(captured, capture => Assert.Equal(capture.Bytes, capture.Unread.ToBytes()));
    }

    private static void DeskRecovers(Story story)
    {
        var (desk, twin, count) = (new Desk(Memory), new Desk(Memory), 0);
        byte[]? snapshot = null;
        List<byte[]> rows = [];
        foreach (var (command, now) in story.Commands(desk.Market))
        {
            var receipt = ++count % 3 == 0 ? null : ReceiptOf(count);
            Assert.Equal(desk.Execute(command, now, receipt), twin.Execute(command, now, receipt));
            var entries = twin.TakeUnwritten();
            Trial.Same(desk.TakeUnwritten(), entries, "The journal entries");
            if (entries.Count == 0)
                continue;
            rows.Add(JournalRow.Of(entries, FormatVersion.Newest).Bytes);
            Trial.Same(entries, new JournalRow(rows[^1]).Entries(), "The entries read back");
            if (count % story.SnapshotEvery == 0)
                (snapshot, rows) = (twin.Capture().ToBytes(), []);
            if (count % story.RebuildEvery != 0)
                continue;

            twin = snapshot is null ? new Desk(Memory) : Desk.From(DeskSnapshot.FromBytes(snapshot), Memory);
            rows.SelectMany(row => new JournalRow(row).Entries()).ToList().ForEach(twin.Recover);
            Trial.Same(Contents(desk.Capture()), Contents(twin.Capture()), "The order records, receipts and books");
        }
    }

    private static Receipt ReceiptOf(int count) => new(Caller.Default.Account, $"request-{count}", Fingerprint: count);

    // Open orders are captured in no particular order.
    private static IEnumerable<object> Contents(DeskSnapshot snapshot) =>
    [
        snapshot.LastNumber,
        .. snapshot.Market,
        .. snapshot.OpenOrders.Select(order => order.ToRecord(live: null)).OrderBy(order => order.FirstEvent).SelectMany(Contents),
        .. snapshot.FinishedOrders.Select(bytes => OrderRecord.Read(new ByteReader(bytes))).SelectMany(Contents),
        Convert.ToHexString(snapshot.Receipts),
    ];

    private static IEnumerable<object> Contents(OrderRecord order) => [order with { Fills = Array.Empty<Fill>() }, .. order.Fills];
}
