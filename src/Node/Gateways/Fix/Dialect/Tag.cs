namespace Halftick.Node.Gateways.Fix;

/// <summary>The tags that we read or write. Those from 7000 up are Cboe's.</summary>
internal static class Tag
{
    public const int BeginString = 8, MsgSeqNum = 34, MsgType = 35, PossDupFlag = 43, SenderCompId = 49, SenderSubId = 50;
    public const int SendingTime = 52, TargetCompId = 56, TargetSubId = 57, PossResend = 97, OnBehalfOfCompId = 115, OrigSendingTime = 122;

    public const int NewSeqNo = 36, RefSeqNum = 45, RawData = 96, HeartBtInt = 108, GapFillFlag = 123, ResetSeqNumFlag = 141;
    public const int RefTagId = 371, RefMsgType = 372, SessionRejectReason = 373, BusinessRejectReason = 380, Password = 554;
    public const int BeginSeqNo = 7, EndSeqNo = 16, LinesOfText = 33, TestReqId = 112, Headline = 148;

    public const int Account = 1, ClOrdId = 11, Currency = 15, ExecInst = 18, OrderId = 37, OrderQty = 38, OrdType = 40, OrigClOrdId = 41;
    public const int Price = 44, Capacity = 47, Side = 54, Symbol = 55, Text = 58, TimeInForce = 59, TransactTime = 60, SettlementType = 63;
    public const int ExDestination = 100, MinQty = 110, MaxFloor = 111, SecurityType = 167, PegDifference = 211;
    public const int SymbolSuffix = 65, CustomerOrFirm = 204, ClearingFirm = 439, OrderCapacity = 528;
    public const int LocateBroker = 5700, DisplayRange = 8020, RouteDeliveryMethod = 9350, CrossTradeFlag = 9355;
    public const int DiscretionAmount = 9622;

    public const int AvgPx = 6, CumQty = 14, ExecId = 17, ExecTransType = 20, LastPx = 31, LastShares = 32, OrdStatus = 39;
    public const int CxlRejReason = 102, OrdRejReason = 103, ExecType = 150, LeavesQty = 151, ContraBroker = 375;
    public const int ExecRestatementReason = 378, NoContraBrokers = 382, CxlRejResponseTo = 434;

    public const int NoRelatedSym = 146, MdReqId = 262, SubscriptionRequestType = 263, MarketDepth = 264, MdUpdateType = 265;
    public const int AggregatedBook = 266, NoMdEntryTypes = 267, NoMdEntries = 268, MdEntryType = 269, MdEntryPx = 270, MdEntrySize = 271;
    public const int MdEntryDate = 272, MdEntryTime = 273, MdMkt = 275, QuoteCondition = 276, MdUpdateAction = 279, MdReqRejReason = 281;

    public const int MassCancelId = 7695, CancelledOrderCount = 7696, MassCancelInst = 7700, PreventMatch = 7928, RoutingInst = 9303;
    public const int RoutStrategy = 9400, ExtendedExecInst = 9416, DisplayIndicator = 9479, CancelOrigOnReject = 9619, Fee = 9621;
    public const int WorkingPrice = 9690, DisplayPrice = 9691, TradeLiquidityIndicator = 9730, AttributedQuote = 9732;
}

/// <summary>The values of tag 35.</summary>
internal static class MsgType
{
    public const string Heartbeat = "0", TestRequest = "1", ResendRequest = "2";
    public const string Reject = "3", SequenceReset = "4", Logout = "5", Logon = "A", News = "B";
    public const string NewOrder = "D", Cancel = "F", Replace = "G", StatusRequest = "H";
    public const string ExecutionReport = "8", CancelReject = "9", BusinessReject = "j";
    public const string MarketDataRequest = "V", FullRefresh = "W", IncrementalRefresh = "X", MarketDataReject = "Y";
}

/// <summary>The values that ExecType (150) and OrdStatus (39) share, and the two that only ExecType has.</summary>
internal static class Status
{
    public const string New = "0", PartlyFilled = "1", Filled = "2", Cancelled = "4", Replaced = "5", PendingCancel = "6";
    public const string Rejected = "8", PendingNew = "A", Restated = "D", MassCancelled = "M";
}
