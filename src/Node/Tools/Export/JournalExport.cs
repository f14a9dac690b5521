using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Export;

internal enum ExportContent
{
    Trades,
    Events,
    Reports,
}

/// <summary>Writes journals out, one symbol after another, holding no more than a page of the database at a time.</summary>
internal sealed class JournalExport(ExportContent content, ExportFormat format, bool explain)
{
    /// <summary>Gives the number of trades or events written. At a damaged row or a gap it fails, with all before that written.</summary>
    public async Task<long> WriteAsync(
        JournalReader journal, IEnumerable<Symbol> symbols, TextWriter output, CancellationToken cancellation)
    {
        using var writer = new ExportWriter<EventView>(output, format, EventColumns.Of(content, explain), ApiJson.Default.EventView);
        await writer.FlushAsync(cancellation);
        foreach (var symbol in symbols)
        {
            var (name, next) = (symbol.ToString(), 1L);
            await foreach (var row in journal.RowsAsync(symbol, afterEvent: 0, cancellation))
            {
                var entries = EntriesOf(row, symbol, next);
                next += entries.Length;
                foreach (var entry in entries.Where(entry => content == ExportContent.Events || entry.Event is Traded))
                    writer.Write(entry.ToView(name, explain));
                await writer.FlushAsync(cancellation);
            }
        }

        return writer.Count;
    }

    private static JournalEntry[] EntriesOf(JournalRow row, Symbol symbol, long expected)
    {
        try
        {
            var entries = row.Entries();
            return row.FirstNumber == expected ? entries : throw new InvalidDataException($"it starts at event {row.FirstNumber}");
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException(
                $"The export stops before event {expected} of {symbol}: the row that should hold it is wrong, because {error.Message}. "
                + "Check the journal with halftick audit.",
                error);
        }
    }
}
