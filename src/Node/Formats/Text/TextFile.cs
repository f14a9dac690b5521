using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Halftick.Node.Formats.Text;

/// <summary>
/// The lines of a user's file, however it was saved: plain or gzipped; UTF-8, UTF-16, UTF-32 or Windows-1252; with any line ends.
/// It holds one line at a time. Every failure is a <see cref="BadInputException"/> that names the file.
/// </summary>
internal sealed class TextFile : IDisposable
{
    public const int MostLineBytes = 64 * 1024;
    public const int MostCharactersWhole = 1 << 20;

    private static readonly char[] UnicodeLineEnds = ['\u0085', '\u2028', '\u2029'];

    private readonly PeekStream stored;
    private readonly PeekStream plain;
    private readonly Stream text;
    private readonly byte[] buffer = new byte[2 * MostLineBytes];
    private readonly LineDecoder decoder = new();
    private readonly List<string> peeked = [];
    private BufferedStream? buffered;
    private int taken;
    private int start;
    private int end;
    private bool afterCarriageReturn;

    private TextFile(Stream stream, string name)
    {
        Name = name;
        TotalBytes = stream.CanSeek && stream.Length > 0 ? stream.Length - stream.Position : null;
        stored = new PeekStream(stream);
        plain = stored.Start.Span is [0x1F, 0x8B, ..] ? new PeekStream(new GZipStream(stored, CompressionMode.Decompress)) : stored;
        if (PackedForm(plain.Start.Span) is { } form)
        {
            throw new BadInputException(
                $"{Name}: this is {form}, not text. Unpack it or save it as text; only gzip is read as it is.",
                new NotSupportedException(form));
        }

        text = WideEncoding(plain.Start.Span) is { } wide ? Encoding.CreateTranscodingStream(plain, wide, Encoding.UTF8) : plain;
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>The number of the line last read, from 1.</summary>
    public int LineNumber { get; private set; }

    /// <summary>How much of the file, as it is stored, has been taken in.</summary>
    public long BytesRead => stored.Position;

    /// <summary>The file's size as it is stored; null for a pipe.</summary>
    public long? TotalBytes { get; }

    /// <summary>The first bytes, after gzip is undone: at least four if the file has them, and as a rule some hundreds.</summary>
    public ReadOnlySpan<byte> Start => plain.Start.Span;

    /// <summary>Its start has control bytes, and zeros that are not those of UTF-16 or UTF-32.</summary>
    public bool IsBinary => Start.ContainsAnyInRange((byte)1, (byte)8) && (text == plain
        ? Start.Contains((byte)0)
        : Start is not ([0xFF, 0xFE, ..] or [0, 0, 0xFE, 0xFF, ..]) && Start.IndexOf("\0\0\0"u8) >= 0);

    private int NextToDecode => LineNumber + peeked.Count - taken + 1;

    public static TextFile Open(string path)
    {
        var name = Words.Printable(path);
        if (Directory.Exists(path))
            throw new BadInputException($"{name}: this is a folder. Name a file in it.");
        try
        {
            return From(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0), path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException(path is "" ? "The file's name is empty." : $"{name}: there is no such file.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{name}: {Cause(error)}", error);
        }
    }

    /// <summary>All of a small file, such as one of settings.</summary>
    public static string ReadWhole(string path)
    {
        using var file = Open(path);
        var whole = new StringBuilder();
        while (file.ReadLine() is { } line)
        {
            if (whole.Append(line).Append('\n').Length > MostCharactersWhole)
                throw new BadInputException($"{file.Name} is over {MostCharactersWhole:N0} characters: check that it is the right file.");
        }

        return whole.ToString();
    }

    /// <summary>Reads <paramref name="stream"/>, which need not be seekable, and disposes of it.</summary>
    public static TextFile From(Stream stream, string name)
    {
        TextFile? file = null;
        try
        {
            return file = new TextFile(stream, Words.Printable(name));
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{Words.Printable(name)}: {Cause(error)}", error);
        }
        finally
        {
            if (file is null)
                stream.Dispose();
        }
    }

    /// <summary>The next line, or null at the end. Every kind of space but the tab is a plain one, and invisible marks are gone.</summary>
    public string? ReadLine()
    {
        var line = PeekLine(0);
        if (line is null)
            return null;
        if (++taken == peeked.Count)
        {
            peeked.Clear();
            taken = 0;
        }

        LineNumber++;
        return line;
    }

    /// <summary>A line that is still to be read, with 0 for the next; null if the file ends before it.</summary>
    public string? PeekLine(int ahead)
    {
        while (peeked.Count <= taken + ahead && Decode() is { } line)
        {
            if (!line.AsSpan().ContainsAnyExceptInRange(' ', '~'))
                peeked.Add(line);
            else
                peeked.AddRange(Tidy(line).TrimEnd(UnicodeLineEnds).Split(UnicodeLineEnds));
        }

        return taken + ahead < peeked.Count ? peeked[taken + ahead] : null;
    }

    /// <summary>For a file that is not text, in place of its lines. It fills the span, unless the file ends first.</summary>
    public int ReadBytes(Span<byte> bytes)
    {
        try
        {
            return (buffered ??= new BufferedStream(plain, MostLineBytes)).ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw new BadInputException($"{Name}: {Cause(error)}", error);
        }
    }

    /// <summary>An error to throw about the line last read.</summary>
    public BadInputException Error(string cause) => Error(LineNumber, cause);

    public BadInputException Error(int line, string cause) => new($"{Name}:{line}: {cause}");

    public void Dispose()
    {
        buffered?.Dispose();
        text.Dispose();
    }

    private string? Decode()
    {
        if (afterCarriageReturn && (start < end || Fill()) && buffer[start] == '\n')
            start++;

        var length = 0;
        while (true)
        {
            var found = buffer.AsSpan(start + length, end - start - length).IndexOfAny((byte)'\r', (byte)'\n');
            length = found < 0 ? end - start : length + found;
            if (length > MostLineBytes)
                throw Error(NextToDecode, $"the line is longer than {MostLineBytes} bytes. Check that this is the right file.");
            if (found >= 0 || !Fill())
                break;
        }

        if (start == end)
            return null;
        var bytes = buffer.AsSpan(start, length);
        afterCarriageReturn = start + length < end && buffer[start + length] == '\r';
        start = Math.Min(start + length + 1, end);
        if (bytes.Contains((byte)0))
            throw Error(NextToDecode, "this is binary data, not text. Save the file as UTF-8 text.");
        return decoder.Decode(bytes) ?? throw Error(
            NextToDecode, "the text is damaged, mixes encodings, or is in a code page other than Windows-1252. Save the file as UTF-8.");
    }

    private bool Fill()
    {
        if (start > 0)
        {
            buffer.AsSpan(start, end - start).CopyTo(buffer);
            (start, end) = (0, end - start);
        }

        try
        {
            var count = text.Read(buffer.AsSpan(end));
            end += count;
            return count > 0;
        }
        catch (Exception error) when (error is IOException or InvalidDataException or DecoderFallbackException)
        {
            throw Error(NextToDecode, Cause(error));
        }
    }

    private static string Cause(Exception error) => error switch
    {
        InvalidDataException => "the gzip data is damaged or cut short. Copy or download the file again.",
        DecoderFallbackException => "the text is damaged or cut short, here or further on. Save the file again, as UTF-8.",
        UnauthorizedAccessException => "you do not have permission to read it.",
        _ => $"it cannot be read: {Words.Printable(error.Message)}",
    };

    private static string? PackedForm(ReadOnlySpan<byte> start) => start switch
    {
        [0x50, 0x4B, 3, 4, ..] => "a zip archive or a workbook",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "a workbook or an Office document",
        [0x37, 0x7A, 0xBC, 0xAF, ..] => "a 7z archive",
        [0xFD, 0x37, 0x7A, 0x58, ..] => "an xz file",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "a Zstandard file",
        [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] => "a bzip2 file",
        _ => null,
    };

    private static Encoding? WideEncoding(ReadOnlySpan<byte> start)
    {
        switch (start)
        {
            case [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..]:
                return new UTF32Encoding(bigEndian: start[0] == 0, byteOrderMark: false, throwOnInvalidCharacters: true);
            case [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..]:
                return new UnicodeEncoding(bigEndian: start[0] == 0xFE, byteOrderMark: false, throwOnInvalidBytes: true);
        }

        // Without a mark, UTF-16 shows in the zero half of each ASCII character. No other text has zero bytes.
        int first = 0, second = 0;
        for (var i = 0; i + 1 < start.Length; i += 2)
        {
            first += start[i] == 0 ? 1 : 0;
            second += start[i + 1] == 0 ? 1 : 0;
        }

        return Math.Abs(first - second) > start.Length / 8
            ? new UnicodeEncoding(bigEndian: first > second, byteOrderMark: false, throwOnInvalidBytes: true)
            : null;
    }

    private static string Tidy(string line)
    {
        const char DosEndOfFile = '\u001A';
        var tidy = new StringBuilder(line.Length);
        foreach (var character in line.AsSpan().TrimEnd(DosEndOfFile))
        {
            var category = char.GetUnicodeCategory(character);
            if (category != UnicodeCategory.Format)
                tidy.Append(category == UnicodeCategory.SpaceSeparator ? ' ' : character);
        }

        return tidy.ToString();
    }
}
