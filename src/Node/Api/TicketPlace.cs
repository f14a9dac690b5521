namespace Halftick.Node.Api;

internal enum TicketPart
{
    /// <summary>A field that is always in view.</summary>
    Main,

    /// <summary>A field under "More instructions".</summary>
    More,

    /// <summary>Choices in the "Type" menu.</summary>
    TypeMenu,

    /// <summary>Choices in the "Time in force" menu.</summary>
    TimeMenu,
}

/// <summary>Where an instruction is on the console's ticket.</summary>
/// <param name="Position">Fields fill their part two to a line, lowest first. The numbers leave gaps for new ones.</param>
/// <param name="Unset">A menu's label for leaving the instruction out, if none of its choices means that.</param>
internal sealed record TicketPlace(TicketPart Part, int Position, string Label, string? Unset = null)
{
    public static TicketPlace InTypeMenu { get; } = new(TicketPart.TypeMenu, 0, "");

    public static TicketPlace InTimeMenu(string label) => new(TicketPart.TimeMenu, 0, label);

    public static TicketPlace InMain(int position, string label, string? unset = null) => new(TicketPart.Main, position, label, unset);

    public static TicketPlace InMore(int position, string label, string? unset = null) => new(TicketPart.More, position, label, unset);
}
