namespace Halftick.Node.Api;

/// <summary>
/// The instructions that one order was given, as they were written: <c>false</c> is not the same as left out. It is a value. Most orders
/// have one or none, so it is a short list, in the table's order.
/// </summary>
internal readonly struct GivenInstructions : IEquatable<GivenInstructions>
{
    private readonly Entry[]? entries;

    private GivenInstructions(Entry[] entries) => this.entries = entries;

    public ReadOnlySpan<Entry> All => entries;

    public object? this[InstructionRow row]
    {
        get
        {
            foreach (var entry in All)
            {
                if (entry.Row.Index == row.Index)
                    return entry.Value;
            }

            return null;
        }
    }

    public object? this[string word] => entries is null ? null : this[InstructionTable.Row(word)];

    public static GivenInstructions Of(in OrderTerms terms)
    {
        var given = default(GivenInstructions);
        foreach (var row in InstructionTable.Rows)
        {
            if (row.Read(terms) is { } value)
                given = given.With(row, value);
        }

        return given;
    }

    /// <param name="value">Null leaves the instruction out.</param>
    public GivenInstructions With(InstructionRow row, object? value)
    {
        var all = All;
        var start = 0;
        while (start < all.Length && all[start].Row.Index < row.Index)
            start++;

        var end = start < all.Length && all[start].Row.Index == row.Index ? start + 1 : start;
        return value is not null ? new([.. all[..start], new(row, value), .. all[end..]])
            : end > start ? new([.. all[..start], .. all[end..]])
            : this;
    }

    public bool Equals(GivenInstructions other) => All.SequenceEqual(other.All);

    public override bool Equals(object? obj) => obj is GivenInstructions other && Equals(other);

    public override int GetHashCode() => All.Length;

    public readonly record struct Entry(InstructionRow Row, object Value);
}
