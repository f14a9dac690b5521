using Akka.Actor;
using Akka.Hosting;
using Halftick.Node.Cluster.Symbols;
using Microsoft.Extensions.DependencyInjection;

namespace Halftick.Node.Tests.Gateways.Http;

public class UnreadAnswerTests
{
    [Fact]
    public async Task A_read_that_fails_after_the_commands_does_not_say_that_nothing_was_done()
    {
        await using var node = await TestNode.StartAsync();
        var actors = node.Running.Services.GetRequiredService<ActorRegistry>();
        var busy = node.Running.Services.GetRequiredService<ActorSystem>().ActorOf(Props.Create<TooBusyToRead>(actors.Get<SymbolActor>()));
        actors.Register<SymbolActor>(busy, overwrite: true);
        actors.Register<NbboDirectory>(busy, overwrite: true);

        var quote = await node.Http.CallAsync("PUT /v1/symbols/ABC/quotes/NYSE", """{"bid":10.00}""");
        var batch = await node.Http.CallAsync("POST /v1/symbols/ABC/commands", """{"commands":[{"command":"halt"}],"events":true}""");

        Assert.All([quote, batch], answer => Assert.Equal("503 outcome-unknown", answer.Fields("status", "reason")));
        Assert.Equal("503 busy", (await node.Http.CallAsync("GET /v1/symbols/ABC/nbbo")).Fields("status", "reason"));
    }

    public sealed class TooBusyToRead(IActorRef region) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            if (message is ReadQuotes or ReadRows)
                Sender.Tell(new Declined(SymbolError.Busy));
            else
                region.Forward(message);
        }
    }
}
