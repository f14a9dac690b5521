using System.Text.Json.Serialization.Metadata;

namespace Halftick.Node.Api;

/// <summary>A new order. Each instruction is the scenario word of the same name.</summary>
internal sealed record OrderCommand : ApiCommand
{
    private GivenInstructions given;

    /// <summary>Your name for the order, and its idempotency key: 1 to 64 characters, without '/'.</summary>
    public required string Id { get; init; }

    /// <summary>BZX, BYX, EDGA or EDGX (the default).</summary>
    public string? Venue { get; init; }

    public required Side Side { get; init; }

    /// <summary>Shares, from 1 to 999,999.</summary>
    public required long Quantity { get; init; }

    /// <summary>The limit. Only a market order or a peg may leave it out.</summary>
    public decimal? Price { get; init; }

    /// <summary>A market order.</summary>
    public bool? Market { get; init; }

    internal GivenInstructions Given { get => given; init => given = value; }

    // Shorthand for the tools and tests that build orders in C#. JSON does not see it, and a new instruction needs none.
    internal bool? Ioc { get => (bool?)given["ioc"]; init => Give("ioc", value); }
    internal bool? Fok { get => (bool?)given["fok"]; init => Give("fok", value); }
    internal bool? Hidden { get => (bool?)given["hidden"]; init => Give("hidden", value); }
    internal bool? PostOnly { get => (bool?)given["post-only"]; init => Give("post-only", value); }
    internal bool? Iso { get => (bool?)given["iso"]; init => Give("iso", value); }
    internal long? Show { get => (long?)given["show"]; init => Give("show", value); }
    internal long? Min { get => (long?)given["min"]; init => Give("min", value); }
    internal bool? MinEach { get => (bool?)given["min-each"]; init => Give("min-each", value); }
    internal Peg? Peg { get => (Peg?)given["peg"]; init => Give("peg", value); }
    internal decimal? Offset { get => (decimal?)given["offset"]; init => Give("offset", value); }
    internal bool? NoLock { get => (bool?)given["no-lock"]; init => Give("no-lock", value); }
    internal Slide? Slide { get => (Slide?)given["slide"]; init => Give("slide", value); }
    internal bool? Multiple { get => (bool?)given["multiple"]; init => Give("multiple", value); }
    internal string? User { get => (string?)given["user"]; init => Give("user", value); }
    internal SelfTradePrevention? Stp { get => (SelfTradePrevention?)given["stp"]; init => Give("stp", value); }
    internal string? Route { get => (string?)given["route"]; init => Give("route", value); }
    internal bool? Rpi { get => (bool?)given["rpi"]; init => Give("rpi", value); }
    internal long? Retail { get => (long?)given["retail"]; init => Give("retail", value); }
    internal bool? RetailPriority { get => (bool?)given["retail-priority"]; init => Give("retail-priority", value); }
    internal bool? NoRetailMark { get => (bool?)given["no-retail-mark"]; init => Give("no-retail-mark", value); }
    internal Capacity? Capacity { get => (Capacity?)given["capacity"]; init => Give("capacity", value); }
    internal Attribution? Attribution { get => (Attribution?)given["attribution"]; init => Give("attribution", value); }
    internal decimal? Stop { get => (decimal?)given["stop"]; init => Give("stop", value); }
    internal decimal? Discretion { get => (decimal?)given["discretion"]; init => Give("discretion", value); }
    internal bool? Auction { get => (bool?)given["auction"]; init => Give("auction", value); }
    internal bool? NonDisplayedSwap { get => (bool?)given["non-displayed-swap"]; init => Give("non-displayed-swap", value); }
    internal bool? SuperAggressive { get => (bool?)given["super-aggressive"]; init => Give("super-aggressive", value); }

    /// <summary>Gives the order's JSON a field for each row of <see cref="InstructionTable"/>, after those above.</summary>
    public static void AddInstructionFields(JsonTypeInfo type)
    {
        if (type.Type != typeof(OrderCommand))
            return;

        foreach (var row in InstructionTable.Rows)
        {
            var field = type.CreateJsonPropertyInfo(row.ValueType, row.Field);
            field.Get = order => ((OrderCommand)order).given[row];
            field.Set = (order, value) => ((OrderCommand)order).Give(row, value);
            field.CustomConverter = row.Kind == InstructionKind.Route ? new RouteConverter() : null;
            type.Properties.Add(field);
        }
    }

    public OrderCommand With(InstructionRow row, object? value) => this with { Given = given.With(row, value) };

    // Only while the order is being built.
    private void Give(InstructionRow row, object? value) => given = given.With(row, value);

    private void Give(string word, object? value) => Give(InstructionTable.Row(word), value);
}
