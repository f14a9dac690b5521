namespace Halftick.Node.Formats.Text;

/// <summary>
/// The rows of a user's table, one at a time. It finds the separator and the header, passes over a title and blank rows, and refuses,
/// with the line and the column, whatever it could read in more than one way.
/// </summary>
internal sealed class TableReader
{
    /// <summary>A quoted cell may hold line breaks. The row is split afresh after each, so there must be few.</summary>
    public const int MostLinesInRow = 100;

    private readonly TextFile file;
    private readonly TableLayout layout;
    private readonly TableStart start;
    private readonly NumberStyle numbers;
    private readonly int[] places;
    private readonly List<string> cells = [];

    public TableReader(TextFile file, TableLayout layout)
    {
        (this.file, this.layout) = (file, layout);
        start = layout.Find(file) ?? throw new BadInputException($"{file.Name}: no header or row was found; {layout.Description}.");
        for (var line = 0; line < start.LinesAbove; line++)
            file.ReadLine();
        LineNumber = file.LineNumber;

        // Semicolons are what a spreadsheet writes where the comma is the decimal mark.
        numbers = new NumberStyle(pointIsLikely: start.Separator != ';');
        places = [.. layout.Columns.Select((column, usual) => start.Headings.Count == 0 ? usual : PlaceInHeader(column))];
    }

    /// <summary>The line on which the current row starts.</summary>
    public int LineNumber { get; private set; }

    /// <summary>Moves to the next row. False at the end of the file.</summary>
    public bool Read()
    {
        do
        {
            if (file.ReadLine() is not { } row)
                return false;
            LineNumber = file.LineNumber;
            while (!Cells.TrySplit(row, start.Separator, cells))
            {
                var mayGoOn = row.Length < TextFile.MostLineBytes && file.LineNumber - LineNumber + 1 < MostLinesInRow;
                row = mayGoOn && file.ReadLine() is { } more
                    ? $"{row}\n{more}"
                    : throw Error("a quote opens and is never closed. Close it, or take it out.");
            }
        }
        while (cells.Count == 0 || cells.SequenceEqual(start.Headings));

        if (start.Headings.Count > 0 && cells.Count > start.Headings.Count)
            throw Error($"the row has {cells.Count} cells and the header {start.Headings.Count}. Quote any cell that holds the separator.");
        if (start.Headings.Count == 0 && cells.Count > layout.Columns.Length)
            throw Error($"the row has {cells.Count} cells, but {layout.Description}. Check the file, or name its columns in a header.");
        return true;
    }

    /// <summary>A cell that must not be empty.</summary>
    public string Text(Column column) => Cell(column) ?? throw Error($"the row has no {column.Name}; {layout.Description}.");

    /// <summary>Null for a cell that is empty or missing.</summary>
    public string? Cell(Column column)
    {
        var place = places[Array.IndexOf(layout.Columns, column)];
        return place >= 0 && place < cells.Count && cells[place] is not "" ? cells[place] : null;
    }

    public decimal Number(Column column, decimal least, decimal most) => Number(column, least, most, whole: false);

    public long WholeNumber(Column column, long least, long most) => (long)Number(column, least, most, whole: true);

    /// <summary>A whole number that names something, and may use all of 64 bits.</summary>
    public ulong Id(Column column) => (ulong)Number(column, 0, ulong.MaxValue, whole: true);

    /// <summary>An error to throw about a cell of the current row. <paramref name="fault"/> follows the cell's name and value.</summary>
    public BadInputException Error(Column column, string fault) => Error($"{column.Name} {Words.Quoted(Text(column))} {fault}.");

    private BadInputException Error(string cause) => file.Error(LineNumber, cause);

    private decimal Number(Column column, decimal least, decimal most, bool whole)
    {
        if (numbers.Read(Text(column), whole, out var value) is { } fault)
            throw Error(column, column.Unit is null ? fault : $"{fault}. The column is in {column.Unit}");
        return value >= least && value <= most ? value : throw Error(column, $"must be from {least} to {most}");
    }

    private int PlaceInHeader(Column column) => start.Headings.Index().Where(heading => column.IsCalled(heading.Item)).ToList() switch
    {
        [var only] => only.Index,
        [] => column.Optional ? -1 : throw Error($"the header has no column '{column.Name}'; {layout.Description}."),
        [var first, var second, ..] => throw Error(
            $"both {Words.Quoted(first.Item)} and {Words.Quoted(second.Item)} could be the column '{column.Name}'. Rename one."),
    };
}
