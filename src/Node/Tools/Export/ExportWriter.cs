using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Halftick.Node.Tools.Export;

internal enum ExportFormat
{
    Csv,
    Jsonl,
}

/// <summary>
/// An export's lines in either format. Standard output is flushed at every write, so it is given a journal row's worth at a time.
/// </summary>
internal sealed class ExportWriter<T> : IDisposable
{
    private readonly StringWriter pending = new() { NewLine = "\n" };
    private readonly TextWriter output;
    private readonly CsvTable<T>? table;
    private readonly JsonTypeInfo<T> json;

    public ExportWriter(TextWriter output, ExportFormat format, IReadOnlyList<Column<T>> columns, JsonTypeInfo<T> json) =>
        (this.output, this.json, table) = (output, json, format == ExportFormat.Csv ? new CsvTable<T>(pending, columns) : null);

    public long Count { get; private set; }

    public void Write(T view)
    {
        Count++;
        if (table is null)
            pending.WriteLine(JsonSerializer.Serialize(view, json));
        else
            table.Write(view);
    }

    public async Task FlushAsync(CancellationToken cancellation)
    {
        await output.WriteAsync(pending.ToString().AsMemory(), cancellation);
        pending.GetStringBuilder().Clear();
    }

    public void Dispose()
    {
        table?.Dispose();
        pending.Dispose();
    }
}
