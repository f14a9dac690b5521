using System.Runtime.CompilerServices;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;

namespace Halftick.EndToEnd.Tests.Memory;

/// <summary>The budget rests on estimates. They are checked here because these tests run one at a time.</summary>
public class EstimateTests
{
    private const int Orders = 45_000;

    private static readonly Dictionary<string, Func<int, Submission>> Flows = new()
    {
        ["at one price"] = n => Of(Bid($"{n}", cents: 0)),
        ["each at its own price"] = n => Of(Bid($"{n}", cents: n)),
        ["hidden"] = n => Of(Bid($"{n}", n, terms => terms with { Instructions = Instructions.Hidden })),
        ["with the longest names"] = n => Of(Bid($"{n:D64}", cents: n) with { User = $"{n:D64}" }),
        ["cancelled at once"] = n => Of(Bid($"{n}", cents: 0), new CancelRequest($"{n}")),
        ["each with a key"] = n => Of(new CancelRequest("none")) with { RequestId = $"{n:D36}" },
        ["partly filled"] = n => n % 100 == 0
            ? Of(Bid($"{n}", cents: n))
            : Of(Bid($"{n}", cents: 0, terms => terms with { Side = Side.Sell, Quantity = 1 })),
    };

    public static TheoryData<string> Names => [.. Flows.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_estimate_of_a_desk_is_near_what_the_heap_holds(string flow) => AssertNear(Measure(Flows[flow]));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void So_is_that_of_a_FIX_session(bool areFinished) => AssertNear(MeasureSession(areFinished));

    private static void AssertNear((long Estimate, long HeapBytes) measured) =>
        Assert.InRange((double)(measured.HeapBytes - GC.GetTotalMemory(forceFullCollection: true)) / measured.Estimate, 0.6, 1.2);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (long Estimate, long HeapBytes) MeasureSession(bool areFinished)
    {
        using var meter = new NodeMeter();
        var (ledger, budget) = (new SessionLedger(new SessionName("CLIENT1", Exchange.Edgx)), new MemoryBudget(1 << 30, meter));
        var entry = new OrderEntry(ledger, _ => { }, (_, _) => null, TimeProvider.System);
        using var memory = new SessionMemory(budget, ledger);
        for (var number = 1; number <= Orders; number++)
        {
            entry.Receive(new(FixText.Framed($"35=D|11={number:D20}|55=ABC|54=1|38=100|40=2|44=9.00|59=0|60={FixText.Now}")));
            if (areFinished)
            {
                ledger.Record(new Answered(Symbol.Parse("ABC")));
                var order = ledger.Orders[number];
                ledger.Record(new ClOrdIdClosed(order.ClOrdId, number, Status.Filled)
                {
                    Totals = new OrderTotals(order.Symbol, order.Side, order.Total, order.Limit, order.Total, Notional: 0),
                });
            }

            ledger.TakeRow();
        }

        memory.Count();
        var heapBytes = GC.GetTotalMemory(forceFullCollection: true);
        return (budget.UsedBy(MemoryUse.Market), heapBytes);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (long Estimate, long HeapBytes) Measure(Func<int, Submission> flow)
    {
        var desk = new Desk();
        for (var number = 0; number < Orders; number++)
        {
            Assert.Equal(JobState.Done, new Job(flow(number)).Advance(desk, default));
            desk.TakeUnwritten();
        }

        var heapBytes = GC.GetTotalMemory(forceFullCollection: true);
        Assert.InRange(desk.Capture().LeastDeskBytes(), 1, desk.Bytes);
        return (desk.Bytes + desk.SpareBytes, heapBytes);
    }

    private static Submission Of(params Request[] requests) => new(Caller.Default, requests);

    private static Price Cents(int cents) => new(cents * Price.UnitsPerDollar / 100);

    private static PlaceRequest Bid(string id, int cents, Func<OrderTerms, OrderTerms>? change = null) =>
        new(id, (change ?? (terms => terms))(new OrderTerms(Exchange.Edgx, Side.Buy, 100, Cents(1_000 + cents))));
}
