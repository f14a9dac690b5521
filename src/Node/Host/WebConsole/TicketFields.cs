using System.Text.Json;
using Halftick.Node.Api;

namespace Halftick.Node.Host.WebConsole;

/// <summary>The fields of the console's ticket, made from the table of instructions for <c>market/instructions.js</c>.</summary>
internal static class TicketFields
{
    public static byte[] ToJson()
    {
        Field[] main =
        [
            new(10, "type", "Type", "choice", "instruction", Menu(TicketPart.TypeMenu, new() { [""] = "Limit", ["market"] = "Market" })),
            new(20, "time", "Time in force", "choice", "instruction", Menu(TicketPart.TimeMenu, new() { [""] = "Day" })),
            .. RowsIn(TicketPart.Main).Select(FieldOf),
        ];
        Field[] more = [new(150, "id", "Order id", "text", "text", []), .. RowsIn(TicketPart.More).Select(FieldOf)];
        var otherExchanges = Venue.OtherExchanges.Select(venue => $"{venue}");
        return JsonSerializer.SerializeToUtf8Bytes(
            new { main = main.OrderBy(field => field.Position), more = more.OrderBy(field => field.Position), otherExchanges },
            JsonSerializerOptions.Web);
    }

    private static IEnumerable<InstructionRow> RowsIn(TicketPart part) => InstructionTable.Rows.Where(row => row.Ticket?.Part == part);

    private static Field FieldOf(InstructionRow row)
    {
        var place = row.Ticket!;
        var choices = row.Choices.ToDictionary(choice => choice.IsDefault ? "" : choice.Word, choice => choice.Label);
        if (place.Unset is { } unset)
            choices.Add("", unset);

        var (kind, sends) = row.Kind switch
        {
            InstructionKind.Flag => ("flag", "true"),
            InstructionKind.Shares or InstructionKind.Price => ("number", "number"),
            InstructionKind.Choice or InstructionKind.Route => ("choice", row.ValueType == typeof(long?) ? "number" : "text"),
            InstructionKind.User => ("text", "text"),
            _ => throw new ArgumentOutOfRangeException(nameof(row)),
        };
        return new Field(place.Position, row.Field, place.Label, kind, sends, choices);
    }

    // Several instructions share a menu, so each choice names its own: ioc, or peg=mid.
    private static Dictionary<string, string> Menu(TicketPart part, Dictionary<string, string> choices)
    {
        foreach (var row in RowsIn(part))
        {
            if (row.Kind == InstructionKind.Flag)
                choices.Add(row.Field, row.Ticket!.Label);
            foreach (var choice in row.Choices.Where(choice => !choice.IsDefault))
                choices.Add($"{row.Field}={choice.Word}", choice.Label);
        }

        return choices;
    }

    private sealed record Field(int Position, string Name, string Label, string Kind, string Sends, Dictionary<string, string> Choices);
}
