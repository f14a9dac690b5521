namespace Halftick.Node.Tools.Audit;

/// <summary>Rules 9.1 to 9.3: an RPI order trades only with an incoming retail order, at a price that improves on the NBBO.</summary>
internal static class RpiCheck
{
    public static void OfTrade(Match match)
    {
        var isRpi = match.Maker?.IsRpi == true;
        var wrong = match.Taker.IsRpi ? "although an RPI order never takes"
            : isRpi != match.Trade.MakerIsRpi ? $"and records that the maker is {(isRpi ? "not " : "")}an RPI order"
            : isRpi && !match.IsRetail ? "although only an incoming retail order may take an RPI order"
            : isRpi && !match.Book.Profile.Rpi ? "where the retail program is off"
            : isRpi && !match.Improves(match.Price, by: Listing.RpiStep) ? Unimproved("an RPI order must better it by 0.001")
            : match.Taker.Terms.Retail == Retail.Type1 && !match.Improves(match.Price, by: Price.Lowest)
                ? Unimproved("a Type 1 retail order must better it")
            : null;
        if (wrong is not null)
            throw match.Fails(AuditCheck.Rpi, wrong);

        string Unimproved(string rule) => $"when the NBBO was {match.Trade.Nbbo}, and {rule}, at 1.00 or more";
    }
}
