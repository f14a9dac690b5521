<?xml version="1.0" encoding="UTF-8"?>
<!-- A QuickFIX data dictionary for Halftick: the part of FIX 4.2 that it speaks, with the tags that Cboe adds. See docs/reference/fix.md. -->
<fix type="FIX" major="4" minor="2" servicepack="0">
  <header>
    <field name="BeginString" required="Y"/>
    <field name="BodyLength" required="Y"/>
    <field name="MsgType" required="Y"/>
    <field name="SenderCompID" required="Y"/>
    <field name="TargetCompID" required="Y"/>
    <field name="MsgSeqNum" required="Y"/>
    <field name="SendingTime" required="Y"/>
    <field name="SenderSubID" required="N"/>
    <field name="TargetSubID" required="N"/>
    <field name="OnBehalfOfCompID" required="N"/>
    <field name="DeliverToCompID" required="N"/>
    <field name="OnBehalfOfSubID" required="N"/>
    <field name="DeliverToSubID" required="N"/>
    <field name="OnBehalfOfLocationID" required="N"/>
    <field name="DeliverToLocationID" required="N"/>
    <field name="PossDupFlag" required="N"/>
    <field name="PossResend" required="N"/>
    <field name="OrigSendingTime" required="N"/>
  </header>
  <trailer>
    <field name="CheckSum" required="Y"/>
  </trailer>
  <messages>
    <message name="Heartbeat" msgtype="0" msgcat="admin">
      <field name="TestReqID" required="N"/>
    </message>
    <message name="TestRequest" msgtype="1" msgcat="admin">
      <field name="TestReqID" required="Y"/>
    </message>
    <message name="ResendRequest" msgtype="2" msgcat="admin">
      <field name="BeginSeqNo" required="Y"/>
      <field name="EndSeqNo" required="Y"/>
    </message>
    <message name="Reject" msgtype="3" msgcat="admin">
      <field name="RefSeqNum" required="Y"/>
      <field name="RefTagID" required="N"/>
      <field name="RefMsgType" required="N"/>
      <field name="SessionRejectReason" required="N"/>
      <field name="Text" required="N"/>
    </message>
    <message name="SequenceReset" msgtype="4" msgcat="admin">
      <field name="GapFillFlag" required="N"/>
      <field name="NewSeqNo" required="Y"/>
    </message>
    <message name="Logout" msgtype="5" msgcat="admin">
      <field name="Text" required="N"/>
    </message>
    <message name="Logon" msgtype="A" msgcat="admin">
      <field name="EncryptMethod" required="Y"/>
      <field name="HeartBtInt" required="Y"/>
      <field name="ResetSeqNumFlag" required="N"/>
      <field name="RawDataLength" required="N"/>
      <field name="RawData" required="N"/>
      <field name="Username" required="N"/>
      <field name="Password" required="N"/>
    </message>
    <message name="NewOrderSingle" msgtype="D" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="OrderQty" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <component name="Instructions" required="N"/>
      <component name="Labels" required="N"/>
      <component name="Notes" required="N"/>
    </message>
    <message name="OrderCancelRequest" msgtype="F" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="OrderID" required="N"/>
      <field name="Symbol" required="N"/>
      <field name="Side" required="N"/>
      <field name="OrderQty" required="N"/>
      <field name="TransactTime" required="N"/>
      <field name="MassCancelInst" required="N"/>
      <field name="MassCancelID" required="N"/>
      <component name="Labels" required="N"/>
      <component name="Notes" required="N"/>
    </message>
    <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="OrderID" required="N"/>
      <field name="Symbol" required="N"/>
      <field name="Side" required="N"/>
      <field name="OrderQty" required="N"/>
      <field name="OrdType" required="N"/>
      <field name="TransactTime" required="Y"/>
      <field name="CancelOrigOnReject" required="N"/>
      <component name="Instructions" required="N"/>
      <component name="Labels" required="N"/>
      <component name="Notes" required="N"/>
    </message>
    <message name="OrderStatusRequest" msgtype="H" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrderID" required="N"/>
      <field name="Symbol" required="N"/>
      <field name="Side" required="N"/>
      <field name="OrderQty" required="N"/>
      <field name="TransactTime" required="N"/>
      <component name="Labels" required="N"/>
      <component name="Notes" required="N"/>
    </message>
    <message name="ExecutionReport" msgtype="8" msgcat="app">
      <field name="ExecTransType" required="Y"/>
      <field name="ExecID" required="Y"/>
      <field name="ExecType" required="Y"/>
      <field name="OrdStatus" required="Y"/>
      <field name="OrderID" required="Y"/>
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="Account" required="N"/>
      <field name="Symbol" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="OrderQty" required="N"/>
      <field name="OrdType" required="N"/>
      <field name="Price" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="Capacity" required="N"/>
      <field name="LeavesQty" required="Y"/>
      <field name="CumQty" required="Y"/>
      <field name="AvgPx" required="Y"/>
      <field name="LastShares" required="Y"/>
      <field name="LastPx" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <group name="NoContraBrokers" required="N">
        <field name="ContraBroker" required="N"/>
      </group>
      <field name="TradeLiquidityIndicator" required="N"/>
      <field name="AccessFee" required="N"/>
      <field name="WorkingPrice" required="N"/>
      <field name="DisplayPrice" required="N"/>
      <field name="ExecRestatementReason" required="N"/>
      <field name="OrdRejReason" required="N"/>
      <field name="MassCancelID" required="N"/>
      <field name="CancelledOrderCount" required="N"/>
      <component name="Labels" required="N"/>
      <field name="Text" required="N"/>
    </message>
    <message name="OrderCancelReject" msgtype="9" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="OrderID" required="Y"/>
      <field name="OrdStatus" required="Y"/>
      <field name="CxlRejResponseTo" required="Y"/>
      <field name="CxlRejReason" required="Y"/>
      <field name="Text" required="N"/>
    </message>
    <message name="BusinessMessageReject" msgtype="j" msgcat="app">
      <field name="RefSeqNum" required="N"/>
      <field name="RefMsgType" required="Y"/>
      <field name="BusinessRejectReason" required="Y"/>
      <field name="Text" required="N"/>
    </message>
    <message name="News" msgtype="B" msgcat="app">
      <field name="Headline" required="Y"/>
      <group name="LinesOfText" required="Y">
        <field name="Text" required="Y"/>
      </group>
    </message>
    <message name="MarketDataRequest" msgtype="V" msgcat="app">
      <field name="MDReqID" required="Y"/>
      <field name="SubscriptionRequestType" required="Y"/>
      <field name="MarketDepth" required="Y"/>
      <field name="MDUpdateType" required="N"/>
      <field name="AggregatedBook" required="N"/>
      <group name="NoMDEntryTypes" required="Y">
        <field name="MDEntryType" required="Y"/>
      </group>
      <group name="NoRelatedSym" required="Y">
        <field name="Symbol" required="Y"/>
        <field name="SymbolSfx" required="N"/>
      </group>
    </message>
    <message name="MarketDataSnapshotFullRefresh" msgtype="W" msgcat="app">
      <field name="MDReqID" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="SymbolSfx" required="N"/>
      <group name="NoMDEntries" required="Y">
        <field name="MDEntryType" required="Y"/>
        <field name="MDEntryPx" required="Y"/>
        <field name="MDEntrySize" required="N"/>
        <field name="MDEntryDate" required="N"/>
        <field name="MDEntryTime" required="N"/>
        <field name="MDMkt" required="Y"/>
        <field name="QuoteCondition" required="N"/>
        <field name="Text" required="N"/>
      </group>
    </message>
    <message name="MarketDataIncrementalRefresh" msgtype="X" msgcat="app">
      <field name="MDReqID" required="Y"/>
      <group name="NoMDEntries" required="Y">
        <field name="MDUpdateAction" required="Y"/>
        <field name="MDEntryType" required="Y"/>
        <field name="Symbol" required="Y"/>
        <field name="SymbolSfx" required="N"/>
        <field name="MDEntryPx" required="N"/>
        <field name="MDEntrySize" required="N"/>
        <field name="MDEntryDate" required="N"/>
        <field name="MDEntryTime" required="N"/>
        <field name="MDMkt" required="Y"/>
        <field name="QuoteCondition" required="N"/>
        <field name="Text" required="N"/>
      </group>
    </message>
    <message name="MarketDataRequestReject" msgtype="Y" msgcat="app">
      <field name="MDReqID" required="Y"/>
      <field name="MDReqRejReason" required="N"/>
      <field name="Text" required="N"/>
    </message>
  </messages>
  <components>
    <component name="Instructions">
      <field name="Price" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="Capacity" required="N"/>
      <field name="ExecInst" required="N"/>
      <field name="PegDifference" required="N"/>
      <field name="MinQty" required="N"/>
      <field name="MaxFloor" required="N"/>
      <field name="RoutingInst" required="N"/>
      <field name="RoutStrategy" required="N"/>
      <field name="ExDestination" required="N"/>
      <field name="DisplayIndicator" required="N"/>
      <field name="ExtendedExecInst" required="N"/>
      <field name="AttributedQuote" required="N"/>
      <field name="PreventMatch" required="N"/>
      <field name="Currency" required="N"/>
      <field name="SettlmntTyp" required="N"/>
      <field name="HandlInst" required="N"/>
      <field name="LocateReqd" required="N"/>
      <field name="ClearingAccount" required="N"/>
      <field name="Commission" required="N"/>
      <field name="CommType" required="N"/>
      <field name="IOIid" required="N"/>
      <field name="QuoteID" required="N"/>
      <field name="PrevClosePx" required="N"/>
      <group name="NoAllocs" required="N">
        <field name="AllocAccount" required="N"/>
        <field name="AllocShares" required="N"/>
      </group>
      <field name="RiskReset" required="N"/>
      <field name="DisplayRange" required="N"/>
      <field name="RouteDeliveryMethod" required="N"/>
      <field name="CrossTradeFlag" required="N"/>
      <field name="DiscretionAmount" required="N"/>
    </component>
    <component name="Labels">
      <field name="SymbolSfx" required="N"/>
      <field name="ComplianceID" required="N"/>
      <field name="SecondaryClOrdID" required="N"/>
      <field name="ClOrdLinkID" required="N"/>
      <field name="OrderCapacity" required="N"/>
      <field name="CustomerOrFirm" required="N"/>
      <field name="OrderRestrictions" required="N"/>
      <field name="AccountType" required="N"/>
      <field name="CustOrderCapacity" required="N"/>
      <field name="OpenClose" required="N"/>
      <field name="SolicitedFlag" required="N"/>
      <field name="ManualOrderIndicator" required="N"/>
      <field name="LocateBroker" required="N"/>
      <field name="RiskGroupID" required="N"/>
    </component>
    <component name="Notes">
      <field name="Account" required="N"/>
      <field name="Text" required="N"/>
      <field name="SecurityType" required="N"/>
      <field name="IDSource" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="SecurityExchange" required="N"/>
      <field name="SecurityDesc" required="N"/>
      <field name="Issuer" required="N"/>
      <field name="ExecBroker" required="N"/>
      <field name="ClientID" required="N"/>
      <field name="Product" required="N"/>
      <field name="CFICode" required="N"/>
      <field name="ClearingFirm" required="N"/>
      <group name="NoPartyIDs" required="N">
        <field name="PartyID" required="N"/>
        <field name="PartyIDSource" required="N"/>
        <field name="PartyRole" required="N"/>
      </group>
    </component>
  </components>
  <fields>
    <field number="1" name="Account" type="STRING"/>
    <field number="6" name="AvgPx" type="PRICE"/>
    <field number="7" name="BeginSeqNo" type="INT"/>
    <field number="8" name="BeginString" type="STRING"/>
    <field number="9" name="BodyLength" type="INT"/>
    <field number="10" name="CheckSum" type="STRING"/>
    <field number="11" name="ClOrdID" type="STRING"/>
    <field number="12" name="Commission" type="AMT"/>
    <field number="13" name="CommType" type="CHAR"/>
    <field number="14" name="CumQty" type="QTY"/>
    <field number="15" name="Currency" type="CURRENCY"/>
    <field number="16" name="EndSeqNo" type="INT"/>
    <field number="17" name="ExecID" type="STRING"/>
    <field number="18" name="ExecInst" type="MULTIPLEVALUESTRING">
      <value enum="f" description="INTERMARKET_SWEEP"/>
      <value enum="M" description="MIDPOINT_PEG"/>
      <value enum="m" description="MIDPOINT_PEG_NO_LOCK"/>
      <value enum="L" description="ALTERNATIVE_MIDPOINT_PEG"/>
      <value enum="R" description="PRIMARY_PEG"/>
      <value enum="P" description="MARKET_PEG"/>
    </field>
    <field number="20" name="ExecTransType" type="CHAR">
      <value enum="0" description="NEW"/>
      <value enum="3" description="STATUS"/>
    </field>
    <field number="21" name="HandlInst" type="CHAR"/>
    <field number="22" name="IDSource" type="STRING"/>
    <field number="23" name="IOIid" type="STRING"/>
    <field number="31" name="LastPx" type="PRICE"/>
    <field number="32" name="LastShares" type="QTY"/>
    <field number="33" name="LinesOfText" type="INT"/>
    <field number="34" name="MsgSeqNum" type="INT"/>
    <field number="35" name="MsgType" type="STRING">
      <value enum="0" description="HEARTBEAT"/>
      <value enum="1" description="TEST_REQUEST"/>
      <value enum="2" description="RESEND_REQUEST"/>
      <value enum="3" description="REJECT"/>
      <value enum="4" description="SEQUENCE_RESET"/>
      <value enum="5" description="LOGOUT"/>
      <value enum="8" description="EXECUTION_REPORT"/>
      <value enum="9" description="ORDER_CANCEL_REJECT"/>
      <value enum="A" description="LOGON"/>
      <value enum="B" description="NEWS"/>
      <value enum="D" description="NEW_ORDER_SINGLE"/>
      <value enum="F" description="ORDER_CANCEL_REQUEST"/>
      <value enum="G" description="ORDER_CANCEL_REPLACE_REQUEST"/>
      <value enum="V" description="MARKET_DATA_REQUEST"/>
      <value enum="W" description="MARKET_DATA_SNAPSHOT_FULL_REFRESH"/>
      <value enum="X" description="MARKET_DATA_INCREMENTAL_REFRESH"/>
      <value enum="Y" description="MARKET_DATA_REQUEST_REJECT"/>
      <value enum="j" description="BUSINESS_MESSAGE_REJECT"/>
      <value enum="H" description="ORDER_STATUS_REQUEST"/>
    </field>
    <field number="36" name="NewSeqNo" type="INT"/>
    <field number="37" name="OrderID" type="STRING"/>
    <field number="38" name="OrderQty" type="QTY"/>
    <field number="39" name="OrdStatus" type="CHAR">
      <value enum="0" description="NEW"/>
      <value enum="1" description="PARTIALLY_FILLED"/>
      <value enum="2" description="FILLED"/>
      <value enum="4" description="CANCELED"/>
      <value enum="5" description="REPLACED"/>
      <value enum="6" description="PENDING_CANCEL"/>
      <value enum="8" description="REJECTED"/>
      <value enum="A" description="PENDING_NEW"/>
    </field>
    <field number="40" name="OrdType" type="CHAR">
      <value enum="1" description="MARKET"/>
      <value enum="2" description="LIMIT"/>
      <value enum="P" description="PEGGED"/>
    </field>
    <field number="41" name="OrigClOrdID" type="STRING"/>
    <field number="43" name="PossDupFlag" type="BOOLEAN"/>
    <field number="44" name="Price" type="PRICE"/>
    <field number="45" name="RefSeqNum" type="INT"/>
    <field number="47" name="Capacity" type="CHAR">
      <value enum="A" description="AGENCY"/>
      <value enum="P" description="PRINCIPAL"/>
      <value enum="R" description="RISKLESS_PRINCIPAL"/>
    </field>
    <field number="48" name="SecurityID" type="STRING"/>
    <field number="49" name="SenderCompID" type="STRING"/>
    <field number="50" name="SenderSubID" type="STRING"/>
    <field number="52" name="SendingTime" type="UTCTIMESTAMP"/>
    <field number="54" name="Side" type="CHAR">
      <value enum="1" description="BUY"/>
      <value enum="2" description="SELL"/>
      <value enum="3" description="BUY_MINUS"/>
      <value enum="4" description="SELL_PLUS"/>
      <value enum="5" description="SELL_SHORT"/>
      <value enum="6" description="SELL_SHORT_EXEMPT"/>
      <value enum="7" description="UNDISCLOSED"/>
      <value enum="8" description="CROSS"/>
      <value enum="9" description="CROSS_SHORT"/>
    </field>
    <field number="55" name="Symbol" type="STRING"/>
    <field number="56" name="TargetCompID" type="STRING"/>
    <field number="57" name="TargetSubID" type="STRING"/>
    <field number="58" name="Text" type="STRING"/>
    <field number="59" name="TimeInForce" type="CHAR">
      <value enum="0" description="DAY"/>
      <value enum="1" description="GOOD_TILL_CANCEL"/>
      <value enum="3" description="IMMEDIATE_OR_CANCEL"/>
      <value enum="4" description="FILL_OR_KILL"/>
      <value enum="5" description="EXTENDED_DAY"/>
      <value enum="E" description="EARLY_AND_REGULAR_HOURS"/>
      <value enum="R" description="REGULAR_HOURS"/>
      <value enum="X" description="PRE_TO_POST_MARKET"/>
    </field>
    <field number="60" name="TransactTime" type="UTCTIMESTAMP"/>
    <field number="63" name="SettlmntTyp" type="CHAR"/>
    <field number="65" name="SymbolSfx" type="STRING"/>
    <field number="76" name="ExecBroker" type="STRING"/>
    <field number="77" name="OpenClose" type="STRING"/>
    <field number="78" name="NoAllocs" type="INT"/>
    <field number="79" name="AllocAccount" type="STRING"/>
    <field number="80" name="AllocShares" type="QTY"/>
    <field number="95" name="RawDataLength" type="LENGTH"/>
    <field number="96" name="RawData" type="DATA"/>
    <field number="97" name="PossResend" type="BOOLEAN"/>
    <field number="98" name="EncryptMethod" type="INT"/>
    <field number="100" name="ExDestination" type="STRING"/>
    <field number="102" name="CxlRejReason" type="INT">
      <value enum="0" description="TOO_LATE"/>
      <value enum="1" description="UNKNOWN_ORDER"/>
      <value enum="2" description="SEE_TEXT"/>
      <value enum="3" description="ALREADY_PENDING"/>
    </field>
    <field number="103" name="OrdRejReason" type="INT">
      <value enum="0" description="SEE_TEXT"/>
      <value enum="1" description="UNKNOWN_SYMBOL"/>
      <value enum="2" description="EXCHANGE_CLOSED"/>
      <value enum="3" description="OVER_LIMIT"/>
      <value enum="5" description="UNKNOWN_ORDER"/>
      <value enum="6" description="DUPLICATE_ORDER"/>
    </field>
    <field number="106" name="Issuer" type="STRING"/>
    <field number="107" name="SecurityDesc" type="STRING"/>
    <field number="108" name="HeartBtInt" type="INT"/>
    <field number="109" name="ClientID" type="STRING"/>
    <field number="110" name="MinQty" type="QTY"/>
    <field number="111" name="MaxFloor" type="QTY"/>
    <field number="112" name="TestReqID" type="STRING"/>
    <field number="114" name="LocateReqd" type="BOOLEAN"/>
    <field number="115" name="OnBehalfOfCompID" type="STRING"/>
    <field number="116" name="OnBehalfOfSubID" type="STRING"/>
    <field number="117" name="QuoteID" type="STRING"/>
    <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP"/>
    <field number="123" name="GapFillFlag" type="BOOLEAN"/>
    <field number="128" name="DeliverToCompID" type="STRING"/>
    <field number="129" name="DeliverToSubID" type="STRING"/>
    <field number="140" name="PrevClosePx" type="PRICE"/>
    <field number="141" name="ResetSeqNumFlag" type="BOOLEAN"/>
    <field number="144" name="OnBehalfOfLocationID" type="STRING"/>
    <field number="145" name="DeliverToLocationID" type="STRING"/>
    <field number="146" name="NoRelatedSym" type="INT"/>
    <field number="148" name="Headline" type="STRING"/>
    <field number="150" name="ExecType" type="CHAR">
      <value enum="0" description="NEW"/>
      <value enum="1" description="PARTIAL_FILL"/>
      <value enum="2" description="FILL"/>
      <value enum="4" description="CANCELED"/>
      <value enum="5" description="REPLACED"/>
      <value enum="6" description="PENDING_CANCEL"/>
      <value enum="8" description="REJECTED"/>
      <value enum="D" description="RESTATED"/>
      <value enum="M" description="MASS_CANCEL_COMPLETE"/>
    </field>
    <field number="151" name="LeavesQty" type="QTY"/>
    <field number="167" name="SecurityType" type="STRING"/>
    <field number="204" name="CustomerOrFirm" type="STRING"/>
    <field number="207" name="SecurityExchange" type="EXCHANGE"/>
    <field number="211" name="PegDifference" type="PRICEOFFSET"/>
    <field number="262" name="MDReqID" type="STRING"/>
    <field number="263" name="SubscriptionRequestType" type="CHAR">
      <value enum="0" description="SNAPSHOT"/>
      <value enum="1" description="SUBSCRIBE"/>
      <value enum="2" description="UNSUBSCRIBE"/>
    </field>
    <field number="264" name="MarketDepth" type="INT"/>
    <field number="265" name="MDUpdateType" type="INT">
      <value enum="0" description="FULL_REFRESH"/>
      <value enum="1" description="INCREMENTAL_REFRESH"/>
    </field>
    <field number="266" name="AggregatedBook" type="BOOLEAN"/>
    <field number="267" name="NoMDEntryTypes" type="INT"/>
    <field number="268" name="NoMDEntries" type="INT"/>
    <field number="269" name="MDEntryType" type="CHAR">
      <value enum="0" description="BID"/>
      <value enum="1" description="OFFER"/>
      <value enum="2" description="TRADE"/>
    </field>
    <field number="270" name="MDEntryPx" type="PRICE"/>
    <field number="271" name="MDEntrySize" type="QTY"/>
    <field number="272" name="MDEntryDate" type="UTCDATE"/>
    <field number="273" name="MDEntryTime" type="UTCTIMEONLY"/>
    <field number="275" name="MDMkt" type="EXCHANGE"/>
    <field number="276" name="QuoteCondition" type="MULTIPLEVALUESTRING">
      <value enum="B" description="HALTED"/>
      <value enum="C" description="VENUE_BEST"/>
      <value enum="D" description="NBBO"/>
    </field>
    <field number="279" name="MDUpdateAction" type="CHAR">
      <value enum="0" description="NEW"/>
      <value enum="1" description="CHANGE"/>
      <value enum="2" description="DELETE"/>
    </field>
    <field number="281" name="MDReqRejReason" type="CHAR">
      <value enum="0" description="BAD_SYMBOL"/>
      <value enum="1" description="DUPLICATE_MDREQID"/>
      <value enum="2" description="OVER_A_LIMIT"/>
      <value enum="4" description="UNSUPPORTED_REQUEST_TYPE"/>
      <value enum="5" description="UNSUPPORTED_DEPTH"/>
      <value enum="6" description="UNSUPPORTED_UPDATE_TYPE"/>
      <value enum="7" description="UNSUPPORTED_AGGREGATED_BOOK"/>
      <value enum="8" description="UNSUPPORTED_ENTRY_TYPE"/>
    </field>
    <field number="371" name="RefTagID" type="INT"/>
    <field number="372" name="RefMsgType" type="STRING"/>
    <field number="373" name="SessionRejectReason" type="INT"/>
    <field number="375" name="ContraBroker" type="STRING"/>
    <field number="376" name="ComplianceID" type="STRING"/>
    <field number="377" name="SolicitedFlag" type="STRING"/>
    <field number="378" name="ExecRestatementReason" type="INT">
      <value enum="3" description="REPRICED"/>
      <value enum="4" description="CHANGED_OVER_HTTP"/>
      <value enum="5" description="SELF_TRADE_DECREMENT"/>
    </field>
    <field number="380" name="BusinessRejectReason" type="INT">
      <value enum="3" description="UNSUPPORTED_MESSAGE_TYPE"/>
      <value enum="5" description="REQUIRED_FIELD_MISSING"/>
      <value enum="0" description="OTHER"/>
    </field>
    <field number="382" name="NoContraBrokers" type="INT"/>
    <field number="434" name="CxlRejResponseTo" type="CHAR">
      <value enum="1" description="CANCEL"/>
      <value enum="2" description="REPLACE"/>
    </field>
    <field number="439" name="ClearingFirm" type="STRING"/>
    <field number="440" name="ClearingAccount" type="STRING"/>
    <field number="447" name="PartyIDSource" type="CHAR"/>
    <field number="448" name="PartyID" type="STRING"/>
    <field number="452" name="PartyRole" type="INT"/>
    <field number="453" name="NoPartyIDs" type="INT"/>
    <field number="460" name="Product" type="INT"/>
    <field number="461" name="CFICode" type="STRING"/>
    <field number="526" name="SecondaryClOrdID" type="STRING"/>
    <field number="528" name="OrderCapacity" type="STRING"/>
    <field number="529" name="OrderRestrictions" type="STRING"/>
    <field number="553" name="Username" type="STRING"/>
    <field number="554" name="Password" type="STRING"/>
    <field number="581" name="AccountType" type="STRING"/>
    <field number="582" name="CustOrderCapacity" type="STRING"/>
    <field number="583" name="ClOrdLinkID" type="STRING"/>
    <field number="1028" name="ManualOrderIndicator" type="STRING"/>
    <field number="5700" name="LocateBroker" type="STRING"/>
    <field number="7692" name="RiskReset" type="STRING"/>
    <field number="7695" name="MassCancelID" type="STRING"/>
    <field number="7696" name="CancelledOrderCount" type="INT"/>
    <field number="7699" name="RiskGroupID" type="STRING"/>
    <field number="7700" name="MassCancelInst" type="STRING">
      <value enum="A" description="ALL"/>
      <value enum="AM" description="REPORT_EACH_ORDER"/>
      <value enum="AS" description="ONE_ACKNOWLEDGEMENT"/>
      <value enum="AB" description="BOTH"/>
      <value enum="AMN" description="REPORT_EACH_NO_LOCKOUT"/>
      <value enum="ASN" description="ONE_ACKNOWLEDGEMENT_NO_LOCKOUT"/>
      <value enum="ABN" description="BOTH_NO_LOCKOUT"/>
    </field>
    <field number="7928" name="PreventMatch" type="STRING"/>
    <field number="8020" name="DisplayRange" type="QTY"/>
    <field number="9303" name="RoutingInst" type="STRING">
      <value enum="B" description="BOOK_ONLY"/>
      <value enum="P" description="POST_ONLY"/>
      <value enum="R" description="ROUTABLE"/>
      <value enum="A" description="POST_TO_AWAY"/>
      <value enum="RD" description="ROUTABLE_DARK_TOO"/>
      <value enum="RL" description="ROUTABLE_DISPLAYED_ONLY"/>
      <value enum="S" description="SUPER_AGGRESSIVE"/>
      <value enum="SD" description="SUPER_AGGRESSIVE_DARK_TOO"/>
      <value enum="SL" description="SUPER_AGGRESSIVE_DISPLAYED_ONLY"/>
      <value enum="AD" description="POST_TO_AWAY_DARK_TOO"/>
      <value enum="AL" description="POST_TO_AWAY_DISPLAYED_ONLY"/>
    </field>
    <field number="9350" name="RouteDeliveryMethod" type="STRING"/>
    <field number="9355" name="CrossTradeFlag" type="CHAR"/>
    <field number="9400" name="RoutStrategy" type="STRING">
      <value enum="ROUT" description="BEST"/>
      <value enum="ROUX" description="BEST_ALSO"/>
      <value enum="ROUZ" description="DARK_ONLY"/>
      <value enum="ALLB" description="CBOE_BOOKS_ONLY"/>
      <value enum="SWPA" description="SWEEP"/>
      <value enum="DIRC" description="DIRECTED"/>
    </field>
    <field number="9416" name="ExtendedExecInst" type="CHAR">
      <value enum="N" description="NONE"/>
      <value enum="R" description="RETAIL"/>
      <value enum="P" description="RETAIL_PRICE_IMPROVEMENT_ONLY"/>
      <value enum="T" description="RETAIL_PRICE_IMPROVING"/>
      <value enum="X" description="RETAIL_PRIORITY"/>
    </field>
    <field number="9479" name="DisplayIndicator" type="CHAR">
      <value enum="V" description="PORT_DEFAULT"/>
      <value enum="S" description="SLIDE"/>
      <value enum="L" description="SLIDE_UNLESS_CROSSING"/>
      <value enum="M" description="MULTIPLE_SLIDE"/>
      <value enum="P" description="PRICE_ADJUST"/>
      <value enum="m" description="MULTIPLE_PRICE_ADJUST"/>
      <value enum="R" description="CANCEL_BACK"/>
      <value enum="I" description="HIDDEN"/>
      <value enum="r" description="HIDDEN_CANCEL_BACK"/>
    </field>
    <field number="9619" name="CancelOrigOnReject" type="BOOLEAN"/>
    <field number="9621" name="AccessFee" type="AMT"/>
    <field number="9622" name="DiscretionAmount" type="PRICE"/>
    <field number="9690" name="WorkingPrice" type="PRICE"/>
    <field number="9691" name="DisplayPrice" type="PRICE"/>
    <field number="9730" name="TradeLiquidityIndicator" type="STRING">
      <value enum="A" description="ADDED"/>
      <value enum="AE" description="ADDED_RPI"/>
      <value enum="AH" description="ADDED_HIDDEN"/>
      <value enum="AI" description="ADDED_HIDDEN_IMPROVED"/>
      <value enum="AV" description="ADDED_VISIBLE_IMPROVED"/>
      <value enum="Am" description="ADDED_MIDPOINT"/>
      <value enum="R" description="REMOVED"/>
      <value enum="RE" description="REMOVED_RPI"/>
      <value enum="Rm" description="REMOVED_MIDPOINT"/>
      <value enum="X" description="ROUTED"/>
      <value enum="XE" description="ROUTED_RPI"/>
      <value enum="Xm" description="ROUTED_MIDPOINT"/>
    </field>
    <field number="9732" name="AttributedQuote" type="CHAR">
      <value enum="N" description="NONE"/>
      <value enum="Y" description="FIRM"/>
      <value enum="R" description="RETAIL"/>
    </field>
  </fields>
</fix>
