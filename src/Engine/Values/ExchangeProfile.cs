namespace Halftick.Engine;

/// <summary>An exchange's rates and switches (rulebook section 11). Rates are for one share; a negative fee is a rebate.</summary>
/// <param name="TopFee">The highest remove fee, which Post Only weighs.</param>
/// <param name="TopRebate">The highest add rebate, which Post Only weighs.</param>
/// <param name="SubDollarRemoveFeePpm">The remove fee below $1.00, in millionths of the trade's value.</param>
/// <param name="SubDollarPostOnly">Switches on the proposal of SR-CboeEDGA-2024-003.</param>
/// <param name="Rpi">Whether the exchange runs the Retail Price Improvement program in this symbol.</param>
public readonly record struct ExchangeProfile(
    Money RemoveFee,
    Money AddRebate,
    Money TopFee,
    Money TopRebate,
    int SubDollarRemoveFeePpm,
    Money SubDollarAddRebate,
    bool SubDollarPostOnly,
    bool Rpi)
{
    public static ExchangeProfile Standard(Exchange exchange) => exchange switch
    {
        Exchange.Bzx => Rates(remove: 0.0030m, add: 0.0016m, topRebate: 0.0031m, subDollarPpm: 3000),
        Exchange.Byx => Rates(remove: -0.0002m, add: -0.0020m, topRebate: -0.0020m, subDollarPpm: 1000),
        Exchange.Edga => Rates(remove: 0.0030m, add: 0.0027m, topRebate: 0.0027m, subDollarPpm: 1500),
        _ => Rates(remove: 0.0030m, add: 0.0016m, topRebate: 0.0031m, subDollarPpm: 3000) with
        {
            SubDollarAddRebate = Money.FromDollars(0.00003m),
            Rpi = true,
        },
    };

    /// <summary>Rule 12.6: an outside venue's, until they are set.</summary>
    public static ExchangeProfile OfOutsideVenue { get; } = Rates(remove: 0.0030m, add: 0.0020m, topRebate: 0.0020m, subDollarPpm: 3000);

    /// <summary>What the taker pays for one share at this price.</summary>
    public Money TakerFee(Price price) => price.IsSubDollar ? new Money(price.Units * SubDollarRemoveFeePpm) : RemoveFee;

    /// <summary>What the maker pays for one share at this price: usually negative.</summary>
    public Money MakerFee(Price price) => -(price.IsSubDollar ? SubDollarAddRebate : AddRebate);

    /// <summary>
    /// What a Post Only order gives up by taking one share at this price: the fee, and the rebate that it would have earned.
    /// </summary>
    public Money CostOfTaking(Price price) => price.IsSubDollar ? TakerFee(price) + SubDollarAddRebate : TopFee + TopRebate;

    private static ExchangeProfile Rates(decimal remove, decimal add, decimal topRebate, int subDollarPpm) => new(
        Money.FromDollars(remove), Money.FromDollars(add), Money.FromDollars(remove), Money.FromDollars(topRebate),
        subDollarPpm, SubDollarAddRebate: default, SubDollarPostOnly: false, Rpi: false);
}
