using static System.TimeZoneInfo;

namespace Halftick.Node.Gateways.Feeds;

/// <summary>New York's clock, by the rule in force since 2007. A slim container has no time zone database to ask.</summary>
internal static class EasternTime
{
    private static readonly DateTime TwoInTheMorning = DateTime.MinValue.AddHours(2);

    private static readonly TimeZoneInfo Zone = CreateCustomTimeZone("ET", TimeSpan.FromHours(-5), "ET", "EST", "EDT",
    [
        AdjustmentRule.CreateAdjustmentRule(
            DateTime.MinValue, DateTime.MaxValue.Date, TimeSpan.FromHours(1),
            TransitionTime.CreateFloatingDateRule(TwoInTheMorning, month: 3, week: 2, DayOfWeek.Sunday),
            TransitionTime.CreateFloatingDateRule(TwoInTheMorning, month: 11, week: 1, DayOfWeek.Sunday)),
    ]);

    public static int SecondsSinceMidnight(Timestamp time) => (int)ConvertTime(time.ToDateTimeOffset(), Zone).TimeOfDay.TotalSeconds;
}
