using System.Text;
using System.Text.Json;
using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Host.WebConsole;
using Halftick.Node.Tools.Scenarios;

namespace Halftick.Node.Tests.Api;

public class InstructionTableTests
{
    private const string Plain = """{"id":"A","venue":"EDGX","side":"buy","quantity":100,"price":10.01""";

    public static TheoryData<string> Modelled => [.. InstructionTable.Rows.Where(row => row.NotModelledAs is null).Select(row => row.Word)];

    public static TheoryData<string> NotModelled => [.. InstructionTable.Rows.Select(row => row.Word).Except(Modelled)];

    [Theory]
    [MemberData(nameof(Modelled))]
    public void A_word_goes_through_json_to_the_terms_and_back(string word)
    {
        var row = InstructionTable.Row(word);
        foreach (var value in Samples(row))
        {
            var written = Scenario(row.Written(value));
            Assert.Equal($"{Plain},\"{row.Field}\":{Json(row, value)}}}", Json(written));
            Assert.Equal(written, Read(Json(written)));

            var request = OrderTranslation.ToRequest(Read(Json(written)));
            var shown = OrderTranslation.ToCommand(request.Id, request.Terms, request.User);

            // An order is shown without what it would have anyway, but always with its capacity.
            var expected = row.Choices.Any(choice => choice.IsDefault && choice.Value.Equals(value)) ? written.With(row, null) : written;
            Assert.Equal(Json(expected with { Capacity = expected.Capacity ?? Capacity.Agency }), Json(shown));
        }
    }

    [Theory]
    [MemberData(nameof(NotModelled))]
    public void A_word_that_is_not_modelled_is_read_and_then_refused(string word)
    {
        var row = InstructionTable.Row(word);
        var order = Read(Json(Scenario(row.Written(Samples(row)[0]))));

        Assert.Equal(RejectReason.Unsupported, Assert.Throws<RefusalException>(() => OrderTranslation.ToRequest(order)).Reason);
    }

    [Fact]
    public void A_flag_that_is_false_or_a_field_that_is_null_changes_nothing() => Assert.All(InstructionTable.Rows, row => Assert.Equal(
        OrderTranslation.ToRequest(Read($"{Plain}}}")),
        OrderTranslation.ToRequest(Read($"{Plain},\"{row.Field}\":{(row.Kind == InstructionKind.Flag ? "false" : "null")}}}"))));

    [Theory]
    [InlineData(""" "peg":"mid","hidden":false """, "Displayed pegs are not modelled")]
    [InlineData(""" "peg":"mid","hidden":false,"auction":true,"stop":1 """, "Stop orders are not modelled")]
    [InlineData(""" "show":0,"route":"far" """, "The route 'far'")]
    [InlineData(""" "user":"","retail":3,"min":0 """, "The value of min")]
    [InlineData(""" "user":"","retail":3 """, "The value of retail")]
    public void The_fault_that_is_named_does_not_depend_on_the_order_of_the_fields(string fields, string advice) => Assert.StartsWith(
        advice, Assert.Throws<RefusalException>(() => OrderTranslation.ToRequest(Read($"{Plain},{fields}}}"))).Message,
        StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(Modelled))]
    public void The_ticket_offers_it(string word)
    {
        var row = InstructionTable.Row(word);
        var offered = JsonElement.Parse(TicketFields.ToJson()).EnumerateObject().Where(part => part.Name is "main" or "more")
            .SelectMany(part => part.Value.EnumerateArray())
            .SelectMany(field => field.GetProperty("choices").EnumerateObject().Select(choice => choice.Name).ToList() switch
            {
                [] => [field.Fields("name")],
                var choices when field.Fields("sends") == "instruction" => choices,
                var choices => choices.Select(choice => $"{field.Fields("name")}={choice}"),
            }).ToList();

        // A menu of its own also needs a way to leave the instruction out.
        string[] wanted = row.Choices is [] ? [row.Field] :
        [
            .. row.Choices.Where(choice => !choice.IsDefault).Select(choice => $"{row.Field}={choice.Word}"),
            .. row.Ticket?.Part is TicketPart.Main or TicketPart.More ? [$"{row.Field}="] : Array.Empty<string>(),
        ];
        Assert.All(wanted, entry => Assert.Single(offered, entry));
    }

    [Theory]
    [InlineData(nameof(OrderTerms.Instructions))]
    [InlineData(nameof(OrderTerms.TimeInForce))]
    [InlineData(nameof(OrderTerms.Peg))]
    [InlineData(nameof(OrderTerms.Slide))]
    [InlineData(nameof(OrderTerms.SelfTrade))]
    [InlineData(nameof(OrderTerms.Route))]
    [InlineData(nameof(OrderTerms.Retail))]
    [InlineData(nameof(OrderTerms.Capacity))]
    [InlineData(nameof(OrderTerms.Attribution))]
    public void Every_member_of_the_engines_enum_has_a_row(string term)
    {
        var property = typeof(OrderTerms).GetProperty(term)!;
        var reached = InstructionTable.Rows.SelectMany(row => Samples(row).Select(value => row.Set(default, value)))
            .Append(new OrderTerms()).Select(terms => property.GetValue(terms));

        Assert.Empty(Enum.GetValues(property.PropertyType).Cast<object>().Except(reached));
    }

    private static object[] Samples(InstructionRow row) => row.Kind switch
    {
        InstructionKind.Flag => [true],
        InstructionKind.Shares => [200L],
        InstructionKind.Price => [0.02m],
        InstructionKind.Choice => [.. row.Choices.Select(choice => choice.Value)],
        InstructionKind.User => ["ann"],
        InstructionKind.Route => [.. row.Choices.Select(choice => choice.Value), "to:NYSE", "post:BZX"],
        _ => throw new ArgumentOutOfRangeException(nameof(row)),
    };

    private static OrderCommand Scenario(string instruction)
    {
        using var file = TextFile.From(new MemoryStream(Encoding.UTF8.GetBytes($"A: buy 100 @ 10.01 {instruction}")), "test.scn");
        return (OrderCommand)((CommandStatement)new ScenarioParser(file).Next()!).Command;
    }

    private static OrderCommand Read(string json) => JsonSerializer.Deserialize(json, ApiJson.Default.OrderCommand)!;

    private static string Json(OrderCommand order) => JsonSerializer.Serialize(order, ApiJson.Default.OrderCommand);

    private static string Json(InstructionRow row, object value) => JsonSerializer.Serialize(value, row.ValueType, ApiJson.Default);
}
