using Halftick.Node.Cluster.Memory;
using Halftick.Node.Tests.Cluster.Memory;

namespace Halftick.Node.Tests.Gateways.Fix;

public class FixMemoryTests
{
    [Fact]
    public async Task With_no_room_a_new_connection_is_closed_and_so_is_one_whose_reports_pile_up()
    {
        await using var node = await TestNode.StartAsync();
        using FixPeer client = new(node, "CLIENT1"), late = new(node, "CLIENT2");
        await client.LogOnAsync();
        using var full = node.Fill(MemoryUse.Fix);

        await (await late.ConnectAsync()).ExpectClosedAsync();
        await client.ExpectNothingAsync();

        await node.Http.CallAsync($"PUT /v1/fix/sessions/{client.Session}/delay", """{"delayMs":60000}""");
        await client.SendAsync(Enumerable.Range(0, 1_500).Select(id => $"35=D|11={id}|55=ABC|54=1|38=100|40=2|44=9.00"));
        await client.ExpectClosedAsync();
        await Eventually.True(() => node.Memory().UsedBy(MemoryUse.Fix) < full.Bytes + 1);
    }
}
