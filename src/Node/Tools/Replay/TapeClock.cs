using System.Globalization;
using System.Text.RegularExpressions;

namespace Halftick.Node.Tools.Replay;

/// <summary>
/// Reads the times of a file's rows. Only the gaps matter and nobody wants to sit through a night, so a new date goes straight on from
/// the last row. A date is therefore only compared, and <c>01/02/2018</c> need not be understood. One that comes again goes back.
/// </summary>
internal sealed partial class TapeClock
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private const int DaysRemembered = 10_000;

    private readonly Dictionary<string, TimeSpan> shifts = [];
    private string? day;
    private TimeSpan shift, last;

    [GeneratedRegex(
        @"^((?<date>[^:]{6,40})[ T])?(?<h>[0-9]{1,2}):(?<m>[0-5][0-9])(:(?<s>[0-5][0-9])([.,](?<f>[0-9]{1,9}))?)?"
        + @" ?((?<half>[AP])\.?M\.?)? ?(Z|UTC|GMT|E[SD]?T|[+-][0-9]{2}(:?[0-9]{2})?)?$", Options)]
    private static partial Regex Written { get; }

    // Daily TAQ's HHMMSS and a fraction, from which a spreadsheet may have dropped a leading zero.
    [GeneratedRegex(
        "^((?<h>[0-9]{2})(?<m>[0-5][0-9])(?<s>[0-5][0-9])(?<f>[0-9]{3})"
        + "|(?<h>[0-9]{1,2})(?<m>[0-5][0-9])(?<s>[0-5][0-9])(?<f>[0-9]{6}|[0-9]{9}))$", Options)]
    private static partial Regex Packed { get; }

    // Seconds, milliseconds, microseconds or nanoseconds since 1970. None has as many digits as a packed time.
    [GeneratedRegex("^(?<s>[12][0-9]{9})([.,](?<f>[0-9]{1,9})|(?<f>([0-9]{3}){1,3}))?$", Options)]
    private static partial Regex Unix { get; }

    /// <summary>The date of the time last read, as it was written; empty if it had none.</summary>
    public string Date => day ?? "";

    /// <summary>Null for text that is no time.</summary>
    /// <param name="date">The row's date, if that has a cell of its own.</param>
    public TimeSpan? Read(string text, string? date)
    {
        if (ReadUnix(text) is { } unix)
            return unix;
        if ((Written.Match(text) is { Success: true } written ? written : Packed.Match(text)) is not { Success: true } time)
            return null;

        var (hours, half) = (Number(time, "h"), time.Groups["half"].Value);
        if (half == "" ? hours > 23 : hours is < 1 or > 12)
            return null;
        hours = half == "" ? hours : (hours % 12) + (half is "P" or "p" ? 12 : 0);
        return At(TimeSpan.FromMinutes((hours * 60) + Number(time, "m")) + Seconds(time), date ?? time.Groups["date"].Value);
    }

    public TimeSpan? ReadUnix(string text) => Unix.Match(text) is { Success: true } unix ? SinceEpoch(Seconds(unix)) : null;

    // Five hours behind UTC, the date changes while New York's markets are closed, in summer too.
    public TimeSpan SinceEpoch(TimeSpan time) =>
        At(time, (DateTime.UnixEpoch + time).AddHours(-5).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));

    private static long Number(Match match, string part) =>
        match.Groups[part].Success ? long.Parse(match.Groups[part].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static TimeSpan Seconds(Match match) => TimeSpan.FromSeconds(Number(match, "s"))
        + TimeSpan.FromTicks(long.Parse(match.Groups["f"].Value.PadRight(7, '0')[..7], CultureInfo.InvariantCulture));

    private TimeSpan At(TimeSpan time, string date)
    {
        if (date != day && !shifts.TryGetValue(date, out shift))
        {
            shift = day is null ? TimeSpan.Zero : last - time;
            if (shifts.Count < DaysRemembered)
                shifts[date] = shift;
        }

        day = date;
        return last = time + shift;
    }
}
