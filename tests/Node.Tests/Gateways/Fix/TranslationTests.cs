using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Trading.Requests;
using QuickFix;
using QuickFix.DataDictionary;

namespace Halftick.Node.Tests.Gateways.Fix;

/// <summary>Orders go straight to a session's order entry, with no socket and no market.</summary>
public class TranslationTests
{
    private const string Plain = "35=D|11=A|55=ABC|54=1|38=100|40=2|44=10.01|60=20260101-14:30:00";

    private readonly SessionLedger ledger = new(new SessionName("CLIENT1", Exchange.Edga));
    private readonly List<FixText> answers = [];

    [Theory]
    [InlineData("", "route:best")]
    [InlineData("59=1|21=1|15=USD|167=CS|63=0|58=note|38=100.00|9479=V|9416=N|9732=N|111=0", "route:best")]
    [InlineData("54=6|47=R|9303=B", "side:sell capacity:riskless-principal")]
    [InlineData("40=1|44=|47=P", "market:true route:best capacity:principal")]
    [InlineData("59=3|9400=SWPA", "ioc:true route:sweep")]
    [InlineData("59=4", "fok:true")]
    [InlineData("18=f", "iso:true")]
    [InlineData("40=P|18=M|9303=P", "postOnly:true peg:mid")]
    [InlineData("18=m", "peg:mid noLock:true")]
    [InlineData("40=P|44=|18=L|9479=r", "hidden:true peg:mid-inside slide:off")]
    [InlineData("18=R|211=0.002|9416=T", "peg:primary offset:0.002 rpi:true")]
    [InlineData("18=P|211=-0.01", "peg:market offset:-0.01")]
    [InlineData("9400=ROUX|111=100|9479=L", "show:100 slide:lock-only route:best")]
    [InlineData("9400=DIRC|100=Q|9479=M", "multiple:true route:to:NASDAQ")]
    [InlineData("9400=DIRC|100=nsdq|9479=P", "slide:adjust route:to:NSDQ")]
    [InlineData("9303=A|100=Y|9479=m", "slide:adjust multiple:true route:post:BYX")]
    [InlineData("9479=I|110=50", "hidden:true min:50")]
    [InlineData("9303=B|9479=R|9416=R|9732=R", "slide:off retail:2 attribution:retail")]
    [InlineData("9416=P|59=3|9732=Y", "ioc:true retail:1 attribution:firm")]
    [InlineData("9303=B|9416=X", "retailPriority:true")]
    [InlineData("9303=B|7928=NF", "stp:newest")]
    [InlineData("9303=B|7928=OF7", "user::7 stp:oldest")]
    [InlineData("9303=B|7928=BM", "user:CLIENT1 stp:both")]
    [InlineData("9303=B|7928=SMx|115=MPID", "user:MPID:x stp:smallest")]
    [InlineData("9303=B|7928=DF", "stp:decrement")]
    [InlineData("9303=B|7928=NX1", "user:*:1 stp:newest")]
    [InlineData("59=R|9350=RTI|9355=0|9622=0.00|8020=0|7692=SF|5700=N|7699=1|376=C|204=0|9303=RL", "route:best")]
    [InlineData("59=5|528=P|9303=RD|9400=DIRC|100=B", "route:to:BX capacity:principal")]
    [InlineData("59=E|47=A|528=P|9400=DIRC|100=H", "route:to:PEARL")]
    [InlineData("59=X|77=O|377=N|529=5|581=1|582=4|1028=N|12=0|13=3|140=9.99|460=5|461=ESXXXX", "route:best")]
    [InlineData("9400=ROUZ", "route:rouz")]
    [InlineData("9303=S|9400=ALLB", "route:allb superAggressive:true")]
    [InlineData("18=f|9400=DIRC|100=N", "iso:true route:to:NYSE")]
    [InlineData("9303=A|100=N", "route:post:NYSE")]
    [InlineData("100=J", "route:best")]
    [InlineData("100=EDGA|9303=P", "postOnly:true")]
    public void Tags_become_the_instructions_that_json_has(string tags, string instructions) =>
        Assert.Equal(instructions.Split(' ').Order(), InstructionsOf(tags));

    [Theory]
    [InlineData("9303=B", "slide:adjust multiple:true retail:2 attribution:retail")]
    [InlineData("9303=B|9479=S|9416=N", "")]
    [InlineData("9479=I|110=50|9732=N", "hidden:true min:50 minEach:true retail:2")]
    [InlineData("18=M|9416=T", "peg:mid rpi:true")]
    public void A_ports_settings_fill_in_what_an_order_leaves_out(string tags, string instructions)
    {
        ledger.Record(new LoggedOn(
            new FixPort { IsRetail = true, Attribution = Attribution.Retail, DefaultSlide = DefaultSlide.MultipleAdjust, MinEach = true }));

        Assert.Equal(instructions.Split(' ', StringSplitOptions.RemoveEmptyEntries).Order(), InstructionsOf(tags));
    }

    [Fact]
    public void While_a_node_reads_only_format_1_a_replace_may_repeat_its_max_floor_but_not_change_it()
    {
        var mixed = new ClusterFormat(Task.FromResult);
        Receive($"{Plain}|38=900|111=200", mixed);

        Receive($"{Plain}|35=G|11=B|41=A|38=800|111=200", mixed);
        Assert.Empty(answers);
        Receive($"{Plain}|35=G|11=C|41=B|38=800|111=300", mixed);

        Assert.Contains("'show' needs format 2", Assert.Single(answers)[58], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("9416=R", "retail:2 route:best noRetailMark:true")]
    [InlineData("9416=N", "route:best")]
    public void A_port_can_keep_the_retail_mark_off_routed_orders(string tags, string instructions)
    {
        ledger.Record(new LoggedOn(new FixPort { NoRetailMark = true }));

        Assert.Equal(instructions.Split(' ').Order(), InstructionsOf(tags));
    }

    [Theory]
    [InlineData("40=3", "Z: Tag 40='3': Stop orders are not modelled.")]
    [InlineData("40=1", "Z: Tag 40='1': A market order has no price*")]
    [InlineData("44=", "Z: Tag 40='2': A limit order needs a price*")]
    [InlineData("40=P", "Z: Tag 40='P': A pegged order needs*")]
    [InlineData("99=10", "Z: Tag 99='10': This instruction is not modelled*")]
    [InlineData("9999=x", "Z: Tag 9999='x': This tag is not modelled: leave it out, or give the port the setting ignoreUnknownTags.")]
    [InlineData("389=0.01", "Z: Tag 389=*")]
    [InlineData("847=1", "Z: Tag 847='1': This instruction is not modelled*")]
    [InlineData("1138=100", "Z: Tag 1138='100': This instruction is not modelled*")]
    [InlineData("54=8", "Z: Tag 54='8'*")]
    [InlineData("55=A B", "Y: Tag 55*")]
    [InlineData("38=", "Z: Tag 38 is missing.")]
    [InlineData("60=", "Z: Tag 60 is missing.")]
    [InlineData("38=0", "Z: Tag 38='0'*")]
    [InlineData("38=1.5", "Z: Tag 38='1.5'*")]
    [InlineData("38=1000000", "Z: Tag 38=*")]
    [InlineData("44=0", "Z: Tag 44='0'*")]
    [InlineData("44=1e1", "Z: Tag 44='1e1': It must be a decimal number.")]
    [InlineData("44=10.00001", "Z: Tag 44='10.00001': The price has more than four decimals*")]
    [InlineData("44=10.0100000000000000000000000000001", "Z: Tag 44=*")]
    [InlineData("59=2", "Z: Tag 59='2'*")]
    [InlineData("47=X", "Z: Tag 47='X'*")]
    [InlineData("15=EUR", "Z: Tag 15='EUR'*")]
    [InlineData("18=M 6", "Z: Tag 18='M 6'*")]
    [InlineData("18=M|9479=S", "Z: Tag 9479='S': Displayed pegs*")]
    [InlineData("9303=X", "Z: Tag 9303='X'*")]
    [InlineData("9400=TRIM", "Z: Tag 9400='TRIM'*")]
    [InlineData("9303=B|9400=ROUT", "Z: Tag 9400='ROUT': It cannot go with 9303=B.")]
    [InlineData("9400=DIRC|100=W", "Z: Tag 100='W'*")]
    [InlineData("9416=Q", "Z: Tag 9416='Q'*")]
    [InlineData("9732=C", "Z: Tag 9732='C'*")]
    [InlineData("7928=N", "Z: Tag 7928='N'*")]
    [InlineData("7928=dF", "Z: Tag 7928='dF'*")]
    [InlineData("9350=RTF", "Z: Tag 9350='RTF': Only RTI is modelled.")]
    [InlineData("9355=2", "Z: Tag 9355='2'*")]
    [InlineData("9622=0.01", "Z: Tag 9622='0.01'*")]
    [InlineData("8020=200", "Z: Tag 8020='200'*")]
    [InlineData("59=6", "Z: Tag 59='6'*")]
    [InlineData("9303=BL", "Z: Tag 9303='BL'*")]
    [InlineData("65=TOOLONG", "Y: Tag 55: a symbol, with any suffix*")]
    [InlineData("526=12345678901234567890123456789012345678901234567890123456789012345", "Z: Tag 526=*")]
    public void What_is_not_modelled_is_rejected_by_its_tag(string tags, string text)
    {
        Receive($"{Plain}|{tags}");

        Assert.Single(answers).Has($"35=8|150=8|39=8|11=A|58={text}");
        Assert.Empty(ledger.Busy);
    }

    [Fact]
    public void Any_request_is_either_answered_or_queued()
    {
        var random = new Random(1);
        int[] tags = [.. RequestTags.Allowed.Values.SelectMany(allowed => allowed).Distinct().Order()];
        string[] values =
            ["", "0", "1", "-1", "2", "P", "M", "R", "AB", "A", "NF", "é\n", ".", "79228162514264337593543950335", "1e9", "Y"];
        for (var number = 0; number < 5_000; number++)
        {
            var (answered, queued) = (answers.Count, ledger.Symbols.Values.Sum(queue => queue.Unsealed));
            var noise =
                Enumerable.Range(0, random.Next(3)).Select(_ => $"{tags[random.Next(tags.Length)]}={values[random.Next(values.Length)]}");
            var request = random.Next(3) switch { 0 => Plain, 1 => $"35=F|41={number - 1}", _ => $"{Plain}|35=G|41={number - 1}" };

            Receive(string.Join('|', [request, $"11={number}", .. noise]));

            Assert.InRange(answers.Count - answered, ledger.Symbols.Values.Sum(queue => queue.Unsealed) > queued ? 0 : 1, 1);
        }
    }

    [Fact]
    public void The_dictionary_has_exactly_the_tags_that_a_request_may_have()
    {
        using var file = File.OpenRead(Checkout.File("docs/fix/halftick-fix42.xml"));
        var dictionary = new DataDictionary(file);

        Assert.All(RequestTags.Allowed, type => Assert.Equal(type.Value.Order(), TagsOf(dictionary.Messages[type.Key]).Order()));

        static IEnumerable<int> TagsOf(DDMap part) => part.Fields.Keys.Union(part.Groups.Values.SelectMany(TagsOf));
    }

    /// <summary>A later field overrides an earlier one, and an empty one removes it.</summary>
    internal static Message MessageOf(string fields)
    {
        var message = new Message();
        foreach (var field in fields.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(field => field.Split('=', 2)))
        {
            var tag = Convert.ToInt32(field[0], provider: null);
            var part = tag is Tag.MsgType or Tag.OnBehalfOfCompId ? message.Header : (FieldMap)message;
            part.RemoveField(tag);
            part.With(tag, field[1] == "" ? null : field[1]);
        }

        return message;
    }

    private void Receive(string fields, ClusterFormat? format = null) =>
        new OrderEntry(ledger, answer => answers.Add(new($"{answer}".Replace('\x01', '|'))), (_, _) => null, TimeProvider.System)
        {
            RefusalOf = request => format?.RefusalOf(request),
        }.Receive(MessageOf(fields));

    private IEnumerable<string> InstructionsOf(string tags)
    {
        Receive($"{Plain}|{tags}");
        Assert.Empty(answers);
        var place = (PlaceRequest)Assert.Single(ledger.Busy).Oldest!.Request;
        var json =
            JsonSerializer.SerializeToElement(OrderTranslation.ToCommand(place.Id, place.Terms, place.User), ApiJson.Default.OrderCommand);
        return json.EnumerateObject().Select(field => $"{field.Name}:{json.Fields(field.Name)}")
            .Except(["id:CLIENT1-EDGA-1", "venue:EDGA", "side:buy", "quantity:100", "price:10.01", "capacity:agency"]).Order();
    }
}
