using System.Text;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Trading;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Fuzzing;

public class FixFuzzTests
{
    // A message a line, without the header fields that change. Each is framed after it has been mutated, so its checksum is good.
    private const string Script = """
        35=A|98=0|108=30|141=Y
        35=D|11=A|55=ABC|54=1|38=500|40=2|44=10.01|59=0|111=100|47=P|7928=OM1|9479=L|9303=B|60=20260102-09:30:00
        35=D|11=B|55=ABC|54=5|38=200|40=P|18=R|211=0.01|9479=I|60=20260102-09:30:00
        35=1|112=hello
        35=G|11=C|41=A|55=ABC|54=1|38=400|44=10.02|9619=Y|60=20260102-09:30:00
        35=2|7=1|16=0
        35=D|11=D|55=XYZ|54=2|38=100|40=2|44=9.99|9303=R|9400=DIRC|100=N|9416=R|9732=R|60=20260102-09:30:00
        35=F|11=E|41=B|55=ABC|54=5
        35=4|123=Y|36=10
        """;

    private const int Requests = 5;

    private static readonly SessionName Name = new("CLIENT", Exchange.Edgx);
    private static readonly byte[] Sample = Encoding.Latin1.GetBytes(Script);

    // Nothing at all may be thrown: the session answers with a reject, or hangs up.
    [Fact]
    public Task Messages() => Fuzzer.RunAsync<DisconnectException>([Sample], Mutations.OfText, rounds: 500, input =>
    {
        var row = SessionRow.FromBytes(Converse(input).TakeRow().ToBytes());
        new SessionLedger(Name).Recover(row);
        var requests = row.Facts.OfType<Pending>().Select(pending => pending.Request).ToArray<Request>();
        new Desk().Run(new Submission(Caller.Default, requests));
        return Task.FromResult(requests.Length == Requests);
    });

    [Fact]
    public Task Market_data_requests() => Fuzzer.RunAsync<MarketDataException>(
        ["35=V|262=Q|263=1|264=1|265=1|267=2|269=0|269=2|146=2|55=BRK|65=B|55=ABC"u8.ToArray()], Mutations.OfText, rounds: 500, input =>
            Task.FromResult(WireMessage.Parse(FixText.Framed(Encoding.Latin1.GetString(input))) is { } message
                && MarketDataRequest.Read("Q", message).Instruments.Count == 2));

    [Fact]
    public Task Framing() => Fuzzer.RunAsync<DisconnectException>(
        [Encoding.Latin1.GetBytes(string.Concat(Framed(Sample, "20260102-09:30:00")))], Mutations.OfText, rounds: 300, async input =>
            (await new MessageReader(new MemoryStream(input)).ReadAsync(default)).Count == Script.Split('\n').Length);

    [Fact]
    public Task Session_rows_and_snapshots()
    {
        var ledger = Converse(Sample);
        var abc = Symbol.Parse("ABC");
        ledger.Record(new Followed(abc, Through: 7));
        ledger.Seal();
        ledger.Record(new Answered(abc));
        ledger.Record(new ClOrdIdClosed("B", Order: 2, Status.Filled));
        ledger.Record(new MassCancel(9, "M", "mass", ReportsEach: true, Acknowledges: true, Left: 1));
        return Fuzzer.RunAsync<InvalidDataException>(
            [ledger.TakeRow().ToBytes(), ledger.Capture().ToBytes()], Mutations.OfChecksummed, rounds: 1_000, input =>
            {
                var recovered = new SessionLedger(Name);
                recovered.Recover(SessionRow.FromBytes(input));
                recovered.Capture().ToBytes();
            });
    }

    [Fact]
    public void A_snapshot_that_decodes_but_does_not_fit_fails_where_recovery_can_go_without_it()
    {
        var serializer = new SessionJournal.Serializer(null!);
        var snapshot = new SessionJournal.StoredSnapshot(new SessionRow(1, [new Answered(Symbol.Parse("ABC"))]).ToBytes());

        Assert.Throws<InvalidDataException>(() => serializer.FromBinary(serializer.ToBinary(snapshot), serializer.Manifest(snapshot)));
    }

    private static SessionLedger Converse(byte[] script)
    {
        var ledger = new SessionLedger(Name);
        using var conversation = new Conversation(ledger, new SessionOutbox(), new AccountBook(), ClusterFormat.Alone, TimeProvider.System);
        conversation.Attach(Akka.Actor.ActorRefs.Nobody, new FixPort());
        conversation.Receive([.. Framed(script, FixText.Now)]);
        return ledger;
    }

    private static IEnumerable<string> Framed(byte[] script, string time) => Encoding.Latin1.GetString(script)
        .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('|', 2))
        .Select((parts, index) => FixText.Framed(
            string.Join('|', [parts[0], $"34={index + 1}|49={Name.Client}|52={time}|56={Name.Target}", .. parts[1..]])));
}
