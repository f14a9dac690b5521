using System.Runtime.CompilerServices;
using Halftick.Engine;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;

namespace Halftick.EndToEnd.Tests.Memory;

/// <summary>The budget rests on a desk's estimate of itself. It is checked here because these tests run one at a time.</summary>
public class DeskBytesTests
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
    public void The_estimate_is_near_what_the_heap_holds(string flow)
    {
        var (estimate, withDesk) = Measure(Flows[flow]);
        var held = withDesk - GC.GetTotalMemory(forceFullCollection: true);

        Assert.InRange((double)held / estimate, 0.6, 1.2);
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
        return (desk.Bytes + desk.SpareBytes, heapBytes);
    }

    private static Submission Of(params Request[] requests) => new(Caller.Default, requests);

    private static Price Cents(int cents) => new(cents * Price.UnitsPerDollar / 100);

    private static PlaceRequest Bid(string id, int cents, Func<OrderTerms, OrderTerms>? change = null) =>
        new(id, (change ?? (terms => terms))(new OrderTerms(Exchange.Edgx, Side.Buy, 100, Cents(1_000 + cents))));
}
