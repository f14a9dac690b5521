namespace Halftick.Node.Formats.Binary;

/// <summary>
/// A format is all that a release can store, or send to another node. Each adds to the one before, and bytes are in the lowest format that
/// holds all that they say. CONTRIBUTING.md tells how to add one.
/// </summary>
internal static class FormatVersion
{
    public const int First = 1;

    /// <summary>The latest that this release reads and writes.</summary>
    public const int Newest = 2;

    // A row for each released format, which never changes. Whatever is in none of them belongs to the format after the last.
    private static readonly Released[] Releases =
    [
        new(InstructionBits: 9, Members: new()
        {
            ["Attribution"] = 3,
            ["CancelCause"] = 16,
            ["CancelOrigin"] = 4,
            ["Capacity"] = 3,
            ["ChildOutcome"] = 5,
            ["DeclineCause"] = 11,
            ["DefaultSlide"] = 6,
            ["DisconnectCause"] = 12,
            ["Exchange"] = 4,
            ["Fault"] = 39,
            ["OrderStatus"] = 6,
            ["Peg"] = 5,
            ["PositionCause"] = 22,
            ["PriorityClass"] = 8,
            ["Retail"] = 3,
            ["RetailLiquidity"] = 4,
            ["ReturnCause"] = 4,
            ["RouteStrategy"] = 5,
            ["SelfTradePrevention"] = 6,
            ["Side"] = 2,
            ["Slide"] = 4,
            ["SymbolError"] = 6,
            ["TakerRole"] = 3,
            ["TimeInForce"] = 3,
            ["TradePricing"] = 6,
            ["TradeThroughExemption"] = 3,
        }),
    ];

    /// <summary>The format of a row or a snapshot, which starts with it.</summary>
    public static int Of(byte[] stored) => new ByteReader(stored).Int();

    /// <summary>How many of an enum's members the first format has.</summary>
    public static int MembersInFirst(Type type) => Releases[0].Members.GetValueOrDefault(type.Name);

    /// <summary>The first format that has this member of an enum.</summary>
    public static int OfMember(Type type, int number) =>
        First + Releases.TakeWhile(release => number >= release.Members.GetValueOrDefault(type.Name)).Count();

    /// <summary>The first format that has all of these.</summary>
    public static int Of(Instructions instructions)
    {
        var format = First;
        while (format <= Releases.Length && (int)instructions >> Releases[format - First].InstructionBits != 0)
            format++;
        return format;
    }

    /// <param name="Members">How many members each stored enum has, if it is new or has gained any.</param>
    private sealed record Released(int InstructionBits, Dictionary<string, int> Members);
}
