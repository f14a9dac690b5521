using System.Globalization;
using System.Text.RegularExpressions;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Replay;

internal enum SizeUnit
{
    Lots,
    Shares,
}

/// <summary>Turns a quote file's sizes into shares. The consolidated feeds gave round lots until 2025-11-03, and shares since.</summary>
/// <param name="given">The unit that the user named.</param>
internal sealed partial class QuoteSizes(TextFile file, SizeUnit? given, FileNotes notes)
{
    private const int RoundLot = 100;
    private const string Change = "2025-11-03";

    private static readonly DateTime FirstInShares = DateTime.Parse(Change, CultureInfo.InvariantCulture);
    private static readonly string[] YearFirst = ["yyyyMMdd", "yyyy M d", "yyyy MMM d"];
    private static readonly string[] Others = ["M d", "d M", "MMM d", "MMMM d", "d MMM", "d MMMM"];

    private string? lastDate;
    private SizeUnit unit;

    // Daily TAQ has its date only in its name.
    [GeneratedRegex("(?<![0-9])(19|20)[0-9]{2}-?[01][0-9]-?[0-3][0-9](?![0-9])")]
    private static partial Regex DateInName { get; }

    [GeneratedRegex("[0-9]+|[A-Za-z]{3,}")]
    private static partial Regex DatePart { get; }

    public void StartRow(int line, string date)
    {
        if (date == lastDate)
            return;
        lastDate = date;
        var days = given is null ? Readings(date is "" ? DateInName.Match(Path.GetFileName(file.Name)).Value : date) : [];
        if (days.Exists(day => day >= FirstInShares) && days.Exists(day => day < FirstInShares))
        {
            throw file.Error(line, $"the date {Words.Quoted(date)} may be before or after {Change}, when quoted sizes changed from "
                + "round lots to shares. Give --size-unit lots or --size-unit shares.");
        }

        unit = given ?? (days.Exists(day => day >= FirstInShares) ? SizeUnit.Shares : SizeUnit.Lots);
        notes.SizeUnits.Add(unit);
        var read = unit == SizeUnit.Lots ? $"Sizes were read as round lots of {RoundLot} shares" : "Sizes were read as shares";
        notes.Say(read + (given, days, unit) switch
        {
            (not null, _, _) => ", as --size-unit says.",
            (_, [], _) => $", since no date shows them to be from {Change} or later. If they are shares, give --size-unit shares.",
            (_, _, SizeUnit.Lots) => $" for dates before {Change}. If they are shares, give --size-unit shares.",
            _ => $" for dates from {Change}. If they are round lots, give --size-unit lots.",
        });
    }

    public long? Shares(long? size)
    {
        var shares = unit == SizeUnit.Lots ? size * RoundLot : size;
        notes.SizesCut += shares > Quantity.Largest.Shares ? 1 : 0;
        return shares > Quantity.Largest.Shares ? Quantity.Largest.Shares : shares;
    }

    // Every day that the text may mean: 04/11/2025 has two.
    private static List<DateTime> Readings(string date)
    {
        // A spreadsheet counts days from 1900.
        if (int.TryParse(date, NumberStyles.None, CultureInfo.InvariantCulture, out var serial) && serial is > 33_000 and < 80_000)
            return [DateTime.FromOADate(serial)];
        var parts = string.Join(' ', DatePart.Matches(date).Select(part => part.Value).TakeLast(3));
        List<DateTime> days = [];
        foreach (var format in YearFirst.Concat(Others.SelectMany(start => new[] { $"{start} yyyy", $"{start} yy" })))
        {
            if (DateTime.TryParseExact(parts, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
                days.Add(day);
        }

        return days;
    }
}
