namespace Halftick.Node.Gateways.Fix;

/// <summary>A day of sequence numbers, which runs from one of a port's reset times to the next.</summary>
internal static class SessionDay
{
    /// <summary>A day's first Logon to arrive need not be numbered 1: the C++ QuickFIX's is often numbered 2.</summary>
    public const int MostFirstNumber = 100;

    private const long Seconds = 24 * 60 * 60;

    /// <summary>In seconds since 1970. A port with no reset time goes by midnight in UTC, as QuickFIX's usual settings do.</summary>
    public static long EndOfDay(this FixPort port, DateTimeOffset now)
    {
        var (time, reset) = (now.ToUnixTimeSeconds(), port.ResetSecond ?? 0);
        return time - ((time - reset) % Seconds) + Seconds;
    }

    public static DateTimeOffset StartOfDayEnding(long end) => DateTimeOffset.FromUnixTimeSeconds(end - Seconds);
}
