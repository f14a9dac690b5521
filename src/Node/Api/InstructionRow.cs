using System.Text.Json;

namespace Halftick.Node.Api;

/// <summary>How an instruction's value is written.</summary>
internal enum InstructionKind
{
    Flag,
    Shares,
    Price,
    Choice,
    User,
    Route,
}

/// <param name="Value">As <see cref="InstructionRow.ValueType"/> has it.</param>
/// <param name="Label">On the ticket.</param>
/// <param name="IsDefault">It is the same as leaving the instruction out.</param>
internal sealed record InstructionChoice(string Word, object Value, string Label, bool IsDefault);

/// <summary>One row of <see cref="InstructionTable"/>, and the ways to make one of each kind.</summary>
/// <param name="Word">In a scenario.</param>
/// <param name="ValueType">What JSON reads the value as.</param>
/// <param name="Ticket">Null for what is not modelled.</param>
/// <param name="Description">For the OpenAPI document and the manual.</param>
internal sealed record InstructionRow(string Word, InstructionKind Kind, Type ValueType, TicketPlace? Ticket, string Description)
{
    private static readonly object True = true;

    /// <summary>In JSON: the word in camelCase.</summary>
    public string Field { get; } = string.Concat(
        Word.Split('-').Select((part, index) => index == 0 ? part : char.ToUpperInvariant(part[0]) + part[1..]));

    public int Index { get; init; }

    /// <summary>What an error in a scenario calls a price or a choice, such as "a peg".</summary>
    public string Noun { get; private init; } = "a price";

    public IReadOnlyList<InstructionChoice> Choices { get; private init; } = [];

    /// <summary>What the manual says after the description.</summary>
    public string? Remark { get; private init; }

    /// <summary>What its refusal calls such orders, or null if the market has them.</summary>
    public string? NotModelledAs { get; private init; }

    /// <summary>The value that these terms have, or null to leave the instruction out.</summary>
    public Func<OrderTerms, object?> Read { get; private init; } = _ => null;

    /// <summary>The terms with this value. It throws a <see cref="RefusalException"/> for one that they cannot hold.</summary>
    public Func<OrderTerms, object, OrderTerms> Set { get; private init; } = (terms, _) => terms;

    public static InstructionRow Flag(string word, Instructions bit, TicketPlace ticket, string description) =>
        new(word, InstructionKind.Flag, typeof(bool?), ticket, description)
        {
            Read = terms => terms.Has(bit) ? True : null,
            Set = (terms, value) => (bool)value ? terms with { Instructions = terms.Instructions | bit } : terms,
        };

    public static InstructionRow Flag(string word, TimeInForce time, TicketPlace ticket, string description) =>
        new(word, InstructionKind.Flag, typeof(bool?), ticket, description)
        {
            Read = terms => terms.TimeInForce == time ? True : null,
            Set = (terms, value) => (bool)value ? terms with { TimeInForce = time } : terms,
        };

    public static InstructionRow Shares(
        string word, TicketPlace ticket, string description, Func<OrderTerms, Quantity> read, Func<OrderTerms, Quantity, OrderTerms> set)
    {
        var row = new InstructionRow(word, InstructionKind.Shares, typeof(long?), ticket, description);
        return row with
        {
            Read = terms => OrderTranslation.OrNull<long>(read(terms).Shares),
            Set = (terms, value) => set(terms, Fields.Shares(row.Field, (long)value)!.Value),
        };
    }

    public static InstructionRow Dollars(
        string word, string noun, TicketPlace ticket, string description,
        Func<OrderTerms, Price> read, Func<OrderTerms, decimal, OrderTerms> set) =>
        new(word, InstructionKind.Price, typeof(decimal?), ticket, description)
        {
            Noun = noun,
            Read = terms => read(terms).OrNull(),
            Set = (terms, value) => set(terms, (decimal)value),
        };

    /// <typeparam name="T">A whole number, or an enum that <see cref="GeneratedApiJson"/> lists.</typeparam>
    /// <param name="choices">Those that a scenario and the ticket offer. JSON takes any member of the enum.</param>
    public static InstructionRow Choice<T>(
        string word, string noun, TicketPlace ticket, string description, (T Value, string Label)[] choices,
        Func<OrderTerms, T?> read, Func<OrderTerms, T, OrderTerms> set)
        where T : struct => new(word, InstructionKind.Choice, typeof(T?), ticket, description)
        {
            Noun = noun,
            Choices = [.. choices.Select(choice => ChoiceOf(choice.Value, choice.Label))],
            Read = terms => read(terms),
            Set = (terms, value) => set(terms, (T)value),
        };

    /// <summary>The name travels beside the terms, which hold only a number that the desk makes from it and the account.</summary>
    public static InstructionRow User(string word, TicketPlace ticket, string description) =>
        new(word, InstructionKind.User, typeof(string), ticket, description);

    /// <param name="choices">The routes that name no venue.</param>
    public static InstructionRow Route(string word, TicketPlace ticket, string description, (string Word, string Label)[] choices) =>
        new(word, InstructionKind.Route, typeof(string), ticket, description)
        {
            Choices = [.. choices.Select(choice => new InstructionChoice(choice.Word, choice.Word, choice.Label, IsDefault: false))],
            Read = terms => RouteText.Of(terms.Route, terms.Destination),
            Set = (terms, value) =>
            {
                var (strategy, destination) = RouteText.Parse((string)value);
                return terms with { Route = strategy, Destination = destination };
            },
        };

    /// <summary>A word that is known, so that it is refused as unsupported and not as a misspelling.</summary>
    /// <param name="kind">A flag or a price.</param>
    public static InstructionRow NotModelled(string word, InstructionKind kind, string orders) => new(
        word, kind, kind == InstructionKind.Flag ? typeof(bool?) : typeof(decimal?), Ticket: null,
        "Not modelled: an order that has it is rejected as unsupported.")
    {
        NotModelledAs = orders,
    };

    public InstructionRow Remarking(string remark) => this with { Remark = remark };

    private static InstructionChoice ChoiceOf<T>(T value, string label)
        where T : struct => new(JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"), value, label, value.Equals(default(T)));
}
