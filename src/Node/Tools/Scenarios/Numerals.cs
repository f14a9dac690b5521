using System.Globalization;

namespace Halftick.Node.Tools.Scenarios;

/// <summary>
/// A scenario's numbers: a point for decimals, and commas for thousands if the writer likes. Each method returns null, or what to change.
/// Whether a number is in range is the market's to judge.
/// </summary>
internal static class Numerals
{
    // Few enough that a decimal holds them exactly.
    private const int MostDigits = 24;

    public static string? ReadWhole(ReadOnlySpan<char> text, out long value)
    {
        value = 0;
        if (text.Contains('.') || text.Contains('$') || Read(text, out var number) is not null)
            return $"write a whole number of up to {MostDigits} digits, such as 100 or 1,000";
        value = (long)Math.Clamp(number, long.MinValue, long.MaxValue);
        return null;
    }

    public static string? ReadDecimal(ReadOnlySpan<char> text, bool hasDollarSign, out decimal value)
    {
        if (Read(text, out value) is { } fault)
            return fault;
        return hasDollarSign || text.ContainsAny('.', '$') || text.Count(',') != 1
            ? null
            : $"it is ambiguous, as the comma may mark thousands or decimals. Write {text}.00 or {text.ToString().Replace(',', '.')}";
    }

    private static string? Read(ReadOnlySpan<char> text, out decimal value)
    {
        value = 0;
        var isNegative = text is ['-' or '\u2212' or '\u2013', ..];
        text = isNegative || text is ['+', ..] ? text[1..] : text;
        text = text is ['$', ..] ? text[1..] : text;
        var units = text.IndexOf('.') is >= 0 and var point ? text[..point] : text;
        if (!decimal.TryParse(text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out value)
            || (units.Contains(',') && !IsGrouped(units)))
        {
            return "write digits, with a point for decimals and commas only for thousands, such as 10.05 or 1,000.50";
        }

        value = isNegative ? -value : value;
        return text.Length - text.Count(',') - text.Count('.') > MostDigits ? $"write at most {MostDigits} digits" : null;
    }

    private static bool IsGrouped(ReadOnlySpan<char> units)
    {
        for (var index = 0; index < units.Length; index++)
        {
            if ((units[index] == ',') != ((units.Length - index) % 4 == 0))
                return false;
        }

        return units[0] is not ('0' or ',');
    }
}
