using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using Halftick.Router;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Formats.Binary;

public class LayoutTests
{
    [Fact]
    public void Every_event_has_a_layout_that_keeps_every_field() =>
        AllRoundTrip(EventFormat.Events, Specimens.KindsOf(typeof(IMarketEvent)));

    [Fact]
    public void Every_request_has_a_layout_that_keeps_every_field() =>
        AllRoundTrip(RequestFormat.Requests, Specimens.KindsOf(typeof(Request)));

    [Fact]
    public void Every_wire_message_has_a_layout_that_keeps_every_field() =>
        AllRoundTrip(WireSerializer.Messages, [.. Specimens.KindsOf(typeof(IWireMessage)), typeof(GetDurableQuotes), typeof(QuotesAsOf)]);

    [Fact]
    public void A_message_from_a_node_that_adds_no_hints_is_read()
    {
        Assert.Equal(new Declined(SymbolError.Busy), WithoutLast(1, new Declined(SymbolError.Busy)));
        Assert.True(WithoutLast(3, new RowsRead(7, [])) is RowsRead { LastDurable: 7, Copy: null, Last: null });
        Assert.True(WithoutLast(3, new Submit(Abc, Sent(Buy("A")))) is Submit { Submission: { Since: null, Done: 0, WithOrders: true } });

        static object WithoutLast(int bytes, object message) =>
            WireSerializer.Messages.Read(new ByteReader(Bytes(WireSerializer.Messages, message)[..^bytes]));
    }

    [Fact]
    public void Every_fact_and_message_of_a_fix_session_has_a_layout_and_a_tag_that_never_changes()
    {
        AllRoundTrip(FactFormat.Facts, Specimens.KindsOf(typeof(IFact)));
        AllRoundTrip(SessionWire.Messages, Specimens.KindsOf(typeof(ISessionWireMessage)));
        Assert.Equal(
            "Counters NumbersRestarted Sent Bookmark LoggedOn LoggedOff Pending Sealed Answered Followed ClOrdIdClosed MassCancel FixOrder "
            + "NumbersRestarted Sent LoggedOn Pending ClOrdIdClosed SetOut Landed ReportDelayed DelayOver",
            ByTag(FactFormat.Facts));
        Assert.Equal(
            "Attach WakeSession Control SessionStatus Ready Received Detach Transmit Resend Close Attach Drain Drained",
            ByTag(SessionWire.Messages));
        Assert.Equal("020A02" + "06" + "0004" + "0241", Convert.ToHexString(new SessionRow(5, [new Sent(0, 2, "A")]).ToBytes()[..^4]));
    }

    [Fact]
    public void A_snapshot_keeps_every_field()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var snapshot = (DeskSnapshot)new Specimens(seed).Make(typeof(DeskSnapshot))!;
            Assert.Equal(Specimens.Spelt(snapshot), Specimens.Spelt(DeskSnapshot.FromBytes(snapshot.ToBytes(FormatVersion.Newest))));
        }
    }

    [Fact]
    public void The_checksum_is_crc_32c() => Assert.Equal(0xE3069283, Checksum.Of("123456789"u8));

    // Laid out from the description in docs/internals/storage-formats.md. Journals in the field hold bytes like these.
    [Fact]
    public void A_row_is_stored_as_documented()
    {
        var entry = new JournalEntry(
            Number: 5, Command: 5, new Timestamp(64), new OrderReloaded(new OrderId(3), Exchange.Edga, 100), new("a", "U1"));

        Assert.Equal("020A02" + "268001" + "020261" + "045531" + "0C0604C801", Convert.ToHexString(JournalRow.Of([entry]).Bytes[..^4]));
    }

    [Fact]
    public void A_row_keeps_the_labels_of_its_orders_unless_its_readers_lack_them()
    {
        var desk = new Desk();
        desk.Run(Sent(
            Buy("A") with { Labels = new OrderLabels("one", Firm: Mpid.OfAccount("desk")) },
            new ReplaceRequest("A", 200, Price.None) { Labels = new OrderLabels("two") },
            Sell("B") with { Labels = new OrderLabels("é") }));
        var entries = desk.TakeUnwritten();
        var (full, abridged) = (JournalRow.Of(entries, limit: 2), JournalRow.Of(entries, limit: 1));

        Assert.Equal(new OrderLabels("two", "one", Mpid.Parse("DESK")!.Value), entries[^1].OtherLabels);
        Assert.Equal(entries, full.Entries());
        Assert.Equal(entries.Select(entry => entry with { Labels = null, OtherLabels = null }), abridged.Entries());
        Assert.Equal((2, 1), (FormatVersion.Of(full.Bytes), FormatVersion.Of(abridged.Bytes)));
    }

    [Fact]
    public void Any_damage_to_a_row_is_found()
    {
        var desk = new Desk();
        desk.Run(Sent(Buy("A"), Sell("B")) with { RequestId = "key" });
        var bytes = JournalRow.Of(desk.TakeUnwritten()).Bytes;

        for (var index = 0; index < bytes.Length; index++)
        {
            Assert.Throws<InvalidDataException>(new JournalRow(bytes[..index]).Entries);
            Assert.Throws<InvalidDataException>(
                new JournalRow([.. bytes[..index], (byte)(bytes[index] ^ 16), .. bytes[(index + 1)..]]).Entries);
        }
    }

    [Fact]
    public void Bytes_that_are_no_message_fail_only_as_invalid_data()
    {
        var random = new Random(1);
        var failures = Enumerable.Range(0, 3_000).Select(_ =>
        {
            var noise = new ByteWriter().Put(random.Next(16));
            for (var left = random.Next(30); left > 0; left--)
                noise.Put(random.Next(-1, 4));
            return Record.Exception(() => WireSerializer.Messages.Read(new ByteReader(noise.Written.ToArray())));
        });

        Assert.Equal([typeof(InvalidDataException)], failures.OfType<Exception>().Select(error => error.GetType()).Distinct());
    }

    [Fact]
    public void The_numbers_of_stored_enums_never_change()
    {
        // The numbers of the engine's enums are part of its public API, and are pinned with it.
        Type[] enums =
        [
            typeof(SymbolError), typeof(DefaultSlide), typeof(CancelOrigin), typeof(DisconnectCause), typeof(HoldReason),
            typeof(VenueFault),
        ];
        var members = enums.SelectMany(type => Enum.GetValues(type).Cast<Enum>().Select(member => $"{type.Name}.{member}={member:D}"));
        var pinned = File.ReadAllLines(Checkout.File("tests/Node.Tests/Formats/Binary/enum-numbers.txt"))
            .Where(line => !line.StartsWith('#'));

        Assert.Equal(pinned.Order(StringComparer.Ordinal), members.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void The_tags_of_stored_and_wire_types_never_change()
    {
        Assert.Equal(
            "SymbolStarted OrderAccepted CommandRejected OrderPlaced OrderRepriced OrderReloaded OrderReplaced OrderDecremented "
            + "OrderCancelled Traded TakeDeclined RouteRequested ChildSent ChildReturned OrderReturned PostedAway CancelDeferred "
            + "HoldChanged ConductChanged QuoteChanged HaltChanged MarketClosed OutageChanged ListingChanged ProfileChanged "
            + "RetailLiquidityChanged CountersRestored OrderRestored FailureRestored OrderReplaced LatencyChanged FeedReleased "
            + "DarkChanged RejectingChanged ProbeRestored RouteRequested OrderPlaced OrderReplaced OrderCancelled PostedAway "
            + "OutageChanged ProfileChanged VenueHoldChanged OrderSent CancelSent ReplaceSent VenueFaultChanged",
            ByTag(EventFormat.Events));
        Assert.Equal(
            "Place Cancel Replace Quote Halt Close Outage Hold Listing Profile Conduct "
            + "Place Cancel Replace Replace Latency Dark Place VenueHold",
            ByTag(RequestFormat.Requests).Replace("Request", ""));
        Assert.StartsWith(
            "Submit FindOrder ReadBook ReadRows ReadQuotes Wake Submitted OrderFound BookRead RowsRead Awake Declined "
            + "GetDurableQuotes QuotesAsOf",
            ByTag(WireSerializer.Messages));
    }

    private static string ByTag<T>(TaggedFormat<T> format)
        where T : class
    {
        // A type has a tag for each of its layouts.
        var specimens = new Specimens(0);
        var tags = format.Types.SelectMany(type => Enumerable.Repeat(type, 200))
            .Select(type => (Tag: new ByteReader(Bytes(format, (T)specimens.Make(type)!)).Int(), type.Name)).Distinct().ToDictionary();
        return string.Join(' ', Enumerable.Range(1, tags.Count).Select(tag => tags[tag]));
    }

    private static byte[] Bytes<T>(TaggedFormat<T> format, T value)
        where T : class
    {
        var writer = new ByteWriter(capacity: 1) { Limit = FormatVersion.Newest };
        format.Write(writer, value);
        return writer.Written.ToArray();
    }

    private static void AllRoundTrip<T>(TaggedFormat<T> format, Type[] kinds)
        where T : class
    {
        Assert.Empty(kinds.Except(format.Types));
        var specimens = new Specimens(1);
        foreach (var value in format.Types.SelectMany(kind => Enumerable.Range(0, 30).Select(_ => (T)specimens.Make(kind)!)))
            Assert.Equal(Specimens.Spelt(value), Specimens.Spelt(format.Read(new ByteReader(Bytes(format, value)))));
    }
}
