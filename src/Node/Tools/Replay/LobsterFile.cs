using Halftick.Node.Api;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>A LOBSTER message file: one symbol's Nasdaq order flow, a message a row.</summary>
internal static class LobsterFile
{
    private const int SecondsInADay = 24 * 60 * 60;

    private static readonly Column TimeColumn = new("time", "timestamp", "seconds", "time (sec)") { Unit = "seconds after midnight" };
    private static readonly Column TypeColumn = new("type", "event", "event type", "message type", "order type");
    private static readonly Column OrderColumn = new("order id", "id", "order", "reference");
    private static readonly Column SizeColumn = new("size", "shares", "quantity", "qty", "volume");
    private static readonly Column PriceColumn = new("price") { Unit = "$0.0001, so $585.33 is 5853300" };
    private static readonly Column SideColumn = new("direction", "side", "trade direction");
    private static readonly Column FirmColumn = new("mpid") { Optional = true };

    private static readonly TableLayout Layout = new(
        "a LOBSTER message file", TimeColumn, TypeColumn, OrderColumn, SizeColumn, PriceColumn, SideColumn, FirmColumn);

    private enum MessageType
    {
        Add = 1,
        PartCancel,
        Delete,
        Execution,
        HiddenExecution,
        AuctionTrade,
        Halt,
    }

    public static ReplayFormat Format { get; } = new("lobster", Layout.Description, file => Layout.Find(file) is not null, Read);

    private static IEnumerable<ReplayStep> Read(TextFile file, ReplayTarget target)
    {
        var table = new TableReader(file, Layout);
        var symbol = target.SymbolFor(file);
        var orders = new TapeOrders(target.Exchange);
        while (table.Read())
            yield return Step(table, symbol, orders);
    }

    private static ReplayStep Step(TableReader table, Symbol symbol, TapeOrders orders)
    {
        var time = TimeSpan.FromTicks((long)(table.Number(TimeColumn, 0, SecondsInADay) * TimeSpan.TicksPerSecond));
        var type = (MessageType)table.WholeNumber(TypeColumn, (int)MessageType.Add, (int)MessageType.Halt);

        // A skipped row has -1 or 0 where a cell does not apply. It is read all the same, or a row with shifted cells could pass for one.
        var skipped = type > MessageType.Execution;
        var order = table.WholeNumber(OrderColumn, skipped ? -1 : 0, long.MaxValue);
        var shares = (int)table.WholeNumber(SizeColumn, skipped ? -1 : type == MessageType.Delete ? 0 : 1, int.MaxValue);
        var price = new Price(table.WholeNumber(PriceColumn, skipped ? -1 : Price.Lowest.Units, Price.Highest.Units));
        var side = table.WholeNumber(SideColumn, long.MinValue, long.MaxValue) switch
        {
            1 => Side.Buy,
            -1 => Side.Sell,
            0 when skipped => default,
            _ => throw table.Error(SideColumn, "must be 1 for a buy or -1 for a sell"),
        };

        var line = table.LineNumber;
        (ApiCommand? Command, TapeTrade? Execution) played = type switch
        {
            MessageType.Add => (orders.Add(line, order, side, shares, price), null),
            MessageType.PartCancel => (orders.Reduce(order, shares), null),
            MessageType.Delete => (orders.Delete(order), null),
            MessageType.Execution => orders.Execute(line, order, shares, price),
            _ => default,
        };
        return new ReplayStep(line, time, symbol, played.Command, played.Execution);
    }
}
