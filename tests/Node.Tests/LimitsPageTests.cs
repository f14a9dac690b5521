using System.Globalization;
using System.Reflection;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Feeds;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Gateways.Http;
using Halftick.Node.Tools.Bench;
using Halftick.Node.Tools.Scenarios;
using Halftick.Node.Trading;
using Halftick.Node.Trading.MarketData;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace Halftick.Node.Tests;

public class LimitsPageTests
{
    private static readonly Dictionary<string, decimal> Limits = new()
    {
        ["shares in an order"] = Quantity.Largest.Shares,
        ["a price"] = Price.Highest.Dollars,
        ["characters in an order id"] = Fields.LongestName,
        ["characters in a symbol"] = InEngine("ShortName", "Length"),
        ["outside venues"] = InEngine("OutsideVenues", "MostVenues"),
        ["shares in a round lot"] = InEngine("OperatorCommands", "LargestRoundLot"),
        ["milliseconds of routing delay"] = VenueConduct.LongestDelayMs,
        ["milliseconds of latency"] = Node.Trading.Journal.Latency.LongestMs,
        ["requests in flight"] = VenueLines.MostInFlight,
        ["seconds that an answer waits"] = (int)LatencyWait.Patience.TotalSeconds,
        ["a session's reports that latency"] = DelayedReports.MostDelayed,
        ["finished orders"] = Desk.Memory,
        ["bytes in a line"] = TextFile.MostLineBytes,
        ["characters in a settings"] = TextFile.MostCharactersWhole,
        ["levels of nesting in a settings"] = JsonFile.Deepest,
        ["lines above"] = TableLayout.MostLinesAbove,
        ["lines in one row"] = TableReader.MostLinesInRow,
        ["characters in a table's number"] = Constant(typeof(NumberStyle), "MostDigits"),
        ["bytes in a captured frame"] = Node.Tools.Replay.FrameReader.MostFrameBytes,
        ["interfaces in a pcapng"] = Node.Tools.Replay.FrameReader.MostInterfaces,
        ["messages in a benchmark"] = Workload.MostMessages,
        ["bytes in a body"] = JsonBody.MostBytes,
        ["commands in a batch"] = CommandBatch.MostCommands,
        ["levels of nesting in a body"] = JsonBody.Deepest,
        ["characters in a JSON number"] = Constant(typeof(ExactDecimalConverter), "MostDigits"),
        ["bytes in the request line"] = new KestrelServerLimits().MaxRequestLineSize,
        ["bytes of headers"] = new KestrelServerLimits().MaxRequestHeadersTotalSize,
        ["requests, events and answers"] = new SymbolSettings().MostBacklog,
        ["events in a page"] = Constant(typeof(EventEndpoints), "LargestPage"),
        ["open orders in a page"] = Constant(typeof(TradingEndpoints), "LargestPage"),
        ["depth of a book"] = BookImage.Deepest,
        ["events in an order's"] = Constant(typeof(TradingEndpoints), "MostEventsInStory"),
        ["characters in a scenario"] = Walkthrough.MostCharacters,
        ["commands in a scenario"] = Walkthrough.MostSteps,
        ["reserve refills"] = Walkthrough.MostRefills,
        ["bytes in a FIX message"] = MessageReader.LongestMessage,
        ["characters in a SenderCompID"] = Enumerable.Range(1, 100).Last(length => SessionName.IsClient(new string('A', length))),
        ["connections that have not"] = Constant(typeof(FixAcceptor), "MostStrangers"),
        ["seconds to log on"] = new FixSettings().Patience.Seconds,
        ["bytes out of sequence"] = Constant(typeof(InboundGap), "MostOutOfSequence"),
        ["bytes waiting for a slow client"] = Constant(typeof(MessageWriter), "MostWaitingBytes"),
        ["orders and replaces a second"] = new FixPort().RateLimit,
        ["a session's requests"] = OrderEntry.MostWaiting,
        ["symbols in a session's market"] = MarketDataSubscriptions.MostSymbols,
        ["a symbol's trades waiting"] = TopOfBook.MostTradesWaiting,
        ["bytes in a PITCH"] = Constant(typeof(PitchRequest), "MostBytes"),
        ["feeds that wait"] = Constant(typeof(SymbolReads), "MostFeedsToEncode"),
        ["a symbol's delayed updates"] = DelayedUpdates.MostWaiting,
        ["updates back"] = FeedMemory.Window,
        ["bytes in a message between nodes"] = TlsLink.LargestFrame,
    };

    [Fact]
    public void The_page_gives_the_limits_that_the_code_has()
    {
        var rows = File.ReadLines(Checkout.File("docs/reference/limits.md"))
            .Select(line => line.Split(" | ")).Where(cells => cells.Length > 1);

        Assert.All(Limits, limit => Assert.Equal(
            limit.Value,
            decimal.Parse(
                Assert.Single(rows, cells => cells[0].StartsWith($"| {limit.Key}", StringComparison.Ordinal))[1],
                CultureInfo.InvariantCulture)));
    }

    private static int InEngine(string type, string name) =>
        Constant(typeof(Market).Assembly.GetTypes().Single(each => each.Name == type), name);

    private static int Constant(Type type, string name) =>
        (int)type.GetField(name, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)!.GetRawConstantValue()!;
}
