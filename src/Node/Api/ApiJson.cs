using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Api;

/// <summary>The JSON of the HTTP API: camelCase fields, kebab-case words, exact decimals, and no field that we do not know.</summary>
/// <remarks>A generated context takes no modifier, so this one stands in front of it to add an order's instructions.</remarks>
internal sealed class ApiJson() : GeneratedApiJson(new JsonSerializerOptions(GeneratedApiJson.Default.Options)), IJsonTypeInfoResolver
{
    private static readonly IJsonTypeInfoResolver Resolver =
        GeneratedApiJson.Default.WithAddedModifier(Api.OrderCommand.AddInstructionFields);

    public static new ApiJson Default { get; } = new();

    JsonTypeInfo? IJsonTypeInfoResolver.GetTypeInfo(Type type, JsonSerializerOptions options) => Resolver.GetTypeInfo(type, options);
}

/// <summary>Use <see cref="ApiJson"/>: here, an order has no instructions.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    PropertyNameCaseInsensitive = true,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    AllowOutOfOrderMetadataProperties = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters =
    [
        typeof(WordConverter<Side>), typeof(WordConverter<Peg>), typeof(WordConverter<Slide>), typeof(WordConverter<SelfTradePrevention>),
        typeof(WordConverter<Capacity>), typeof(WordConverter<Attribution>), typeof(WordConverter<OrderStatus>),
        typeof(WordConverter<RejectReason>), typeof(WordConverter<CancelReason>), typeof(WordConverter<RetailLiquidity>),
        typeof(WordConverter<TradeThroughExemption>), typeof(WordConverter<EventKind>), typeof(WordConverter<Liquidity>),
        typeof(WordConverter<BookStatus>), typeof(WordConverter<FixReportKind>), typeof(WordConverter<Trading.Journal.VenueFault>),
        typeof(ExactDecimalConverter),
    ])]
[JsonSerializable(typeof(CommandBatch))]
[JsonSerializable(typeof(BatchResult))]
[JsonSerializable(typeof(NbboView))]
[JsonSerializable(typeof(BookView))]
[JsonSerializable(typeof(FeedSnapshotView))]
[JsonSerializable(typeof(FeedUpdateView))]
[JsonSerializable(typeof(EventPage))]
[JsonSerializable(typeof(List<JournalRowView>))]
[JsonSerializable(typeof(IAsyncEnumerable<JournalRowView>))]
[JsonSerializable(typeof(OrderStory))]
[JsonSerializable(typeof(OrderPage))]
[JsonSerializable(typeof(ScenarioBody))]
[JsonSerializable(typeof(PlayedScenario))]
[JsonSerializable(typeof(SymbolList))]
[JsonSerializable(typeof(ClusterView))]
[JsonSerializable(typeof(AccountView))]
[JsonSerializable(typeof(Problem))]
[JsonSerializable(typeof(ReplaceBody))]
[JsonSerializable(typeof(QuoteBody))]
[JsonSerializable(typeof(FixSessionList))]
[JsonSerializable(typeof(FixReportPage))]
[JsonSerializable(typeof(FixSkipBody))]
[JsonSerializable(typeof(FixDelayBody))]
[JsonSerializable(typeof(VenueList))]
[JsonSerializable(typeof(InFlightList))]
[JsonSerializable(typeof(FaultBody))]
[JsonSerializable(typeof(FaultList))]
[JsonSerializable(typeof(HealthView))]
// The values of instructions, which no property leads the generator to.
[JsonSerializable(typeof(Peg?))]
[JsonSerializable(typeof(Slide?))]
[JsonSerializable(typeof(SelfTradePrevention?))]
[JsonSerializable(typeof(Capacity?))]
[JsonSerializable(typeof(Attribution?))]
internal partial class GeneratedApiJson : JsonSerializerContext;

/// <summary>A value in a JSON document is wrong, and the message says what to write instead.</summary>
internal sealed class JsonValueException(string advice) : JsonException(advice);

/// <summary>An enum as its word, and never as a number.</summary>
internal sealed class WordConverter<T> : JsonConverter<T>
    where T : struct, Enum
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.String && Words.TryParse(reader.GetString()!, out T value)
            ? value
            : throw new JsonValueException($"must be one of {string.Join(", ", Words.All<T>())}");

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(value.Word());
}

/// <summary>Refuses a number that <see cref="decimal"/> would round, which could turn a price off the tick into one on it.</summary>
internal sealed class ExactDecimalConverter : JsonConverter<decimal>
{
    private const int MostDigits = 28;

    public override decimal Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.Number)
            throw new JsonValueException("must be a number, such as 10.05, without quotes");
        var length = reader.HasValueSequence ? reader.ValueSequence.Length : reader.ValueSpan.Length;
        return length <= MostDigits && reader.TryGetDecimal(out var value) && (value != 0 || reader.GetDouble() == 0)
            ? value
            : throw new JsonValueException($"must be a number of at most {MostDigits} digits");
    }

    public override void Write(Utf8JsonWriter writer, decimal value, JsonSerializerOptions options) => writer.WriteNumberValue(value);
}

/// <summary>Reads <c>"route": true</c> as the plain strategy, like the bare word in a scenario.</summary>
internal sealed class RouteConverter : JsonConverter<string?>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.TokenType switch
    {
        JsonTokenType.True => "best",
        JsonTokenType.False => null,
        JsonTokenType.String => reader.GetString(),
        _ => throw new JsonValueException($"must be true, or one of these in quotes: {RouteText.Choices}"),
    };

    public override void Write(Utf8JsonWriter writer, string? value, JsonSerializerOptions options) => writer.WriteStringValue(value);
}
