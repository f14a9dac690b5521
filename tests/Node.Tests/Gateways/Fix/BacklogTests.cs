using Halftick.Node.Gateways.Fix;
using QuickFix;

namespace Halftick.Node.Tests.Gateways.Fix;

public class BacklogTests
{
    [Fact]
    public void Refused_replaces_queue_one_cancel_of_their_order_while_its_symbol_does_not_answer()
    {
        var (ledger, sent) = (new SessionLedger(new SessionName("CLIENT1", Exchange.Edgx)), new List<Message>());
        var entry = new OrderEntry(ledger, sent.Add, (_, _) => null, TimeProvider.System);
        entry.Receive(TranslationTests.MessageOf("35=D|11=A|55=ABC|54=1|40=2|38=100|44=10.00|60=20260101-14:30:00"));

        for (var replace = 0; replace < 50; replace++)
            entry.Receive(TranslationTests.MessageOf($"35=G|11=R{replace}|41=A|111=100|9619=Y"));

        Assert.Equal(Enumerable.Repeat("9", 50), sent.Select(message => message.Type()));
        Assert.Equal(2, ledger.Symbols[Symbol.Parse("ABC")].Unsealed);
    }
}
