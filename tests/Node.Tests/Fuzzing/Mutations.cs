using System.Text;
using System.Text.RegularExpressions;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Tests.Fuzzing;

/// <summary>One small change to an input. Most keep its shape, so that a reader gets well into it.</summary>
internal static partial class Mutations
{
    private static readonly long[] Numbers =
        [0, 1, -1, 2, 99, 100, 999_999, 1_000_000, int.MaxValue, int.MinValue, 1L << 31, 1L << 32, long.MaxValue, long.MinValue];

    private static readonly string[] Oddities =
    [
        "", " ", "\t", "\n", "\r", "\"", ",", ";", ":", "=", "@", "/", "#", "$", "%", "-", "+", ".", "{}", "[]", "null", "true", "NaN",
        "0.0001", "0.00001", "999999.99", "1,000", "1.000,5", "1e400", "1e-400", "1E+28", "-0", "79228162514264337593543950335",
        "9999999999999999999999999999", "99999999999999999999", "\\ud800", "\\u0000", "\u00A0", "\u2028", "\uFEFF", "İ", "\u212A", "٣",
        "😀", new('x', 65), new('9', 400), .. Numbers.Select(number => $"{number}"),
    ];

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?|[A-Za-z][A-Za-z0-9-]*|.", RegexOptions.Singleline)]
    private static partial Regex Token { get; }

    public static byte[] OfText(Random random, byte[] input)
    {
        // Latin-1 keeps each byte as it is.
        var text = Encoding.Latin1.GetString(input);
        if (text is "" || random.Next(6) == 0)
            return OfBytes(random, input);

        var parts = random.Next(5) == 0
            ? [.. text.Split('\n').Select(line => line + '\n')]
            : Token.Matches(text).Select(token => token.Value).ToList();
        var place = random.Next(parts.Count);
        for (var tries = random.Next(4); tries > 0 && !char.IsAsciiLetterOrDigit(parts[place][0]); tries--)
            place = random.Next(parts.Count);
        var alike = parts.FindAll(part => char.IsAsciiDigit(part[0]) == char.IsAsciiDigit(parts[place][0]));
        var other = random.Next(2) == 0 ? Pick(random, alike) : Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(Pick(random, Oddities)));
        parts[place] = random.Next(4) == 0 ? parts[place] + other : other;
        return Encoding.Latin1.GetBytes(string.Concat(parts));
    }

    public static byte[] OfBytes(Random random, byte[] input)
    {
        var (start, from) = (random.Next(input.Length + 1), random.Next(input.Length + 1));
        var (next, end) = (Math.Min(start + 1, input.Length), Math.Min(start + random.Next(1, 40), input.Length));
        return random.Next(8) switch
        {
            0 => [.. input[..start], .. input[end..]],
            1 => [.. input[..start], .. input.Skip(from).Take(end - start), .. input[start..]],
            2 => input[..start],
            3 => [.. input[..start], (byte)random.Next(256), .. input[next..]],
            4 or 5 => [.. input[..start], .. new ByteWriter().Put(Pick(random, Numbers)).Written, .. input[next..]],
            _ => [.. input[..start], .. new ByteWriter().Put(random.Next(30)).Written, .. input[next..]],
        };
    }

    /// <summary>For fields of fixed width, where nearly any change of length is refused at once.</summary>
    public static byte[] InPlace(Random random, byte[] input)
    {
        if (input is [] || random.Next(8) == 0)
            return OfBytes(random, input);
        byte[] changed = [.. input];
        var start = random.Next(input.Length);
        var length = Math.Min(1 << random.Next(4), input.Length - start);
        changed.AsSpan(start, length).Fill((byte)Pick(random, [0, 1, 255, random.Next(256), input[start] + 1, input[start] - 1]));
        return changed;
    }

    /// <summary>Puts the checksum right afterwards, or no change would get past it.</summary>
    public static byte[] OfChecksummed(Random random, byte[] input)
    {
        var body = OfBytes(random, input[..^sizeof(uint)]);
        return [.. body, .. BitConverter.GetBytes(Checksum.Of(body))];
    }

    private static T Pick<T>(Random random, IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
