using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Tests.Simulation;
using Microsoft.Extensions.Time.Testing;

namespace Halftick.Node.Tests.Gateways.Fix;

/// <summary>A session's layer alone, with no node. A message is its type, its number and any other fields.</summary>
public sealed class SequenceTests : IDisposable
{
    private const string Logon = "98=0|108=0", Order = "55=ABC|54=1|38=100|40=2|44=10.01|60=20260105-14:30:00";

    private readonly FakeTimeProvider clock = new();
    private readonly SessionLedger ledger = new(new SessionName("CLIENT1", Exchange.Edgx));
    private readonly SessionOutbox outbox = new();
    private readonly Conversation conversation;
    private readonly List<object> said = [];
    private readonly Mailbox connection;

    public SequenceTests()
    {
        conversation = new Conversation(ledger, outbox, new AccountBook(), ClusterFormat.Alone, clock);
        connection = new Mailbox((message, _) => said.Add(message));
        Send($"35=A|34=1|{Logon}");
        Expect("35=A|34=1");
    }

    private static string Again => $"43=Y|122={FixText.Now}";

    private IEnumerable<string> OrdersTaken => ledger.Orders.Values.Select(order => order.ClOrdId);

    public void Dispose() => conversation.Dispose();

    [Theory]
    [InlineData("34=1|52=20010101-00:00:00|141=Y", "SendingTime (52) is ")]
    [InlineData("34=1|52=noon|141=Y", "SendingTime (52) is not of the form")]
    [InlineData("34=3|141=Y", "with the MsgSeqNum (34) 3, which must then be 1")]
    [InlineData("34=1|57=|141=Y", "malformed at tag 57")]
    [InlineData("34=1|49=OTHER|141=Y", "another session's")]
    [InlineData("34=1|141=yes", "neither Y nor N")]
    public void A_refused_logon_changes_nothing(string header, string cause)
    {
        Send($"35=D|34=2|11=A|{Order}");
        conversation.LoseNode();
        var before = (ledger.Restarts, ledger.Counters);

        Send($"35=A|{header}|{Logon}");

        Expect($"closed: {cause}");
        Assert.Equal(before, (ledger.Restarts, ledger.Counters));
    }

    [Fact]
    public void What_a_gap_fill_has_withdrawn_is_not_carried_out_after_a_reset()
    {
        Send($"35=D|34=3|11=withdrawn|{Order}", $"35=4|34=2|{Again}|123=Y|36=4");
        Send($"35=A|34=1|141=Y|{Logon}", "35=0|34=2", "35=1|34=3|112=T");

        Expect("35=2|7=2|16=0", "35=A|34=1|141=Y", "35=0|112=T");
        Assert.Empty(OrdersTaken);
    }

    [Fact]
    public void Nor_is_what_waited_at_the_reset()
    {
        Send($"35=D|34=3|11=withdrawn|{Order}", $"35=A|34=1|141=Y|{Logon}", "35=0|34=2", $"35=D|34=3|11=new|{Order}");

        Expect("35=2|7=2", "35=A|34=1");
        Assert.Equal(["new"], OrdersTaken);
    }

    [Fact]
    public void A_logout_beyond_a_gap_is_answered_and_the_gap_is_asked_for_at_the_next_logon()
    {
        Send("35=5|34=3");
        Expect("35=5", "closed: it logged out");

        Send($"35=A|34=4|{Logon}");
        Expect("35=A", "35=2|7=2|16=0");
        Send($"35=D|34=2|{Again}|11=A|{Order}", $"35=4|34=3|{Again}|123=Y|36=5", "35=1|34=5|112=T");

        Expect("35=0|112=T");
        Assert.Equal(["A"], OrdersTaken);
    }

    [Fact]
    public void A_resend_that_is_itself_cut_short_is_asked_for_again_at_once()
    {
        Send("35=0|34=4", "35=0|34=5");
        Expect("35=2|7=2");

        Send($"35=D|34=2|{Again}|11=A|{Order}", "35=0|34=6", "35=0|34=7");
        Expect("35=2|7=3");
        Send($"35=D|34=3|{Again}|11=B|{Order}");

        Assert.Equal(["A", "B"], OrdersTaken);
        Assert.Equal(8, ledger.NextInbound);
    }

    [Fact]
    public void A_message_that_never_comes_is_asked_for_four_times_and_then_a_logout_names_it()
    {
        Send("35=0|34=3");
        Expect("35=2|7=2");
        foreach (var seconds in new[] { 5, 10, 20 })
        {
            Pass(seconds - 1);
            Expect();
            Pass(1);
            Expect("35=2|7=2");
        }

        Pass(40);

        Expect("35=5|58=Log on again, and resend from 2: message 2 was asked for 4 times*", "closed: message 2");
    }

    [Fact]
    public void A_resend_request_beyond_a_gap_is_answered_and_the_gap_is_asked_for()
    {
        Send("35=2|34=3|7=1|16=0");
        Expect("resend", "35=2|7=2");

        Send($"35=D|34=2|{Again}|11=A|{Order}");

        Assert.Equal(4, ledger.NextInbound);
    }

    [Fact]
    public void A_data_field_may_hold_the_delimiter()
    {
        conversation.LoseNode();

        Send($"35=A|34=2|95=7|96=a|10=1||{Logon}", $"35=D|34=3|11=A|{Order}|354=5|355=ab|cd");

        Expect("35=A");
        Assert.Equal(["A"], OrdersTaken);
    }

    [Fact]
    public void A_repeating_group_is_no_repeated_tag()
    {
        conversation.LoseNode();

        Send($"35=A|34=2|{Logon}|384=2|372=D|385=S|372=8|385=R", "35=R|34=3|131=Q|146=2|55=A|55=B");
        Send($"35=D|34=4|11=A|{Order}|386=2|336=X|336=Y");

        Expect("35=A", "35=j|372=R|380=3", "150=8|58=Z: Tag 336*");
    }

    [Theory]
    [InlineData("35=0|34=2|999=X", "371=999|373=0")]
    [InlineData("35=0|34=2|-1=X", "371=-1|373=0")]
    [InlineData("35=0|34=2|55=ABC", "371=55|373=2")]
    [InlineData("35=0|34=2|56=none", "371=56|373=1")]
    [InlineData("35=*|34=2", "372=*|373=11")]
    [InlineData("35=D|11=A|34=2|55=ABC|54=1", "371=34|58=Tag specified out of required order")]
    [InlineData("35=D|34=2|11=A|55=ABC|54=1|38=+200", "371=38|373=6")]
    [InlineData("35=D|34=2|11=A|55=ABC|54=1|386=3|336=X|336=Y", "371=386")]
    [InlineData("35=D|34=2|115=FIRM|116=DESK|11=A|55=ABC|54=", "371=54|373=4|128=FIRM|129=DESK")]
    [InlineData("35=D|34=2|115=FIRM|55=ABC|54=1", "371=11|373=1|128=FIRM")]
    public void A_malformed_message_gets_a_reject_and_uses_its_number(string message, string reject)
    {
        Send(message, "35=1|34=3|112=T");

        Expect($"35=3|45=2|{reject}", "35=0|112=T");
    }

    [Fact]
    public void A_logout_waits_a_second_at_most_for_the_answers_before_it()
    {
        Send($"35=D|34=2|11=A|{Order}", "35=5|34=3");
        Expect();

        clock.Advance(TimeSpan.FromSeconds(1));
        conversation.FinishLogout();

        Expect("35=5", "closed: it logged out");
    }

    private void Pass(int seconds)
    {
        clock.Advance(TimeSpan.FromSeconds(seconds));
        conversation.Tick();
    }

    // The rest of the header follows the type, unless the message has its own.
    private void Send(params string[] messages)
    {
        conversation.Attach(connection, new FixPort());
        string[] usual = ["|49=CLIENT1", $"|52={FixText.Now}", "|56=EDGX"];
        conversation.Receive([.. messages.Select(fields => FixText.Framed(
            fields[..4] + string.Concat(usual.Where(field => !fields.Contains(field[..4]))) + fields[4..].Replace("|56=none", "")))]);
    }

    private void Expect(params string[] expected)
    {
        said.Clear();
        outbox.Take(connection)();
        var heard = said.SelectMany(item => item is Transmit transmit ? transmit.Messages : (IEnumerable<object>)[item]).ToList();
        Assert.Equal(expected.Length, heard.Count);
        foreach (var (fields, item) in expected.Zip(heard))
        {
            if (fields == "resend")
                Assert.IsType<Resend>(item);
            else if (fields.StartsWith("closed: ", StringComparison.Ordinal))
                Assert.Contains(fields[8..], Assert.IsType<Close>(item).Detail);
            else
                new FixText(Assert.IsType<string>(item).Replace('\x01', '|')).Has(fields);
        }
    }
}
