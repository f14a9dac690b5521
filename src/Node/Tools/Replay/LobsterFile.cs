using System.Text.RegularExpressions;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>A LOBSTER message file: one symbol's Nasdaq order flow, a message a row.</summary>
internal static partial class LobsterFile
{
    private const int SecondsInADay = 24 * 60 * 60;

    private static readonly Column TimeColumn =
        new("time", "timestamp", "seconds", "time (sec)", "datetime") { Unit = "seconds after midnight" };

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

    public static bool HasHeader(TextFile file) =>
        Layout.Find(file) is { } start && Layout.Required.All(column => start.Headings.Any(column.IsCalled));

    [GeneratedRegex("_message_([0-9]{1,3})(?![0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Depth { get; }

    private static IEnumerable<ReplayStep> Read(TextFile file, ReplayTarget target, FileNotes notes)
    {
        var (table, clock) = (new TableReader(file, Layout), new TapeClock());
        var symbol = target.SymbolFor(file);
        var depth = Depth.Match(Path.GetFileName(file.Name)).Groups[1].Value;
        var best = depth switch { "" => "prices", "1" => "price", _ => $"{depth} prices" };
        notes.Say($"A LOBSTER file shows only its best {best} on each side, and not the book that it starts from. "
            + "So this book lacks orders that were added deeper, and may keep some that were deleted there.");
        while (table.Read())
            yield return new ReplayStep(table.LineNumber, TimeOf(table, clock), symbol) { Message = MessageOf(table) };
    }

    // LOBSTER writes seconds after midnight, and those who pass its files on often make a date and time of them.
    private static TimeSpan TimeOf(TableReader table, TapeClock clock)
    {
        var text = table.Text(TimeColumn);
        return text.Contains(':')
            ? clock.Read(text, date: null) ?? throw table.Error(TimeColumn, "is not a time such as 34200.004 or 2012-06-21 09:30:00.004")
            : clock.ReadUnix(text) ?? TimeSpan.FromTicks((long)(table.Number(TimeColumn, 0, SecondsInADay) * TimeSpan.TicksPerSecond));
    }

    private static TapeMessage? MessageOf(TableReader table)
    {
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

        TapeAction? action = type switch
        {
            MessageType.Add => TapeAction.Add,
            MessageType.PartCancel => TapeAction.Reduce,
            MessageType.Delete => TapeAction.Delete,
            MessageType.Execution => TapeAction.Execute,
            _ => null,
        };
        return action is null ? null : new TapeMessage(action.Value, (ulong)order, shares, price.Dollars, side) { MissesDeletes = true };
    }
}
