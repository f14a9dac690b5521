using System.Globalization;
using Halftick.Node.Formats.Pitch;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Tests.Trading;
using Halftick.Node.Trading.MarketData;

namespace Halftick.Node.Tests.Gateways.Feeds;

public class PitchEncoderTests
{
    private const string Zvzzt = "ZVZZT";

    // The examples of Cboe's Multicast PITCH specification, version 2.41.66.
    [Fact]
    public void The_examples_of_the_specification_come_out_byte_for_byte()
    {
        var (e, order, execution) = (new PitchEncoder { Offset = 447_000 }, Base36("631WC4000005"), Base36("0AAP09VEC"));
        var (low, high) = (Price.FromDollars(0.9050m), Price.FromDollars(102.50m));

        Same("062098850000", e.Time(34_200));
        Same("222118D2060005405B778F561D0B42204E00005A565A5A54205A2300000000000001", e.Add(order, Side.Buy, 20_000, Zvzzt, low));
        Same("1A2218D2060005405B778F561D0B42E1025A565A5A5420010001", e.Add(order, Side.Buy, 737, Zvzzt, Price.FromDollars(0.01m)));
        Same(
            "292F18D2060005405B778F561D0B42204E00005A565A5A542020205A23000000000000014D5049444E",
            e.AddExpanded(order, Side.Buy, 20_000, Zvzzt, low, "MPID", isRetailPriority: false));
        Same("1A2318D2060005405B778F561D0B64000000342B46E0BB000000", e.Executed(order, 100, execution));
        Same(
            "262418D2060005405B778F561D0B64000000BC4D0000342B46E0BB000000E8A30F0000000000",
            e.ExecutedAt(order, 100, 19_900, execution, high));
        Same("122518D2060005405B778F561D0BF8240100", e.Reduce(order, 75_000));
        Same("1B2718D2060005405B778F561D0BF8240100E8A30F000000000003", e.Modify(order, 75_000, high, keepsPriority: true));
        Same("0E2918D2060005405B778F561D0B", e.Delete(order));
        Same(
            "292A18D2060005405B778F561D0B42F82401005A565A5A5420E8A30F0000000000342B46E0BB000000",
            e.Trade(order, 75_000, Zvzzt, high, execution));
        Same("123118D206005A565A5A5420202054302020", e.TradingStatus(Zvzzt, isHalted: false));
        Same("0F9818D206005A565A5A5420202041", e.RetailPriceImprovement(Zvzzt, RetailLiquidity.Both));
    }

    [Theory]
    [InlineData(65_535, "655.35", "SIXSIX", 0x22, 0x2B)]
    [InlineData(65_536, "655.35", "SIXSIX", 0x21, 0x2A)]
    [InlineData(65_535, "655.36", "SIXSIX", 0x21, 0x2A)]
    [InlineData(100, "10.005", "SIXSIX", 0x21, 0x2A)]
    [InlineData(100, "10.01", "SEVEN.7", 0x2F, 0x30)]
    public void A_message_takes_the_shortest_form_that_holds_it(int shares, string dollars, string symbol, int add, int trade)
    {
        var (e, units, books) = (new PitchEncoder(), new PitchUnits(), new PitchBooks("BZX"));
        var price = Price.FromDollars(decimal.Parse(dollars, CultureInfo.InvariantCulture));

        units.Add(e.Add(1, Side.Sell, shares, symbol, price));
        units.Add(e.Trade(0, shares, symbol, price, 1));
        books.Apply(units.Take());

        Assert.StartsWith($"{add:X2} sell {shares} {symbol} {dollars}", books.Log[0]);
        Assert.Equal($"{trade:X2} 0 B {shares} {symbol} {dollars}", books.Log[1]);
    }

    [Theory]
    [InlineData("2026-01-05T14:30:00Z", 34_200)]
    [InlineData("2026-07-06T13:30:00Z", 34_200)]
    [InlineData("2026-03-08T06:59:59Z", 7_199)]
    [InlineData("2026-03-08T07:00:00Z", 10_800)]
    [InlineData("2026-11-01T06:00:00Z", 3_600)]
    [InlineData("2026-11-02T04:59:59Z", 86_399)]
    public void Seconds_count_from_midnight_in_new_york(string utc, int seconds) => Assert.Equal(
        seconds, EasternTime.SecondsSinceMidnight(Timestamp.From(DateTimeOffset.Parse(utc, CultureInfo.InvariantCulture))));

    [Fact]
    public void Time_is_sent_when_the_second_changes_and_never_goes_back()
    {
        var open = Timestamp.From(new DateTimeOffset(2026, 1, 5, 14, 30, 0, TimeSpan.Zero).AddMicroseconds(447));
        var feed = new PitchFeed(Exchange.Bzx);
        feed.Open(open);
        Same("1400020101000000" + "062098850000" + "069718D20600", feed.Units.Take());
        feed.Add(Sample.Abc, new PublisherState().ToImage());
        feed.Units.Take();

        feed.Add(Sample.Abc, new HaltSet(true) { Time = open.AddMilliseconds(-5_000) });
        feed.Add(Sample.Abc, new HaltSet(false) { Time = open.AddMilliseconds(1_001) });

        Same(
            "3200030104000000" + "123118D20600414243202020202048302020" + "062099850000" + "123158141600414243202020202054302020",
            feed.Units.Take());
    }

    private static void Same(string hex, ReadOnlySpan<byte> bytes) => Assert.Equal(hex, Convert.ToHexString(bytes));

    private static long Base36(string id) =>
        id.Aggregate(0L, (value, digit) => (value * 36) + (digit <= '9' ? digit - '0' : digit - 'A' + 10));
}
