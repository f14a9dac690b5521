using Halftick.Node.Api;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Tools.Flow;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Tests.Simulation;

/// <summary>Sends one symbol's commands through any node's gateway, as the HTTP routes do, and keeps all that it is told.</summary>
/// <param name="isQuiet">It sends few orders, and none that rests, so that its symbol sleeps.</param>
internal sealed class ApiTrader(World world, Symbol symbol, bool isQuiet)
{
    private static readonly string[] Slowed = ["EDGX", "BZX"];

    private readonly OrderFlow flow = new((ulong)world.Scheduler.Random.Next(), price: 10.03m);
    private readonly List<Sending> sendings = [];
    private int waiting;

    public bool IsWaiting => waiting > 0;

    // The manual makes a client's own retry safe only inside the retry window. The node's retries must be safe in any window.
    private bool MayRetry => world.RetryWindow == Desk.Memory;

    /// <summary>The name under which one command of a keyed batch is checked, whatever a sabotaged copy has added to its id.</summary>
    public static string KeyOf(string requestId, int index) => $"{requestId.Split('~')[0]}#{index}";

    public Task OpenAsync() => SendAsync(New([.. flow.Opening(), new RoutingCommand("IEX", DelayMs: 1_500)], isKeyed: true));

    public async Task TradeAsync()
    {
        var scheduler = world.Scheduler;
        for (; world.IsStormy; await scheduler.Delay(scheduler.Between(0, isQuiet ? 3_000 : 120)))
        {
            if (waiting < 40)
                scheduler.Start(SendAsync(Next()));
            if (!isQuiet && world.Strikes(FaultKind.ExchangeOut))
                await OutageAsync(() => scheduler.Delay(scheduler.Between(0, 500)));
            if (world.Strikes(FaultKind.LatencyChanged))
                scheduler.Start(SendAsync(New([new LatencyCommand(scheduler.OneOf(Slowed), Ms(), Ms(), JitterMs: Ms())], isKeyed: true)));
            if (world.Strikes(FaultKind.VenueHeld))
                scheduler.Start(HoldAsync(scheduler.OneOf(Slowed)));
        }

        int Ms() => scheduler.OneOf([0, 0, 5, 80, 1_200]);
    }

    /// <summary>Lifts every latency and hold. Call it again if one of those may have been on its way.</summary>
    public Task CalmAsync() => !world.HasLatency ? Task.CompletedTask : SendAsync(New(
        [.. Slowed.SelectMany(venue => (ApiCommand[])[new LatencyCommand(venue, 0, 0, JitterMs: 0), new ReleaseCommand(venue)])],
        isKeyed: true));

    public async Task OutageAsync(Func<Task> meanwhile)
    {
        await SendAsync(New([new OutageCommand("EDGX")], isKeyed: true));
        await meanwhile();
        var sweep = Ioc("sweep") with { Side = Side.Sell, Quantity = 999_999, Price = 9m, Iso = true };
        await SendAsync(New([new RestoreCommand("EDGX"), sweep], isKeyed: true));
    }

    public Task RestoreAsync() => SendAsync(New([new RestoreCommand("EDGX")], isKeyed: true));

    /// <summary>Sends again all whose answer a rollback has put in doubt. What it is told now must hold.</summary>
    public async Task ResendLostAsync()
    {
        var lost = sendings.Where(sending => MayRetry && sending.Told.All(told => IsExcused(told)));
        foreach (var sending in lost.Where(sending => sending.Batch.Commands is not [HoldCommand or LatencyCommand]).ToList())
            await SendAsync(sending);
    }

    /// <returns>False if a fresh order gets no answer.</returns>
    public async Task<bool> ProbeAsync()
    {
        var probe = New([Ioc("probe")], isKeyed: true);
        await SendAsync(probe);
        return probe.Told.Count > 0;
    }

    /// <summary>Whether a fresh order is answered, and accepted.</summary>
    public async Task<bool> IsAcceptedAtAsync(Venue venue)
    {
        var probe = New([Ioc("at") with { Venue = $"{venue}" }], isKeyed: true);
        await SendAsync(probe);
        return probe.Told is [{ Answers: [{ Status: not null }] }];
    }

    public void AddTo(History history)
    {
        foreach (var sending in sendings)
        {
            foreach (var (index, command) in sending.Batch.Commands.Index())
            {
                var call = history.Add(new Call(command, sending.Key is null ? null : KeyOf(sending.Key, index), sentAt: 0));
                for (var attempt = 0; attempt < sending.Attempts; attempt++)
                    call.CountAttempt();
                foreach (var answer in sending.Told.Where(told => !IsExcused(told)).Select(told => told.Answers[index]).OfType<Answer>())
                    call.Add(answer);
            }
        }
    }

    private async Task HoldAsync(string venue)
    {
        await SendAsync(New([new HoldCommand(venue)], isKeyed: true));
        await world.Scheduler.Delay(world.Scheduler.Between(0, 2_000));
        await SendAsync(New([new ReleaseCommand(venue)], isKeyed: true));
    }

    private bool IsExcused(Told told) => world.Rollbacks.Exists(rollback => rollback.Excuses(symbol, told.AskedAt, told.LastEvent));

    private OrderCommand Ioc(string name) =>
        new() { Id = $"{name}{sendings.Count}", Side = Side.Buy, Quantity = 100, Price = 10.06m, Ioc = true };

    private Sending Next()
    {
        var scheduler = world.Scheduler;
        if (isQuiet)
            return New([Ioc("Q")], scheduler.Chance(0.5));
        if (scheduler.Chance(0.04))
            return New([Ioc("A"), Ioc("B") with { Route = "to:IEX" }, Ioc("C")], scheduler.Chance(0.5), waits: true);

        ApiCommand[] commands = [.. Enumerable.Range(0, scheduler.OneOf([1, 1, 1, 3, 8])).Select(_ => flow.Next().Varied(world))];
        return New(commands, !commands.All(command => command is OrderCommand) || scheduler.Chance(0.5), waits: scheduler.Chance(0.2));
    }

    private Sending New(IReadOnlyList<ApiCommand> commands, bool isKeyed, bool waits = false)
    {
        var batch = new CommandBatch(commands) { Orders = true, WaitForDelays = waits };
        sendings.Add(new Sending(batch, isKeyed ? $"R{sendings.Count}" : null));
        return sendings[^1];
    }

    private async Task SendAsync(Sending sending)
    {
        waiting++;
        while (!await TryAsync(sending, world.Scheduler.OneOf(world.Nodes)) && MayRetry)
            await world.Scheduler.Delay(TimeSpan.FromMilliseconds(100));
        waiting--;
    }

    private async Task<bool> TryAsync(Sending sending, SimulatedNode node)
    {
        var (batch, askedAt) = (new TranslatedBatch(sending.Batch, Caller.Default, sending.Key), world.Scheduler.Now);
        sending.Attempts++;
        try
        {
            var outcomes = await node.Gateway.SubmitAsync(symbol, batch.Submission, node.Life);
            var answers = batch.Answer(symbol, outcomes, []).Results.Select(result => result.InFlight == true
                ? null
                : new Answer(0, result.Reason?.Word()) { Status = result.Order?.Status, Fills = result.Order?.Fills ?? [] });
            sending.Told.Add(new Told(askedAt, outcomes.Max(each => Math.Max(each.LastEvent, each.Order?.LastEvent ?? 0)), [.. answers]));
            world.Tally.Answers += outcomes.Count;
            return true;
        }
        catch (Exception error) when (error is OperationCanceledException
            or SymbolException { Declined.Error: SymbolError.Interrupted or SymbolError.Busy or SymbolError.NotReady })
        {
            return false;
        }
    }

    /// <param name="Answers">Null for a command that was still held.</param>
    private sealed record Told(TimeSpan AskedAt, long LastEvent, Answer?[] Answers);

    private sealed record Sending(CommandBatch Batch, string? Key)
    {
        public int Attempts { get; set; }

        public List<Told> Told { get; } = [];
    }
}
