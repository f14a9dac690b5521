using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Halftick.Engine.Books;

/// <summary>What each class means in a queue. The enum's own order means nothing, because a new member must go last.</summary>
internal static class PriorityClasses
{
    /// <summary>Rule 3.2: at one price, a lower rank trades first.</summary>
    public static int Rank(this PriorityClass priority) => priority switch
    {
        PriorityClass.RetailPriority => 0,
        PriorityClass.Displayed => 1,
        PriorityClass.Slid => 2,
        PriorityClass.Hidden => 3,
        PriorityClass.Pegged => 4,
        PriorityClass.Midpoint => 5,
        PriorityClass.RetailPriorityReserve => 6,
        PriorityClass.Reserve => 7,
        _ => throw new UnreachableException("A priority class has no rank."),
    };

    /// <summary>The shares are displayed at the price where they are ranked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsDisplayed(this PriorityClass priority) => priority is PriorityClass.RetailPriority or PriorityClass.Displayed;

    public static bool IsReserve(this PriorityClass priority) => priority is PriorityClass.RetailPriorityReserve or PriorityClass.Reserve;
}
