using System.Globalization;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>Databento's market-by-order schema as CSV: order flow in any number of symbols, a record a row.</summary>
internal sealed class DatabentoFile(TextFile file, ReplayTarget target, FileNotes notes)
{
    private const int MarketByOrder = 160, TopOfBook = 64;
    private const decimal UnitsInDollar = 1_000_000_000, UnitsInTick = 100_000;

    private static readonly Column ReceivedColumn = new("ts_recv") { Optional = true };
    private static readonly Column EventColumn = new("ts_event") { Optional = true };
    private static readonly Column TypeColumn = new("rtype") { Optional = true };
    private static readonly Column PublisherColumn = new("publisher_id") { Optional = true };
    private static readonly Column InstrumentColumn = new("instrument_id", "product_id") { Optional = true };
    private static readonly Column ActionColumn = new("action");
    private static readonly Column SideColumn = new("side");
    private static readonly Column PriceColumn = new("price");
    private static readonly Column SizeColumn = new("size");
    private static readonly Column OrderColumn = new("order_id");
    private static readonly Column FlagsColumn = new("flags") { Optional = true };
    private static readonly Column SymbolColumn = new("symbol", "raw_symbol") { Optional = true };

    private static readonly TableLayout Layout = new(
        "Databento's MBO CSV",
        ReceivedColumn, EventColumn, TypeColumn, PublisherColumn, InstrumentColumn, ActionColumn, SideColumn, PriceColumn, SizeColumn,
        new("channel_id") { Optional = true }, OrderColumn, FlagsColumn, new("ts_in_delta") { Optional = true },
        new("sequence") { Optional = true }, SymbolColumn);

    private readonly TableReader table = new(file, Layout);
    private readonly TapeClock clock = new();
    private readonly Dictionary<(ulong Publisher, Symbol), DatabentoFeed> feeds = [];
    private ulong? firstUnnamed;
    private bool? pricesAreRaw;

    public static ReplayFormat Format { get; } = new(
        "databento",
        $"{Layout.Description} and ts_event",
        Recognises,
        (file, target, notes) => new DatabentoFile(file, target, notes).Read());

    /// <summary>Whether there are several instruments, in a file that names no symbols. It reads no more than it takes to tell.</summary>
    public static bool HasSeveralUnnamed(TextFile file)
    {
        var table = new TableReader(file, Layout);
        for (ulong? first = null; table.Read() && table.Cell(SymbolColumn) is null;)
        {
            if ((first ??= Optional(table, InstrumentColumn)) != Optional(table, InstrumentColumn))
                return true;
        }

        return false;
    }

    private static bool Recognises(TextFile file) => Layout.Find(file) is { } start
        && (start.Headings.Any(heading => ReceivedColumn.IsCalled(heading) || EventColumn.IsCalled(heading))
            || start.FirstRow(file) is [_, _, "160", _, _, [>= 'A'], [>= 'A'], ..]);

    private static ulong Optional(TableReader table, Column column) => table.Cell(column) is null ? 0 : table.Id(column);

    private IEnumerable<ReplayStep> Read()
    {
        while (table.Read())
        {
            if (table.Cell(TypeColumn) is [>= '0' and <= '9', ..] && table.Id(TypeColumn) != MarketByOrder)
                throw table.Error(TypeColumn, $"is not {MarketByOrder}, so the row is not of the mbo schema");
            var step = new ReplayStep(table.LineNumber, TimeOf(), SymbolOf());
            var record = RecordOf();
            if (step.Symbol == default)
            {
                yield return step;
                continue;
            }

            var messages = FeedOf(step.Symbol).Messages(record, step.Time) ?? throw table.Error(
                OrderColumn, "is that of an open order: a spreadsheet has rounded the ids to 15 digits. Use the file as it was exported");
            yield return step with { Message = messages.FirstOrDefault() };
            foreach (var message in messages.Skip(1))
                yield return step with { Message = message, Continues = true };
        }
    }

    private DatabentoFeed FeedOf(Symbol symbol)
    {
        var key = (Publisher: Optional(table, PublisherColumn), symbol);
        if (feeds.TryGetValue(key, out var feed))
            return feed;
        if (feeds.Count > 0 && feeds.Keys.First().Publisher != key.Publisher)
            notes.Say("The file has several publishers. A symbol's orders from all of them were played into one book.");
        return feeds[key] = new DatabentoFeed(feeds.Count);
    }

    private DatabentoRecord RecordOf()
    {
        var action = table.Text(ActionColumn).ToUpperInvariant() is [('A' or 'C' or 'M' or 'R' or 'T' or 'F' or 'N') and var letter]
            ? letter
            : throw table.Error(ActionColumn, "must be A, C, M, R, T, F or N");
        Side? side = table.Cell(SideColumn)?.ToUpperInvariant() switch
        {
            "B" => Side.Buy,
            "A" => Side.Sell,
            "N" or null => null,
            _ => throw table.Error(SideColumn, "must be B for a bid, A for an ask or N"),
        };
        var record = new DatabentoRecord(
            action, side, PriceOf(), table.WholeNumber(SizeColumn, 0, uint.MaxValue), table.Id(OrderColumn),
            IsTopOfBook: (Optional(table, FlagsColumn) & TopOfBook) != 0);
        return record is { Action: 'A' or 'M', IsTopOfBook: false, Price: null }
            ? throw file.Error(table.LineNumber, $"the row has the action {action} and no price.")
            : record;
    }

    // It is in dollars, or in billionths of one. No stock costs a million dollars, and none less than 100,000 billionths.
    private decimal? PriceOf()
    {
        if (table.Cell(PriceColumn)?.ToUpperInvariant() is not { } text || text is "NAN" or "NA" or "NULL")
            return null;

        // The largest number stands for no price, even when it has been through floating point.
        if (double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var rough) && rough is > 9.2e18 and < 9.3e18)
            return null;
        var value = table.Number(PriceColumn, long.MinValue, long.MaxValue);
        var size = Math.Abs(value);
        if (size > 9.2e18m)
            return null;
        if (size > Price.Highest.Dollars || size % UnitsInTick != 0 || text.EndsWith("000000000", StringComparison.Ordinal))
            pricesAreRaw = size > Price.Highest.Dollars;
        else if (size != 0 && pricesAreRaw is null)
            throw table.Error(PriceColumn, "may be in dollars or in billionths of one. Use the file as pretty_px exports it");
        return pricesAreRaw is true ? value / UnitsInDollar : value / 1.000000000m;
    }

    // Databento sorts by the time that it received a record.
    private TimeSpan TimeOf()
    {
        var column = table.Cell(ReceivedColumn) is null or "18446744073709551615" or "NaT" ? EventColumn : ReceivedColumn;
        var text = table.Cell(column) ?? throw file.Error(table.LineNumber, "the row has no ts_recv and no ts_event.");
        return !text.Contains(':') ? clock.ReadUnix(text) ?? clock.SinceEpoch(new TimeSpan((long)(table.Id(column) / 100)))
            : clock.Read(text, date: null)
                ?? throw table.Error(column, "is not a time such as 2025-07-17T13:30:00.125Z or 1752759000125000000");
    }

    private Symbol SymbolOf()
    {
        if (table.Cell(SymbolColumn) is { } name)
            return Ticker.Read(name, notes) ?? throw table.Error(SymbolColumn, Ticker.Fault);
        var instrument = Optional(table, InstrumentColumn);
        var byNumber = Symbol.TryParse($"{instrument}", out var number) ? number : default;
        var picksNumber = target.Symbol?.ToString().All(char.IsAsciiDigit) is true && instrument != 0;
        if (!target.ByInstrument && !picksNumber && (feeds.Count == 0 ? firstUnnamed ??= instrument : firstUnnamed) == instrument)
            return target.SymbolFor(file);
        notes.Say(byNumber == default
            ? "An instrument_id of more than 8 digits cannot serve as a symbol, and was skipped. Export the file with map_symbols."
            : "An instrument that the file gives no symbol is called by its instrument_id. To have symbols, export it with map_symbols.");
        return byNumber;
    }
}
