using System.Runtime.CompilerServices;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Tests.Trading.Orders;

public sealed class OrderTableTests
{
    [Fact]
    public void Each_copy_keeps_the_rows_of_its_moment_while_the_table_grows_over_many_pages_and_shrinks()
    {
        var (table, expected, random) = (new OrderTable<Row>(), new List<Row>(), new Random(1));
        List<(IReadOnlyCollection<Row> Copy, Row[] Rows)> copies = [];
        for (var step = 1; step <= 12_000; step++)
        {
            var (choice, index) = (random.Next(10), random.Next(expected.Count));
            if (expected.Count == 0 || choice < (step % 6_000 < 3_000 ? 6 : 1))
            {
                expected.Add(new Row(new OrderId(step), step));
                table.Add(expected[^1]);
            }
            else if (choice < 8)
            {
                table.Remove(expected[index].Id);
                Assert.True(Unsafe.IsNullRef(in table.Read(expected[index].Id)));
                expected.RemoveAt(index);
            }
            else
            {
                table.Edit(expected[index].Id) = expected[index] = expected[index] with { Value = step };
                Assert.Equal(expected[index], table.Read(expected[index].Id));
            }

            if (step < 20 || step % 250 == 0)
                copies.Add((table.Copy(), [.. expected]));
        }

        Assert.All(copies, copy => Assert.Equal(copy.Rows, copy.Copy.OrderBy(row => row.Id.Value)));
        Assert.All(copies, copy => Assert.Equal(copy.Rows.Length, copy.Copy.Count));
    }

    private readonly record struct Row(OrderId Id, int Value) : IOrderRow;
}
