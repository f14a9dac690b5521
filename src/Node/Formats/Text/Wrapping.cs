using System.Text;

namespace Halftick.Node.Formats.Text;

/// <summary>Breaks lines between words to fit a terminal.</summary>
internal static class Wrapping
{
    /// <summary>The least width that is worth wrapping to.</summary>
    public const int Narrowest = 20;

    /// <summary>
    /// What follows the first line hangs under the line's last column if it has any, and otherwise a little in from its start. A word is
    /// never broken, so that a path or a key can be copied.
    /// </summary>
    /// <param name="width">Null to leave the line whole.</param>
    public static IEnumerable<string> Lines(string line, int? width)
    {
        if (width is not { } most || line.Length <= most)
        {
            yield return line;
            yield break;
        }

        var indent = line.Length - line.AsSpan().TrimStart(' ').Length;
        var column = line.AsSpan(0, most / 2).LastIndexOf("  ") + 2;
        var hang = Math.Min(most / 2, column > indent + 1 && line[column] != ' ' ? column : indent + 2);
        for (var (start, margin) = (0, 0); start < line.Length; margin = hang)
        {
            var end = EndOfLine(line, start == 0 ? indent : start, start + most - margin);
            yield return new string(' ', margin) + line[start..end].TrimEnd(' ');
            start = line.Length - line.AsSpan(end).TrimStart(' ').Length;
        }
    }

    private static int EndOfLine(string line, int firstWord, int edge) =>
        edge >= line.Length ? line.Length
        : line.LastIndexOf(' ', edge) is var gap && gap > firstWord ? gap
        : line.IndexOf(' ', Math.Max(edge, firstWord)) is >= 0 and var next ? next
        : line.Length;
}

/// <summary>Wraps each line that is written to it, when that line ends.</summary>
internal sealed class WrappingWriter(TextWriter output, int width) : TextWriter
{
    private readonly StringBuilder line = new();

    public override Encoding Encoding => output.Encoding;

    public override void Write(char value)
    {
        if (value != '\n')
        {
            line.Append(value);
            return;
        }

        foreach (var part in Wrapping.Lines(line.ToString().TrimEnd('\r'), width))
            output.WriteLine(part);
        line.Clear();
    }
}
