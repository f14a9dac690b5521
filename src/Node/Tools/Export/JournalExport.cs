using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tools.Export;

internal enum ExportContent
{
    Trades,
    Events,
}

internal enum ExportFormat
{
    Csv,
    Jsonl,
}

/// <summary>Writes journals out, one symbol after another, holding no more than a page of the database at a time.</summary>
internal sealed class JournalExport(ExportContent content, ExportFormat format, bool explain)
{
    /// <summary>Gives the number of trades or events written. At a damaged row or a gap it fails, with all before that written.</summary>
    public async Task<long> WriteAsync(
        JournalReader journal, IEnumerable<Symbol> symbols, TextWriter output, CancellationToken cancellation)
    {
        // Standard output is flushed at every write, so it is given a journal row's worth at a time and not a cell.
        using var pending = new StringWriter { NewLine = "\n" };
        using var table = format == ExportFormat.Csv ? new CsvTable(pending, EventColumns.Of(content, explain)) : null;
        await FlushAsync();

        long written = 0;
        foreach (var symbol in symbols)
        {
            var (name, next) = (symbol.ToString(), 1L);
            await foreach (var row in journal.RowsAsync(symbol, afterEvent: 0, cancellation))
            {
                var entries = EntriesOf(row, symbol, next);
                next += entries.Length;
                foreach (var entry in entries.Where(entry => content == ExportContent.Events || entry.Event is Traded))
                {
                    Write(entry.ToView(name, explain));
                    written++;
                }

                await FlushAsync();
            }
        }

        return written;

        void Write(EventView view)
        {
            if (table is null)
                pending.WriteLine(JsonSerializer.Serialize(view, ApiJson.Default.EventView));
            else
                table.Write(view);
        }

        async Task FlushAsync()
        {
            await output.WriteAsync(pending.ToString().AsMemory(), cancellation);
            pending.GetStringBuilder().Clear();
        }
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
