using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Halftick.Node.Formats.Text;
using Symbol = Halftick.Engine.Symbol;

namespace Halftick.Node.Host.Cli;

/// <summary>Options that are read as text, so that a bad value gets a message of ours. Each is null when it is left out.</summary>
internal static class OptionValues
{
    private static readonly TimeSpan LongestDuration = TimeSpan.FromHours(24);

    public static T? Number<T>(this ParseResult parsed, Option<string> option, T least, T most)
        where T : struct, IBinaryInteger<T>
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        return T.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new BadInputException($"{option.Name} {Words.Quoted(text)} must be from {least} to {most}, in digits alone.");
    }

    /// <summary><c>90s</c>, <c>10m</c> or <c>1.5h</c>. A bare number is seconds.</summary>
    public static TimeSpan? Duration(this ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        var (digits, unit) = text switch
        {
            [.. var hours, 'h'] => (hours, 3600),
            [.. var minutes, 'm'] => (minutes, 60),
            [.. var rest, 's'] => (rest, 1),
            _ => (text, 1),
        };
        return double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
            && count * unit is > 0 and var seconds && seconds <= LongestDuration.TotalSeconds
                ? TimeSpan.FromSeconds(seconds)
                : throw new BadInputException($"{option.Name} {Words.Quoted(text)} must be a time of up to 24h, such as 90s, 10m or 1h.");
    }

    public static LogLevel? LogLevel(this ParseResult parsed, Option<string> option) => parsed.GetValue(option) is not { } text ? null
        : Words.TryParse(text, out LogLevel level) ? level
        : throw new BadInputException($"{option.Name} {Words.Quoted(text)} must be debug, information, warning or error.");

    /// <summary>The values of an option that may be repeated, or list several with commas. Empty when it is left out.</summary>
    public static IEnumerable<string> Listed(this ParseResult parsed, Option<string[]> option) => (parsed.GetValue(option) ?? [])
        .SelectMany(value => value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    public static IEnumerable<Symbol> ListedSymbols(this ParseResult parsed, Option<string[]> option) =>
        parsed.Listed(option).Select(text => SymbolOf(text, option));

    /// <param name="option">Null for an argument.</param>
    public static Symbol SymbolOf(string text, Option? option = null) => Symbol.TryParse(text, out var symbol)
        ? symbol
        : throw new BadInputException($"{option?.Name} {Words.Quoted(text)} is not a symbol. Use 1 to 8 of A-Z, 0-9 and '.'.".TrimStart());
}
