using Halftick.Engine.Books;

namespace Halftick.Engine.Tests;

/// <summary>Each structure against a plain list, over seeded changes that grow it to hundreds of entries and empty it again.</summary>
public sealed class StructureTests
{
    private const int Steps = 4_000;

    private readonly Random random = new(1);

    [Fact]
    public void A_tree_finds_the_next_entry_that_is_light_enough()
    {
        var tree = new Tree<string>();
        Churn(
            step => (Key: new TreeKey(random.Next(-20, 20), step), Weight: random.Next(100), Value: $"entry {step}"),
            entry => tree.Add(entry.Key, entry.Value, entry.Weight),
            entry => tree.Remove(entry.Key),
            entries =>
            {
                var (after, heaviest) = (new TreeKey(random.Next(-21, 21), random.Next(Steps)), random.Next(100));
                var sorted = entries.OrderBy(entry => (entry.Key.Major, entry.Key.Minor)).ToList();
                var later = sorted.Where(entry => (entry.Key.Major, entry.Key.Minor).CompareTo((after.Major, after.Minor)) > 0);
                Assert.Equal(later.FirstOrDefault(entry => entry.Weight <= heaviest).Value, tree.FirstAfter(after, heaviest));
                Assert.Equal((sorted.FirstOrDefault().Value, sorted.Count == 0), (tree.First, tree.IsEmpty));
            });
    }

    [Fact]
    public void A_pool_finds_what_is_open_and_makes_no_more_than_were_open_at_once()
    {
        var (pool, most) = (new Pool<Order>(), 0);
        Churn(
            step => pool.Open(step % 2 == 0 ? step : (long)step << 32),
            order => most = Math.Max(most, pool.Count),
            order =>
            {
                pool.Close(order);
                Assert.Null(pool.Find(order.Key));
            },
            orders =>
            {
                Assert.Equal((orders.Count, most), (pool.Count, pool.Made.Length));
                Assert.True(orders.TrueForAll(order => pool.Find(order.Key) == order && pool[order.Slot] == order));
            });
    }

    // Enough ranks for four levels of nodes, emptied from the ends and at random so that whole branches go.
    [Theory]
    [InlineData(1, false)]
    [InlineData(-1, true)]
    [InlineData(0, false)]
    [InlineData(0, true)]
    public void A_rank_tree_gives_a_neighbour_of_any_rank(int direction, bool removesAtRandom)
    {
        const int Ranks = 40_000;
        var (tree, held) = (new RankTree(), new SortedSet<int>());
        int[] order = [.. Enumerable.Range(1, Ranks).OrderBy(rank => direction == 0 ? random.Next() : direction * rank)];
        foreach (var kept in new[] { 100, 0, 0 })
        {
            foreach (var rank in order.Except(held).ToList())
            {
                AssertNear(rank, tree.Add(rank - (Ranks / 2), slot: rank));
                held.Add(rank);
            }

            foreach (var rank in held.OrderBy(rank => removesAtRandom ? random.Next() : rank).Skip(kept).ToList())
            {
                tree.Remove(rank - (Ranks / 2));
                held.Remove(rank);
                var sought = random.Next(1, Ranks);
                AssertNear(sought, tree.Near(sought - (Ranks / 2)));
            }
        }

        void AssertNear(int rank, int slot)
        {
            int[] neighbours = held.Contains(rank) ? [rank] : [held.GetViewBetween(0, rank).Max, held.GetViewBetween(rank, Ranks).Min];
            Assert.True(neighbours.Contains(slot) && (slot != 0 || held.Count == 0), $"{slot} is not next to {rank}.");
        }
    }

    [Theory]
    [InlineData(Side.Buy)]
    [InlineData(Side.Sell)]
    public void A_ladder_keeps_price_class_and_time_order(Side side)
    {
        var ladder = new Ladder(side);
        Churn(
            step => new Order { Time = step, Class = (PriorityClass)random.Next(3), Position = new Position(AnyPrice(), default, default) },
            ladder.Add,
            ladder.Remove,
            orders =>
            {
                var sorted = orders.OrderBy(order => (side == Side.Buy ? -order.Ranked.Units : order.Ranked.Units, order.Class, order.Time))
                    .ToList();
                List<Order> walked = [];
                for (var order = ladder.First; order is not null; order = ladder.After(order, 0))
                    walked.Add(order);
                Assert.True(sorted.SequenceEqual(walked));

                var price = AnyPrice();
                Assert.Same(sorted.Find(order => side.IsBetter(price, order.Ranked)), ladder.FirstBehind(price));
            });
    }

    private Price AnyPrice() => new(random.Next(4) == 0 ? random.NextInt64(1, Price.Highest.Units) : random.Next(1, 30));

    private void Churn<T>(Func<int, T> make, Action<T> add, Action<T> remove, Action<List<T>> check)
    {
        List<T> held = [];
        for (var step = 1; step <= Steps; step++)
        {
            var isGrowing = step % 2_000 < 800;
            if (held.Count == 0 || random.Next(10) < (isGrowing ? 7 : 3))
            {
                held.Add(make(step));
                add(held[^1]);
            }
            else
            {
                var index = random.Next(held.Count);
                remove(held[index]);
                held.RemoveAt(index);
            }

            check(held);
        }
    }
}
