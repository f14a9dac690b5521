using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Trading.Explain;

/// <summary>Section 3: why a trade went ahead of an order that plain price and time would have put first.</summary>
internal static class OvertakingSentences
{
    public static string Of(Subject taker, string maker, Exchange exchange, PriorityClass makerClass, EntryRemark remark)
    {
        var (other, price) = (remark.Order, remark.Price);
        var ahead = $"{taker} traded ahead of {other}, {taker.ABid} ranked at {price}";
        var before = $"{maker} traded before {other}";
        var locked = Provision.NonDisplayed.At(exchange, "(B)(iii)");
        var later = $"so the two rested locked, and a later {taker.Buy} may take {maker} first";
        return remark.Kind switch
        {
            RemarkKind.AheadOfLockedByPostOnly => $"{ahead}: Post Only kept {maker} from taking {other}, {later}".Citing(locked),
            RemarkKind.AheadOfLockedByMinimum => $"{ahead}: {other} is too small for {maker}'s minimum quantity, {later}".Citing(locked),
            RemarkKind.AheadOfPostOnly => $"{ahead}: Post Only kept {other} from taking {maker}, {later}"
                .Citing($"{Basis.Rule("3.3")}, after {locked}"),
            RemarkKind.AheadOfMinimum => $"{ahead}: {maker} is too small for {other}'s minimum quantity, {later}"
                .Citing($"{Basis.Rule("3.3")}, after {locked}"),
            RemarkKind.AheadOfRpi => $"{ahead}: {other} is an RPI order, which never takes".Citing(Basis.Retail(exchange, "(a)(3)")),
            RemarkKind.AheadOfResting =>
                $"{ahead}: the two could not trade when the later of them came or moved, and a resting order takes at no other time"
                    .Citing($"{Basis.Rule("3.3")}, after {locked}"),

            RemarkKind.BeforeLowerClass =>
                $"{before}, which came earlier: at {price}, {Class(makerClass)} go before {Class(remark.Class)}, whatever their times"
                    .Citing(Provision.Priority.At(exchange), Basis.Rule("3.2")),
            RemarkKind.BeforeNewTime =>
                ($"{before}, which came earlier but has a later time at {price}: an order goes to the back of its queue when it moves, "
                    + "reloads, or rests after a replace or routing").Citing(Provision.Priority.At(exchange), Basis.Rule("3.4")),
            RemarkKind.BeforeLocked =>
                $"{before}, which is ranked at {price} but locked by a displayed {taker.Bid}, and so can trade only at {remark.Reference}"
                    .Citing(Provision.Execution.At(exchange, "(C) and (D)"), Basis.Rule("3.2")),
            RemarkKind.BeforeRaised =>
                ($"{before}, which is ranked at {price} but has a minimum, and so cannot trade {taker.Below} the hidden {taker.Bid} "
                    + $"at {remark.Reference}").Citing(Basis.Ours("3.1b")),
            RemarkKind.BeforeRpi => $"{before}, an RPI order at {price}: {ObstacleSentences.OnlyRetail}"
                .Citing(Basis.Retail(exchange, "(a)(3)")),
            _ => throw Explanation.Unknown(remark.Kind),
        };
    }

    private static string Class(PriorityClass priority) => priority switch
    {
        PriorityClass.RetailPriority => "displayed shares with Retail Priority",
        PriorityClass.Displayed => "displayed shares",
        PriorityClass.Slid => "slid orders",
        PriorityClass.Hidden => "hidden limit and RPI orders",
        PriorityClass.Pegged => "primary and market pegs",
        PriorityClass.Midpoint => "midpoint pegs",
        PriorityClass.RetailPriorityReserve => "reserve shares with Retail Priority",
        PriorityClass.Reserve => "reserve shares",
        _ => throw Explanation.Unknown(priority),
    };
}
