using Halftick.Node.Formats.Text;

namespace Halftick.Node.Trading.Explain;

/// <summary>Why a command changed nothing: the engine's own advice, and the rule behind it.</summary>
internal static class RejectionSentences
{
    /// <param name="order">Null for a command that is not about an order.</param>
    public static string Of(string? order, Fault fault)
    {
        var opening = $"The command{(order is null ? "" : $" for {order}")} was rejected ({fault.Reason().Word()}).";
        return $"{opening} {(BasisOf(fault) is { } basis ? fault.Advice().TrimEnd('.').Citing(basis) : fault.Advice())}";
    }

    // A rejection does not record its venue, so only the retail program, which is EDGX's alone, is cited by a filed number.
    // What is left without a basis is a bound on this program's settings, and no rule of trading.
    private static string? BasisOf(Fault fault) => fault switch
    {
        Fault.Halted => Basis.Rule("8.3"),
        Fault.Unavailable => Basis.Rule("8.4"),
        Fault.TooLate or Fault.UnknownOrder => Basis.Rule("8.1"),
        Fault.BeingRouted => Basis.Rule("10.5"),
        Fault.DuplicateId => Basis.Rule("2.3"),
        Fault.QuantityOutOfRange or Fault.PriceOutOfRange or Fault.MinimumOutOfRange or Fault.OffsetOutOfRange => Basis.Specified("1.1"),
        Fault.OffTick => "Reg NMS 612",
        Fault.PostOnlyMustRest or Fault.RouteConflict or Fault.IsoNeedsLimit or Fault.MinimumNeedsHidden or Fault.ShowOnHidden
            or Fault.ShowOutOfRange or Fault.OffsetNeedsPeg => $"{Basis.Specified("2.3")} and our own reading",
        Fault.Destination or Fault.PostAwayMustRest => Basis.Rule("10.4"),
        Fault.NoRetailProgram => Basis.Rule("9"),
        Fault.NotRetailMember => "EDGX 11.21(a)(2)",
        Fault.RpiConflict or Fault.RpiOffset or Fault.RpiBelowDollar => "EDGX 11.21(a)(3)",
        Fault.Type1MustBeIoc => "EDGX 11.21(f)(1)",
        Fault.RetailOnly => "EDGX 11.21(h)",
        Fault.QuoteForExchange or Fault.QuoteLocksItself => Basis.Rule("1.5"),
        Fault.UnknownVenue or Fault.NotAtOutsideVenue => Basis.Rule("12.1"),
        Fault.DarkForExchange => Basis.Rule("12.5"),
        Fault.VenueRejects => Basis.Rule("8.6"),
        Fault.SuperAggressiveNeedsRoute => Basis.Rule("10.10"),
        _ => null,
    };
}
