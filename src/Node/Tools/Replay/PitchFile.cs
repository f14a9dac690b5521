using System.Globalization;
using System.Text.RegularExpressions;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

/// <summary>A capture of Cboe's text PITCH: one venue's order flow in many symbols, a message a line.</summary>
internal sealed partial class PitchFile(TextFile file, FileNotes notes)
{
    private const string Description = "a line of text PITCH is 8 digits of milliseconds, a type such as A, and fixed-width fields";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    // A symbol's padding may have become a tab, so a short one ends at any space.
    private const string Id = "(?<id>[0-9A-Z]{12})", Shares = "(?<shares>[0-9]{6})", Execution = "[0-9A-Z]{12}";
    private const string Order = Id + "(?<side>[BS])" + Shares, Dollars = "(?<price>[0-9]{10})";
    private const string ShortSymbol = @"(?<symbol>\S{6}|\S{1,5}\s+)", LongSymbol = @"(?<symbol>\S{8}|\S{1,7}\s+)";

    public static ReplayFormat Format { get; } = new(
        "pitch", Description, file => LinesAbove(file) is not null, (file, _, notes) => new PitchFile(file, notes).Read());

    [GeneratedRegex("^S?(?<time>[0-9]{8})(?<type>[A-Z])(?<fields>[0-9A-Z][^,;|]*)$", AnyCase)]
    private static partial Regex Message { get; }

    [GeneratedRegex($"^(A{Order}{ShortSymbol}{Dollars}[A-Z]|D{Order}{LongSymbol}{Dollars}[A-Z].{{0,5}}|E{Id}{Shares}{Execution}"
        + $"|X{Id}{Shares}|P{Order}{ShortSymbol}{Dollars}{Execution}|S(?<symbol>\\S{{1,8}})|[BHIJR].+)$", AnyCase)]
    private static partial Regex Fields { get; }

    // What is left of a damaged first message must be refused as one, and not passed over as a title.
    [GeneratedRegex("^S?[0-9]{5,}[A-Z][0-9A-Z]", AnyCase)]
    private static partial Regex LikeMessage { get; }

    private static int? LinesAbove(TextFile file)
    {
        for (var ahead = 0; ahead <= TableLayout.MostLinesAbove && file.PeekLine(ahead) is { } line; ahead++)
        {
            if (LikeMessage.IsMatch(Bare(line)) && !Bare(line).AsSpan().ContainsAny(",;|"))
                return ahead;
        }

        return null;
    }

    // A spreadsheet saves each line as a cell.
    private static string Bare(string line) => line.Trim(' ', '\t', ',', ';', '"');

    private static long Number(Match match, string field) => long.Parse(match.Groups[field].ValueSpan, CultureInfo.InvariantCulture);

    private static ulong IdOf(Match match) => match.Groups["id"].Value.ToUpperInvariant()
        .Aggregate(0UL, (id, digit) => (id * 36) + (ulong)(digit <= '9' ? digit - '0' : digit - 'A' + 10));

    private IEnumerable<ReplayStep> Read()
    {
        var title = LinesAbove(file) ?? throw new BadInputException($"{file.Name}: no message was found; {Description}.");
        for (var line = 0; line < title; line++)
            file.ReadLine();
        while (file.ReadLine() is { } line)
        {
            if (Bare(line) is not { Length: > 0 } text)
                continue;
            if (Message.Match(text) is not { Success: true } message)
                throw file.Error($"{Words.Quoted(text)} is not a message; {Description}.");
            var (type, time) = (char.ToUpperInvariant(text[message.Groups["type"].Index]), Number(message, "time"));
            if (Fields.Match(text[message.Groups["type"].Index..]) is not { Success: true } fields)
                throw file.Error($"{Words.Quoted(text)} {Expected(type)}.");
            yield return Step(new ReplayStep(file.LineNumber, TimeSpan.FromMilliseconds(time)), type, fields);
        }
    }

    private static string Expected(char type) => type switch
    {
        'A' => "is not an add, which has an id of 12 characters, B or S, 6 digits of shares, a symbol of 6, 10 digits of price and Y",
        'D' => "is not a long add, which has an id of 12 characters, B or S, 6 digits of shares, a symbol of 8, 10 digits of price and Y",
        'E' => "is not an execution, which has an id of 12 characters, 6 digits of shares and an execution id of 12",
        'X' => "is not a cancel, which has an id of 12 characters and 6 digits of shares",
        'P' => "is not a trade, which has the fields of an add up to its price, and then an execution id of 12 characters",
        'S' => "is not a symbol clear, which has only a symbol",
        _ => $"has the type '{type}', which text PITCH does not",
    };

    private ReplayStep Step(ReplayStep step, char type, Match fields)
    {
        var action = type == 'E' ? TapeAction.Execute : TapeAction.Reduce;
        if (type is 'E' or 'X')
            return step with { Message = new(action, IdOf(fields), Number(fields, "shares")) };
        if (type is not ('A' or 'D' or 'S'))
            return step;

        var name = fields.Groups["symbol"].Value;
        var symbol = Ticker.Read(name, notes) ?? throw file.Error($"the symbol {Words.Quoted(name)} {Ticker.Fault}.");
        var side = fields.Groups["side"].Value is "B" or "b" ? Side.Buy : Side.Sell;
        return symbol == default ? step : step with
        {
            Symbol = symbol,
            Message = type == 'S'
                ? new(TapeAction.Clear)
                : new(TapeAction.Add, IdOf(fields), Number(fields, "shares"), new Price(Number(fields, "price")).Dollars, side),
        };
    }
}
