using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Tests.Tools.Bench;

public class BenchRulesTests
{
    [Fact]
    public void The_mixed_workload_trades_the_same_in_every_pass_and_does_more_than_the_plain_one()
    {
        var plain = new WorkloadGenerator(WorkloadGenerator.StandardSeed).Generate(20_000);
        var mixed = new MixedWorkload(plain);

        var totals = mixed.Pass(default).Totals;

        Assert.Equal(totals, mixed.Pass(default).Totals);
        Assert.True(totals.Trades > EngineBench.Pass(plain, default).Totals.Trades);
        Assert.InRange(mixed.Count - plain.Count, 400, 410);
    }

    [Fact]
    public void A_lap_of_the_node_workload_leaves_an_empty_book()
    {
        var (generator, market) = (new WorkloadGenerator(seed: 3), new Market());
        var played = generator.Generate(5_000).Messages.ToList();

        played.ForEach(Play);
        Assert.NotEqual(0, market.LiveOrderCount);
        generator.Clearance().ToList().ForEach(Play);
        Assert.Equal(0, market.LiveOrderCount);

        void Play(WorkloadMessage message) => market.Execute<ICommand>(message.Operation == Operation.Cancel
            ? new CancelOrder(new OrderId(message.Id))
            : new NewOrder(new OrderId(message.Id), EngineBench.Terms(message)));
    }
}
