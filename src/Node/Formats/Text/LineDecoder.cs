using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Halftick.Node.Formats.Text;

/// <summary>
/// Decodes one file's lines as UTF-8 or as Windows-1252, a line at a time because a pipe cannot be read twice. Any bytes at all are valid
/// Windows-1252, so they are taken for it only while they look like Western text and nothing in the file has been UTF-8.
/// </summary>
internal sealed class LineDecoder
{
    // Western words have at most three accented letters in a row. Two Chinese characters, or four Cyrillic letters, take four bytes.
    private const int LongestWesternRun = 3;
    private const byte NoBreakSpace = 0xA0;

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    private static readonly SearchValues<byte> Unassigned = SearchValues.Create(0x81, 0x8D, 0x8F, 0x90, 0x9D);

    private Encoding? shown;

    /// <summary>Null for a line that is in neither, or not in the same one as the lines before it.</summary>
    public string? Decode(ReadOnlySpan<byte> line)
    {
        if (Ascii.IsValid(line))
            return Encoding.ASCII.GetString(line);
        var encoding = Utf8.IsValid(line) ? Encoding.UTF8 : LooksWestern(line) ? Windows1252 : null;
        return (shown ??= encoding) == encoding ? encoding?.GetString(line).TrimStart('\uFEFF') : null;
    }

    private static bool LooksWestern(ReadOnlySpan<byte> line)
    {
        for (int index = 0, run = 0; index < line.Length; index++)
        {
            // Repeats do not count, since people rule a line with dashes or dots.
            run = line[index] is < 0x80 or NoBreakSpace ? 0 : run > 0 && line[index] == line[index - 1] ? run : run + 1;
            if (run > LongestWesternRun || StartsWithUtf8(line[index..]))
                return false;
        }

        return !line.ContainsAny(Unassigned);
    }

    // The ends of CAFÉ” and « été » are UTF-8 only by chance. Ã© and Â£ hardly ever are.
    private static bool StartsWithUtf8(ReadOnlySpan<byte> bytes) =>
        Rune.DecodeFromUtf8(bytes, out _, out var length) == OperationStatus.Done
        && (length > 2 ? bytes[1] != NoBreakSpace : bytes[0] is 0xC2 or 0xC3);
}
