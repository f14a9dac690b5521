using System.Buffers;
using System.Globalization;

namespace Halftick.Node.Formats.Text;

/// <summary>
/// Reads the numbers of one file, with a decimal point or a decimal comma. The first number that can be read only one way shows which the
/// file uses; until then <c>1,000</c> is refused.
/// </summary>
/// <param name="pointIsLikely">Whether <c>1.125</c> may be taken as a fraction before the file has shown its decimal mark.</param>
internal sealed class NumberStyle(bool pointIsLikely)
{
    private const int MostDigits = 28;
    private const string NotANumber = "is not a number";

    private static readonly SearchValues<char> Marks = SearchValues.Create(".,' \u2019");

    private char? decimalMark;

    /// <summary>Null on success; otherwise what is wrong, as words to follow the value.</summary>
    public string? Read(ReadOnlySpan<char> text, bool whole, out decimal value)
    {
        var negative = text is ['-' or '\u2212', ..];
        var fault = ReadUnsigned(negative || text is ['+', ..] ? text[1..] : text, whole, out value);
        value = negative ? -value : value;
        return fault ?? (whole && !decimal.IsInteger(value) ? "is not a whole number" : null);
    }

    private string? ReadUnsigned(ReadOnlySpan<char> text, bool whole, out decimal value)
    {
        value = 0;
        if (text.Length > MostDigits)
            return $"{NotANumber} of at most {MostDigits} digits";
        var last = text.LastIndexOfAny(Marks);
        if (last < 0 && ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var plain))
        {
            value = plain;
            return null;
        }

        if (text.ContainsAny('e', 'E'))
            return ReadScientific(text.ToString().Replace(',', '.'), out value);

        var isFraction = last >= 0 && text[last] is '.' or ',' && text.IndexOf(text[last]) == last;
        if (isFraction && IsGrouped(text))
        {
            var mark = text[last];
            if (decimalMark is null ? whole || mark == ',' || !pointIsLikely : whole && mark == decimalMark)
                return $"is ambiguous: '{mark}' may mark thousands or decimals. Drop a thousands mark; add a 0 to three decimals";
            isFraction = mark == (decimalMark ?? '.');
        }

        var units = isFraction ? text[..last] : text;
        if (units.ContainsAny(Marks) && !IsGrouped(units))
            return NotANumber;
        Span<char> digits = stackalloc char[MostDigits];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (isFraction && i == last)
                digits[length++] = '.';
            else if (!Marks.Contains(text[i]))
                digits[length++] = text[i];
        }

        if (!decimal.TryParse(digits[..length], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value))
            return NotANumber;
        return isFraction && (decimalMark ??= text[last]) != text[last]
            ? $"has the decimal mark '{text[last]}', but earlier numbers have '{decimalMark}'. Use one throughout"
            : null;
    }

    // A spreadsheet rounds 16113575 to 1.61136E+07, so the digits written must reach the units.
    private static string? ReadScientific(string text, out decimal value)
    {
        const int LeastExponent = -9;
        var mark = text.IndexOfAny(['e', 'E']);
        if (!decimal.TryParse(text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out value)
            || !int.TryParse(text.AsSpan(mark + 1), CultureInfo.InvariantCulture, out var exponent) || exponent < LeastExponent)
        {
            return NotANumber;
        }

        var decimals = text.Contains('.') ? mark - text.IndexOf('.') - 1 : 0;
        return decimals >= exponent ? null : "has an exponent that hides its last digits, which may have been rounded. Write it in full";
    }

    // One to three digits, then threes, all parted by the same mark.
    private static bool IsGrouped(ReadOnlySpan<char> text)
    {
        var first = text.IndexOfAny(Marks);
        if (first is < 1 or > 3 || text[0] == '0' || (text.Length - first) % 4 != 0)
            return false;
        for (var i = first; i < text.Length; i++)
        {
            if ((i - first) % 4 == 0 ? text[i] != text[first] : !char.IsAsciiDigit(text[i]))
                return false;
        }

        return true;
    }
}
