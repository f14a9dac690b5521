using System.Globalization;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Halftick.Node.Tools.Export;

/// <param name="Name">The field's name in the API's JSON.</param>
/// <param name="Value">A string is text; anything else is a number, a flag or a time.</param>
/// <param name="InTrades">Whether a table of trades alone has it.</param>
internal sealed record Column<T>(string Name, Func<T, object?> Value, bool InTrades = false);

/// <summary>Records as CSV, under a header, in which a number is a number to a spreadsheet and text is never a formula.</summary>
internal sealed partial class CsvTable<T> : IDisposable
{
    private readonly IReadOnlyList<Column<T>> columns;
    private readonly SepWriter writer;

    public CsvTable(TextWriter output, IReadOnlyList<Column<T>> columns)
    {
        this.columns = columns;
        writer = Sep.New(',').Writer(options => options with { Escape = true }).To(output, leaveOpen: true);
        writer.Header.Add(columns.Select(column => column.Name).ToArray());
        writer.Header.Write();
    }

    public void Write(T view)
    {
        using var row = writer.NewRow();
        for (var index = 0; index < columns.Count; index++)
            row[index].Set(CellOf(columns[index].Value(view)));
    }

    public void Dispose() => writer.Dispose();

    private static string CellOf(object? value) => value switch
    {
        null => "",
        string text => FormulaStart().Replace(text, "'"),
        bool flag => flag ? "true" : "false",
        DateTimeOffset time => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    // Where the comma is the decimal mark, a spreadsheet also starts a cell after a semicolon. Some read full-width signs as formulas.
    [GeneratedRegex("""(?<=^|;)(?=[\s"]*[-=+@\uFF0D\uFF1D\uFF0B\uFF20])""")]
    private static partial Regex FormulaStart();
}
