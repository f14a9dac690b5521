using System.Globalization;

namespace Halftick.Node.Formats.Text;

/// <summary>A column that a reader wants, and the other names that a header may give it.</summary>
internal sealed class Column(string name, params string[] otherNames)
{
    private readonly string[] keys = [.. otherNames.Append(name).Select(Key)];

    public string Name => name;

    public bool Optional { get; init; }

    /// <summary>What its numbers count, where a user might think otherwise.</summary>
    public string? Unit { get; init; }

    public bool IsCalled(string heading) => keys.Contains(Key(heading));

    /// <summary>"Order ID", "order_id" and "orderId" are one name. "Price ($)" is another: it may not be the price that we want.</summary>
    public static string Key(string heading) =>
        string.Concat(heading.Where(character => character is not (' ' or '_' or '-' or '.' or '#'))).ToUpperInvariant();
}

/// <summary>Where a table starts in its file.</summary>
/// <param name="LinesAbove">The title, blank lines and header above the first row.</param>
/// <param name="Headings">Empty when the columns go by position.</param>
internal sealed record TableStart(int LinesAbove, char Separator, IReadOnlyList<string> Headings)
{
    /// <summary>The cells of the first row, which is left unread.</summary>
    public List<string> FirstRow(TextFile file) => Cells.Split(file.PeekLine(LinesAbove) ?? "", Separator);
}

/// <summary>A kind of table, and how to find one in a file.</summary>
/// <param name="Name">What a message calls such a file, with its article.</param>
/// <param name="Columns">In the order that they have in a file without a header, the optional ones last.</param>
internal sealed record TableLayout(string Name, params Column[] Columns)
{
    public const int MostLinesAbove = 100;

    public IEnumerable<Column> Required => Columns.Where(column => !column.Optional);

    public string Description => $"{Name} has the columns {string.Join(", ", Required.Select(column => column.Name))}";

    /// <summary>Looks ahead, without reading, for a header or else a first row. Null when there is neither.</summary>
    public TableStart? Find(TextFile file)
    {
        TableStart? partHeader = null;
        for (var ahead = 0; ahead <= MostLinesAbove && file.PeekLine(ahead) is { } line; ahead++)
        {
            var splits = Cells.Separators.Select(separator => (Separator: separator, Cells: Cells.Split(line, separator))).ToList();
            foreach (var (separator, cells) in splits)
            {
                if (Required.All(column => cells.Exists(column.IsCalled)))
                    return new TableStart(ahead + 1, separator, cells);
                if (Required.Count(column => cells.Exists(column.IsCalled)) * 2 > Required.Count())
                    partHeader ??= new TableStart(ahead + 1, separator, cells);
            }

            foreach (var (separator, cells) in splits)
            {
                if (cells.Count(IsNumeric) * 2 >= Math.Max(cells.Count, Required.Count()))
                    return new TableStart(ahead, separator, HeadingsAbove(file, ahead, separator));
            }

            // What is left of a damaged first row must be refused as a row, and not passed over as a title.
            if (line.Any(char.IsAsciiDigit) && !line.Any(char.IsLetter))
                return new TableStart(ahead, splits.MaxBy(split => split.Cells.Count).Separator, []);
        }

        return partHeader;
    }

    // Headings that we do not know, such as V1 to V6, leave the columns in their usual order. A known one out of its place does not.
    private List<string> HeadingsAbove(TextFile file, int firstRow, char separator)
    {
        var above = Enumerable.Range(0, firstRow).Select(ahead => Cells.Split(file.PeekLine(ahead)!, separator));
        return above.LastOrDefault(cells => cells.Count >= Required.Count() - 1 && Columns.Index().Any(
            column => cells.FindIndex(column.Item.IsCalled) is var place and >= 0 && place != column.Index)) ?? [];
    }

    private static bool IsNumeric(string cell) => cell is [.., >= '0' and <= '9']
        && (!cell.Any(char.IsLetter) || double.TryParse(cell, CultureInfo.InvariantCulture, out _));
}
