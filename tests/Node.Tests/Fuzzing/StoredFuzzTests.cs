using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Formats.Binary;
using Halftick.Node.Tests.Properties;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.MarketData;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Fuzzing;

public class StoredFuzzTests
{
    [Fact]
    public Task Journal_rows() => Fuzzer.RunAsync<InvalidDataException>(
        [.. Desks().Select(desk => JournalRow.Of(desk.TakeUnwritten(), FormatVersion.Newest).Bytes)],
        Mutations.OfChecksummed, rounds: 1_000, input =>
        {
            var desk = new Desk();
            foreach (var entry in new JournalRow(input).Entries())
                desk.Recover(entry);
        });

    [Fact]
    public Task Snapshots() => Fuzzer.RunAsync<InvalidDataException>(
        [.. Desks().Select(desk => desk.Capture().ToBytes())], Mutations.OfChecksummed, rounds: 1_000,
        input => { Desk.From(DeskSnapshot.FromBytes(input)); });

    [Fact]
    public Task Feeds_with_delayed_updates() => Fuzzer.RunAsync<InvalidDataException>(
        [.. Desks(feedMs: 1_000).Select(desk => desk.Feed.StartFor(null).State.Value)], Mutations.OfBytes, rounds: 1_000,
        input => { PublisherState.FromBytes(input).ToImage(); });

    [Fact]
    public Task Messages_to_symbols() => WireAsync(WireSerializer.Messages);

    [Fact]
    public Task Messages_to_fix_sessions() => WireAsync(SessionWire.Messages);

    private static Task WireAsync(TaggedFormat<object> format)
    {
        var specimens = new Specimens(1);
        var samples = format.Types.SelectMany(type => Enumerable.Repeat(type, 5)).Select(type =>
        {
            var writer = new ByteWriter();
            format.Write(writer, specimens.Make(type)!);
            return writer.Written.ToArray();
        });
        return Fuzzer.RunAsync<InvalidDataException>(
            [.. samples], Mutations.OfBytes, rounds: 1_000, input => { format.Read(new ByteReader(input)); });
    }

    private static IEnumerable<Desk> Desks(int feedMs = 0) => Trial.Stories(commands: 1_500).Select(story =>
    {
        var desk = new Desk();
        foreach (var exchange in feedMs > 0 ? Venue.Exchanges : [])
            desk.Execute(new Submission(Caller.Default, [new LatencyRequest(exchange, FeedMs: feedMs)]), 0, receipt: null, default);
        foreach (var (number, (command, now)) in story.Commands(desk.Market).Take(40).Index())
            desk.Execute(command, now, number % 3 == 0 ? new Receipt("default", $"key{number}", Fingerprint: number) : null);
        return desk;
    });
}
