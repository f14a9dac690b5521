using System.Text;

namespace Halftick.Node.Formats.Text;

/// <summary>Splits one row of a table into cells, with quotes as in RFC 4180.</summary>
/// <remarks>Not Sep, which reads until its buffer is full: that stalls on a pipe, and cannot try each separator on one line.</remarks>
internal static class Cells
{
    /// <summary>The separators to try. Those that a number may hold come last. A space stands for any run of spaces and tabs.</summary>
    public const string Separators = "\t;|, ";

    /// <summary>Fills <paramref name="cells"/>, trimmed and without the empty ones at the end. False while a quote is still open.</summary>
    public static bool TrySplit(ReadOnlySpan<char> row, char separator, List<string> cells)
    {
        cells.Clear();
        var padding = separator == '\t' ? " " : " \t";
        while (!(row = row.TrimStart(padding)).IsEmpty)
        {
            var quoted = "";
            if (row[0] == '"' && !TryUnquote(ref row, out quoted))
                return false;
            var end = separator == ' ' ? row.IndexOfAny(' ', '\t') : row.IndexOf(separator);
            var rest = (end < 0 ? row : row[..end]).Trim();

            // Text after a closing quote keeps the quote before it, so that "1"2 is not read as 12.
            cells.Add(quoted is "" ? rest.ToString() : rest.IsEmpty ? quoted.Trim() : $"{quoted}\"{rest}");
            row = end < 0 ? [] : row[(end + 1)..];
        }

        while (cells is [.., ""])
            cells.RemoveAt(cells.Count - 1);
        return true;
    }

    /// <summary>The cells of one line, as far as a quote that stays open.</summary>
    public static List<string> Split(string line, char separator)
    {
        var cells = new List<string>();
        TrySplit(line, separator, cells);
        return cells;
    }

    private static bool TryUnquote(ref ReadOnlySpan<char> row, out string cell)
    {
        var text = new StringBuilder();
        cell = "";
        while (true)
        {
            var length = row[1..].IndexOf('"');
            if (length < 0)
                return false;
            text.Append(row.Slice(1, length));
            row = row[(length + 2)..];
            if (row is not ['"', ..])
                break;
            text.Append('"');
        }

        cell = text.ToString();
        return true;
    }
}
