namespace Halftick.Node.Tools.Display;

/// <summary>Lines up the cells of a table.</summary>
internal static class Columns
{
    /// <summary>A column whose cells are all empty is left out. Cells are two spaces apart, or one from a bar.</summary>
    /// <param name="layout">A character for each column: <c>&lt;</c> or <c>&gt;</c> for its alignment. A <c>|</c> draws a bar.</param>
    public static List<string> Draw(string layout, IReadOnlyList<string[]> rows)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        return [.. rows.Select(Line)];

        string Line(string[] row)
        {
            var (text, gap, column) = ("", "", 0);
            foreach (var mark in layout)
            {
                if (mark == '|')
                    (text, gap) = ($"{text} |", " ");
                else if ((row[column], widths[column++]) is (var cell, > 0 and var width))
                    (text, gap) = (text + gap + (mark == '>' ? cell.PadLeft(width) : cell.PadRight(width)), "  ");
            }

            return text.TrimEnd();
        }
    }

    /// <summary>Writes prices so that they line up on the point, and 10.025 is seen to lie between 10.02 and 10.03.</summary>
    public static Func<decimal, string> OnThePoint(IEnumerable<decimal> prices)
    {
        var units = prices.Select(price => Figures.Price(price).IndexOf('.')).DefaultIfEmpty().Max();
        return price => new string(' ', units - Figures.Price(price).IndexOf('.')) + Figures.Price(price);
    }
}
