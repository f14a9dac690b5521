using Halftick.Node.Formats.Binary;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Trading;

/// <summary>A desk at one moment. It shares nothing mutable with the desk, so it can be encoded while trading goes on.</summary>
/// <param name="LastCommand">The first event of the latest command, which a decision that the router still owes belongs to.</param>
/// <param name="FinishedOrders">Encoded <see cref="OrderRecord"/>s, oldest first.</param>
internal sealed record DeskSnapshot(
    long LastNumber,
    long LastCommand,
    IReadOnlyCollection<IMarketEvent> Market,
    IReadOnlyCollection<OpenOrder> OpenOrders,
    IReadOnlyList<ArraySegment<byte>> FinishedOrders,
    byte[] Receipts,
    Lazy<byte[]> Feed)
{
    /// <summary>The entries that rebuild its <see cref="VenueLines"/>, one in each row.</summary>
    public IReadOnlyList<JournalRow> Lines { get; init; } = [];

    // Too little would have the buffer doubled, which a deep book can ill afford.
    private int UsualBytes => 4096 + (OpenOrders.Count * 110) + OpenOrders.Sum(order => order.Name.Account.Length + order.Name.Id.Length)
        + FinishedOrders.Sum(order => order.Count + 2) + Receipts.Length + Feed.Value.Length + Lines.Sum(row => row.Bytes.Length + 2);

    /// <summary>The desk that it makes has at least these <see cref="Desk.Bytes"/>.</summary>
    public long LeastDeskBytes() => ((long)OpenOrders.Count * OrderDirectory.OrderBytes)
        + FinishedOrders.Sum(order => (long)order.Count + Orders.FinishedOrders.PlaceBytes) + (2L * Receipts.Length);

    /// <param name="format">The database's. The parts that are already encoded may hold anything up to that.</param>
    public byte[] ToBytes(int format = FormatVersion.First)
    {
        var w = new ByteWriter(UsualBytes) { Limit = format }
            .PutVersion()
            .Need(format, "a snapshot")
            .Put(LastNumber)
            .Put(LastCommand)
            .PutList(Market, EventFormat.Events.Write)
            .PutList(OpenOrders, static (w, order) => order.Write(w))
            .PutList(FinishedOrders, static (w, order) => w.Put(order))
            .Put(Receipts)
            .Put(Feed.Value);
        if (Lines.Count > 0)
            w.Need(ILineEvent.Since, "latency").PutList(Lines, static (w, row) => w.Put(row.Bytes));
        return w.ToChecksummedArray();
    }

    /// <exception cref="InvalidDataException">It is damaged, or a later release wrote it.</exception>
    public static DeskSnapshot FromBytes(byte[] bytes)
    {
        var r = ByteReader.Verified(bytes).Version();
        return new DeskSnapshot(
            r.Long(), r.Long(), new EncodedList<IMarketEvent>(r, EventFormat.Events.Read), new EncodedList<OpenOrder>(r, OpenOrder.Read),
            r.List(static r => r.Block()), r.Block().ToArray(), new(r.Block().ToArray()))
        {
            Lines = r.Remaining > 0 ? r.List(static r => new JournalRow(r.Block().ToArray())) : [],
        };
    }
}
