using Akka.Actor;
using Halftick.Node.Access.Accounts;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Trading.Journal;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>A session's dealings with its client: the one connection that it has at a time, and what follows when that ends.</summary>
internal sealed class Conversation : IDisposable
{
    // Clients commonly wait two seconds for the answer to a Logout.
    private static readonly TimeSpan LogoutWait = TimeSpan.FromSeconds(1);

    private readonly SessionLedger ledger;
    private readonly SessionOutbox outbox;
    private readonly AccountBook accounts;
    private readonly TimeProvider clock;
    private readonly SessionLayer layer;
    private readonly SessionMemory memory;
    private readonly OrderEntry entry;
    private readonly Cancelling cancelling;
    private FixPort offered = new();
    private Rate? rate;
    private bool hasLoggedOn;
    private (WireMessage Message, long Since)? heldLogout;

    // A Logon that waited out a failover can arrive after its client has given up on it, and that must not cut the grace short.
    private bool mayHaveGivenUp;
    private long lostAt;
    private int inboundToSkip;
    private VenueFault? fault;

    public Conversation(
        SessionLedger ledger, SessionOutbox outbox, AccountBook accounts, ClusterFormat format, TimeProvider clock,
        MemoryBudget? budget = null)
    {
        (this.ledger, this.outbox, this.accounts, this.clock, lostAt) = (ledger, outbox, accounts, clock, clock.GetTimestamp());
        layer = new SessionLayer(
            ledger,
            message => outbox.Transmit(Connection!, message, DelayMs > 0 && LedgerStore.IsResent(message) ? DelayMs : 0),
            resend => outbox.Add(Connection!, resend),
            clock,
            budget);
        Reports = new DelayedReports(
            ledger, message => layer.Send(ledger.Port.StandardTagsOnly ? message.InStandardTags() : message), layer.Answer, clock);
        memory = new SessionMemory(budget ?? MemoryBudget.Unlimited, ledger);
        entry = new OrderEntry(ledger, Send, Throttle, clock)
        {
            RefusalOf = format.RefusalOf,
            AccountMpid = () => accounts.ByName(ledger.Port.Account)?.Mpid,
        };
        cancelling = new Cancelling(ledger, Send, clock);
    }

    public IActorRef? Connection { get; private set; }

    public bool IsLoggedOn => hasLoggedOn;

    public int DelayMs { get; private set; }

    /// <summary>Null where there are no feeds.</summary>
    public MarketDataSubscriptions? MarketData { get; init; }

    public DelayedReports Reports { get; }

    private Close VenueDown => new(DisconnectCause.VenueDown, $"{ledger.Name.Venue} is down, until its fault is ended");

    public void Send(Message message) => Reports.Send(message);

    /// <summary>Takes a connection, or says why not.</summary>
    public Close? Attach(IActorRef connection, FixPort port)
    {
        if (fault == VenueFault.Down)
            return VenueDown;
        if (Connection?.Equals(connection) == false)
            return new Close(DisconnectCause.SecondLogon, "the session already has a connection");
        if (port.Account != ledger.Port.Account && (ledger.Orders.Count > 0 || ledger.OwesAnswers))
            return new Close(DisconnectCause.Protocol, $"the session still has orders under its former account, {ledger.Port.Account}");
        (Connection, offered) = (connection, port);
        return null;
    }

    /// <returns>How many of the messages were garbled.</returns>
    public int Receive(IReadOnlyList<string> messages)
    {
        EndDayIfDue();
        var garbled = 0;
        foreach (var text in messages.TakeWhile(_ => Connection is not null && heldLogout is null))
        {
            if (hasLoggedOn && inboundToSkip > 0)
            {
                inboundToSkip--;
                continue;
            }

            if (WireMessage.Parse(text) is not { } message)
                garbled++;
            else if (message.Type == MsgType.Logout && ledger.OwesAnswers)
                heldLogout = (message, clock.GetTimestamp());
            else
                Take(message, text);
        }

        return garbled;
    }

    /// <summary>Answers a Logout that has waited for the answers to the requests before it, if they have come or will not soon.</summary>
    public void FinishLogout(bool atOnce = false)
    {
        if (heldLogout is not var (logout, since) || !(atOnce || !ledger.OwesAnswers || clock.GetElapsedTime(since) >= LogoutWait))
            return;
        heldLogout = null;
        Take(logout, text: "");
    }

    public void SendMarketData()
    {
        if (MarketData?.TakeRound() is not [_, ..] round)
            return;
        foreach (var message in round)
            layer.Send(message);
        ledger.ReserveOutbound();
        outbox.Add(Connection!, new Drain());
    }

    public void Tick()
    {
        EndDayIfDue();
        layer.Tick();
        CloseIfHungUp();
        if (ledger.IsLoggedOn && !hasLoggedOn && clock.GetElapsedTime(lostAt).TotalSeconds >= ledger.Port.NodeLossGraceSeconds)
            cancelling.LogOff();
    }

    /// <summary>Says what fault its venue has now.</summary>
    public void Meet(VenueFault? now)
    {
        (fault, Reports.IsSilent) = (now, now == VenueFault.Silent);
        if (fault == VenueFault.Down && Connection is not null)
            CloseWith(VenueDown);
    }

    public void Obey(Control control)
    {
        DelayMs = control.DelayMs ?? DelayMs;
        inboundToSkip = control.SkipInbound > 0 ? control.SkipInbound : inboundToSkip;
        if (control.SkipOutbound > 0)
            layer.Skip(control.SkipOutbound);
        if (control.Drop && Connection is not null)
            CloseWith(new Close(DisconnectCause.Operator, "an operator dropped it"));
    }

    /// <summary>The client has closed its socket, or been cut off for a fault of its own.</summary>
    public void Detach()
    {
        FinishLogout(atOnce: true);
        End(cancels: !mayHaveGivenUp);
    }

    /// <summary>The client did nothing, so it has some time to log on elsewhere before its orders are cancelled.</summary>
    public void LoseNode()
    {
        lostAt = hasLoggedOn ? clock.GetTimestamp() : lostAt;
        End(cancels: false);
    }

    /// <summary>At a port's reset time. The cancels of the disconnect are the new day's first reports.</summary>
    public void EndDayIfDue()
    {
        if (ledger.Port.ResetSecond is null || !ledger.HasDayEnded(clock.GetUtcNow()))
            return;
        layer.EndDay();
        CloseIfHungUp();
    }

    public void CountMemory() => memory.Count();

    public void Dispose()
    {
        MarketData?.Clear();
        layer.Dispose();
        memory.Dispose();
    }

    private void Take(WireMessage message, string text)
    {
        mayHaveGivenUp = ledger.IsLoggedOn && !hasLoggedOn;
        var requests = layer.Receive(message, text);
        if (layer.IsLoggedOn && !hasLoggedOn)
            LogOn();
        while (requests.TryDequeue(out var request))
        {
            layer.Answer(Reports.Answering = request.Find(Tag.ClOrdId));
            if (request.Type() != MsgType.MarketDataRequest || MarketData is null)
                entry.Receive(request);
            else if (MarketData.Receive(request, accounts.ByName(ledger.Port.Account)) is { } refusal)
                Send(refusal);
        }

        CloseIfHungUp();
    }

    private void LogOn()
    {
        ledger.Record(new LoggedOn(offered) { DayEnds = offered.EndOfDay(clock.GetUtcNow()) });
        (hasLoggedOn, rate) = (true, offered.RateLimit == 0 ? null : new Rate(offered.RateLimit, clock));
    }

    private void CloseIfHungUp()
    {
        if (layer.Closed is { } close)
            CloseWith(close.Detail == "" ? close with { Detail = "a header was not valid: check its SendingTime and MsgSeqNum" } : close);
    }

    private void CloseWith(Close close)
    {
        outbox.Add(Connection!, close);
        End(cancels: true);
    }

    private void End(bool cancels)
    {
        layer.Hangup();
        MarketData?.Clear();
        ledger.ReleaseOutbound();
        if (hasLoggedOn && cancels)
            cancelling.LogOff();
        (Connection, hasLoggedOn, heldLogout) = (null, false, null);
    }

    // A resend after a failover comes in one burst, however evenly the client first sent it.
    private Reason? Throttle(Message request, Symbol symbol)
    {
        if (request.Header.Find(Tag.PossDupFlag) != "Y" && rate?.Take(1) is not null)
            return new Reason('K', $"The port is over its limit of {ledger.Port.RateLimit:N0} orders a second.");
        if (request.Type() == MsgType.NewOrder && memory.RefusalOfOrder() is { } refusal)
            return refusal;
        try
        {
            accounts.ByName(ledger.Port.Account)?.AdmitCommands(symbol, 1);
            return null;
        }
        catch (LimitException limit)
        {
            return new Reason(limit.Reason == LimitException.RateLimit ? 'K' : 'Y', limit.Message);
        }
    }
}
