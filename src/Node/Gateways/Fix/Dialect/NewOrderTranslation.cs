using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>From a New Order Single's tags to an order's terms. Whether the terms make sense together is the engine's to judge.</summary>
internal static class NewOrderTranslation
{
    /// <exception cref="RequestRefusedException">A tag or value is not modelled.</exception>
    public static PlaceRequest ToRequest(Message order, string id, SessionName session, FixPort port)
    {
        // A port's defaults for orders are Cboe's, and an outside venue has none of them.
        port = session.Venue.Exchange is null ? new FixPort() : port;
        var terms = new OrderTerms(session.Venue.Exchange ?? default, SideOf(order), SharesOf(order), order.Price(Tag.Price))
        {
            Outside = session.Venue.Outside,
            TimeInForce = TimeInForceOf(order),
            Capacity = CapacityOf(order),
            Show = order.Shares(Tag.MaxFloor, least: 0) ?? 0,
            Minimum = order.Shares(Tag.MinQty, least: 0) ?? 0,
            Offset = order.Offset(Tag.PegDifference),
        };
        terms = terms.Minimum > 0 && port.MinEach ? terms.And(Instructions.MinimumEach) : terms;
        terms = terms.WithExecInst(order).WithRetail(order, port).WithDisplay(order, port).WithRouting(order);
        CheckOrdType(order, terms);
        var (prevention, user) = PreventMatchOf(order, session);
        return new PlaceRequest(id, terms with { SelfTrade = prevention }, user)
        {
            TriesDark = terms.Route == RouteStrategy.Best && order.Find(Tag.RoutStrategy) is null or "ROUT"
                && order.Find(Tag.RoutingInst) is not [_, 'L'],
        };
    }

    /// <summary>The firm that the feeds name for an attributed order. An account that has an MPID cannot claim another.</summary>
    public static Mpid FirmOf(Message order, FixPort port, Mpid? ofAccount) => ofAccount
        ?? Mpid.Parse(order.Header.Find(Tag.OnBehalfOfCompId)) ?? Mpid.Parse(order.Find(Tag.ClearingFirm)) ?? Mpid.OfAccount(port.Account);

    public static Symbol SymbolOf(Message request) => Symbol.TryParse(request.FullSymbol(), out var symbol)
        ? symbol
        : throw new RequestRefusedException(
            new Reason('Y', "Tag 55: a symbol, with any suffix from tag 65, is 1 to 8 of A-Z, 0-9 and '.'."));

    /// <summary>55=BRK with 65=B is BRK.B.</summary>
    public static string FullSymbol(this Message request) =>
        request.Find(Tag.SymbolSuffix) is { } suffix ? $"{request.Need(Tag.Symbol)}.{suffix}" : request.Need(Tag.Symbol);

    private static OrderTerms And(this OrderTerms terms, Instructions more) => terms with { Instructions = terms.Instructions | more };

    private static Quantity SharesOf(Message order)
    {
        order.Need(Tag.OrderQty);
        return order.Shares(Tag.OrderQty, least: 1)!.Value;
    }

    public static Side SideOf(Message order) => order.Need(Tag.Side) switch
    {
        "1" => Side.Buy,
        "2" or "5" or "6" => Side.Sell,
        _ => throw order.Refuse(Tag.Side, "Use 1 (buy), 2 (sell), 5 (short) or 6 (short exempt)."),
    };

    private static TimeInForce TimeInForceOf(Message order) => order.Find(Tag.TimeInForce) switch
    {
        // The others differ from Day only in their hours, and the market is always open.
        null or "0" or "1" or "5" or "E" or "R" or "X" => TimeInForce.Day,
        "3" => TimeInForce.Ioc,
        "4" => TimeInForce.Fok,
        _ => throw order.Refuse(Tag.TimeInForce, "Auctions and expiry times are not modelled: use 0, 1, 3, 4, 5, E, R or X."),
    };

    private static Capacity CapacityOf(Message order) => (order.Find(Tag.Capacity), order.Find(Tag.OrderCapacity)) switch
    {
        ("P", _) or (null, "P" or "G") => Capacity.Principal,
        ("R", _) or (null, "R") => Capacity.RisklessPrincipal,
        (null or "A", _) => Capacity.Agency,
        _ => throw order.Refuse(Tag.Capacity, "Use A (agency), P (principal) or R (riskless principal)."),
    };

    private static void CheckOrdType(Message order, in OrderTerms terms)
    {
        var why = order.Need(Tag.OrdType) switch
        {
            "1" => terms.Limit.Exists ? "A market order has no price: drop tag 44." : null,
            "2" => terms.Limit.Exists ? null : "A limit order needs a price in tag 44.",
            "P" => terms.Peg == Peg.None ? "A pegged order needs its peg in tag 18." : null,
            "3" or "4" => "Stop orders are not modelled.",
            _ => "Use 1 (market), 2 (limit) or P (pegged).",
        };
        if (why is not null)
            throw order.Refuse(Tag.OrdType, why);
    }

    private static OrderTerms WithExecInst(this OrderTerms terms, Message order) => order.Find(Tag.ExecInst) switch
    {
        null => terms,
        "f" => terms.And(Instructions.Iso),
        "M" => terms with { Peg = Peg.Mid },
        "m" => terms.And(Instructions.NoLock) with { Peg = Peg.Mid },
        "L" => terms with { Peg = Peg.MidInside },
        "R" => terms with { Peg = Peg.Primary },
        "P" => terms with { Peg = Peg.Market },
        _ => throw order.Refuse(Tag.ExecInst, "Only one of f, M, m, L, R and P is modelled."),
    };

    // 9.6: an order's own attribution overrides its port's, and a port marks as retail only what is.
    private static OrderTerms WithRetail(this OrderTerms terms, Message order, FixPort port)
    {
        terms = (order.Find(Tag.ExtendedExecInst) ?? (port.IsRetail ? "R" : "N")) switch
        {
            "N" => terms,
            "R" => terms with { Retail = Retail.Type2 },
            "P" => terms with { Retail = Retail.Type1 },
            "T" => terms.And(Instructions.Rpi),
            "X" => terms.And(Instructions.RetailPriority),
            _ => throw order.Refuse(Tag.ExtendedExecInst, "Use N, R, P, T or X."),
        };
        terms = terms.IsRetail && port.NoRetailMark ? terms.And(Instructions.NoRetailMark) : terms;
        return terms with
        {
            Attribution = order.Find(Tag.AttributedQuote) switch
            {
                null => port.Attribution == Attribution.Retail && !terms.IsRetail ? Attribution.None : port.Attribution,
                "N" => Attribution.None,
                "Y" => Attribution.Firm,
                "R" => Attribution.Retail,
                _ => throw order.Refuse(Tag.AttributedQuote, "Use N, Y or R."),
            },
        };
    }

    private static OrderTerms WithDisplay(this OrderTerms terms, Message order, FixPort port) => order.Find(Tag.DisplayIndicator) switch
    {
        null or "V" => terms.IsHidden ? terms : terms.Sliding(port.DefaultSlide),
        "I" => terms.And(Instructions.Hidden),
        "r" => terms.And(Instructions.Hidden) with { Slide = Slide.Off },
        _ when terms.IsHidden => throw order.Refuse(Tag.DisplayIndicator, "Displayed pegs and RPI orders are not modelled: use V, I or r."),
        "S" => terms.Sliding(DefaultSlide.Display),
        "L" => terms.Sliding(DefaultSlide.LockOnly),
        "M" => terms.Sliding(DefaultSlide.Multiple),
        "P" => terms.Sliding(DefaultSlide.Adjust),
        "m" => terms.Sliding(DefaultSlide.MultipleAdjust),
        "R" => terms.Sliding(DefaultSlide.Off),
        _ => throw order.Refuse(Tag.DisplayIndicator, "Use V, S, L, M, P, m, R, I or r."),
    };

    private static OrderTerms Sliding(this OrderTerms terms, DefaultSlide slide) => slide switch
    {
        DefaultSlide.Display => terms,
        DefaultSlide.LockOnly => terms with { Slide = Slide.LockOnly },
        DefaultSlide.Multiple => terms.And(Instructions.Multiple),
        DefaultSlide.Adjust => terms with { Slide = Slide.Adjust },
        DefaultSlide.MultipleAdjust => terms.And(Instructions.Multiple) with { Slide = Slide.Adjust },
        _ => terms with { Slide = Slide.Off },
    };

    private static OrderTerms WithRouting(this OrderTerms terms, Message order)
    {
        var strategy = order.Find(Tag.RoutStrategy);
        var instruction = order.Find(Tag.RoutingInst) ?? (strategy is not null || CanRoute(terms) ? "R" : "B");

        // The second letter says whether dark venues may be tried.
        instruction = instruction is [('R' or 'A' or 'S') and var first, 'D' or 'L'] ? $"{first}" : instruction;
        if (instruction == "S")
            (instruction, terms) = ("R", terms.And(Instructions.SuperAggressive));
        terms = (instruction, strategy) switch
        {
            ("B", null) => terms,
            ("P", null) => terms.And(Instructions.PostOnly),
            ("R", null or "ROUT" or "ROUX") => terms with { Route = RouteStrategy.Best },
            ("R", "ROUZ") => terms with { Route = RouteStrategy.Rouz },
            ("R", "ALLB") => terms with { Route = RouteStrategy.Allb },
            ("R", "SWPA") => terms with { Route = RouteStrategy.Sweep },
            ("R", "DIRC") => terms with { Route = RouteStrategy.Directed },
            ("A", null or "ROUT" or "ROUX") => terms with { Route = RouteStrategy.PostAway },
            ("R", _) => throw order.Refuse(Tag.RoutStrategy, "Only ROUT, ROUX, ROUZ, ALLB, SWPA and DIRC are modelled."),
            ("B" or "P" or "A", _) => throw order.Refuse(Tag.RoutStrategy, $"It cannot go with 9303={instruction}."),
            _ => throw order.Refuse(Tag.RoutingInst, "Only B, P, R, S and A are modelled."),
        };

        // Routers often name in every order the venue that they are sending it to, which asks for nothing.
        var code = order.Find(Tag.ExDestination);
        var namesItsOwn = terms.Route is not (RouteStrategy.Directed or RouteStrategy.PostAway) && code is not null
            && (code == VenueCodes.CompIdOf(terms.Venue) || VenueCodes.DestinationOf(code) == terms.Venue);
        return code is null || namesItsOwn ? terms : terms with
        {
            Destination = VenueCodes.DestinationOf(code)
                ?? throw order.Refuse(Tag.ExDestination, "Use Cboe's letter for an exchange, such as N for NYSE, or a venue's name."),
        };
    }

    private static bool CanRoute(in OrderTerms terms) =>
        terms is { Peg: Peg.None, Minimum.Shares: 0, TimeInForce: not TimeInForce.Fok, Retail: not Retail.Type1, Outside.Exists: false }
        && !terms.Has(Instructions.Iso | Instructions.Rpi);

    // The firm is the account. The MPID is the OnBehalfOfCompID, or else the SenderCompID. An affiliate is the account too, but as a
    // level of its own, since two orders must have the same level to be kept apart.
    private static (SelfTradePrevention, string? User) PreventMatchOf(Message order, SessionName session)
    {
        if (order.Find(Tag.PreventMatch) is not { } code)
            return (SelfTradePrevention.None, null);

        var mpid = order.Header.Find(Tag.OnBehalfOfCompId) ?? session.Client;
        if (code is not [var mode, ('F' or 'M' or 'X') and var level, .. { Length: <= 1 } group] || !group.All(char.IsAsciiLetterOrDigit))
            throw Bad();
        if (level == 'M' && !SessionName.IsClient(mpid))
            throw order.Header.Refuse(Tag.OnBehalfOfCompId, $"It must be {SessionName.ClientRule}.");

        var prevention = mode switch
        {
            'N' => SelfTradePrevention.Newest,
            'O' => SelfTradePrevention.Oldest,
            'B' => SelfTradePrevention.Both,
            'S' => SelfTradePrevention.Smallest,
            'D' => SelfTradePrevention.Decrement,
            _ => throw Bad(),
        };
        var user = level switch { 'M' => mpid, 'X' => "*", _ => "" } + (group == "" ? "" : $":{group}");
        return (prevention, user == "" ? null : user);

        RequestRefusedException Bad() =>
            order.Refuse(Tag.PreventMatch, "Use N, O, B, S or D; then F, M or X; then, if you like, one letter or digit for a group.");
    }
}
