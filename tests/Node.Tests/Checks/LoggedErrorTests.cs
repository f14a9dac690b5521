using Akka.Actor;
using Akka.Event;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Xunit.Sdk;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace Halftick.Node.Tests.Checks;

/// <summary>Each test plays another, and looks at how that one ends.</summary>
public class LoggedErrorTests
{
    [Fact]
    public async Task An_actor_that_throws_fails_the_test_though_it_is_restarted()
    {
        var test = new Kit();
        var actor = test.Sys.ActorOf(Props.Create(() => new Faulty(null)));
        actor.Tell("out of order");
        await actor.Ask<ActorIdentity>(new Identify(null), Eventually.Deadline);

        Assert.Contains("InvalidOperationException: out of order", Assert.Throws<FailException>(test.Dispose).Message);
    }

    [Fact]
    public void An_error_as_the_actors_stop_fails_the_test()
    {
        var test = new Kit();
        test.Sys.ActorOf(Props.Create(() => new Faulty("last words")));

        Assert.EndsWith("does not expect: last words", Assert.Throws<FailException>(test.Dispose).Message);
    }

    [Fact]
    public void Declaring_an_error_excuses_no_other_and_an_expected_one_must_come()
    {
        var test = new Kit();
        test.Errors.Expect("disk");
        test.Errors.Expect("never comes");
        test.Errors.Allow("link");
        test.Errors.Allow("need not come");
        foreach (var error in new[] { "the disk is full", "the link is down", "a surprise" })
            test.Sys.Log.Error(error);
        test.Sys.Log.Warning("only a warning");

        Assert.Equal(
            "An error was logged that the test does not expect: a surprise\nThe test expects an error that was never logged: never comes",
            Assert.Throws<FailException>(test.Dispose).Message);
    }

    [Fact]
    public async Task A_node_fails_its_test_with_the_errors_of_its_services_and_its_actors_to_the_last_and_across_a_restart()
    {
        var node = await TestNode.StartAsync();
        node.Running.Services.GetRequiredService<ILoggerFactory>().CreateLogger("Any")
            .Log(LogLevel.Error, default, "from a service", null, (text, _) => text);
        await node.StopAsync();
        await node.InitializeAsync();
        var system = node.Running.Services.GetRequiredService<ActorSystem>();
        system.Log.Error("AssociationError, which the node logs as information");
        system.ActorOf(Props.Create(() => new Faulty("last words")));

        var failure = await Assert.ThrowsAsync<FailException>(((IAsyncLifetime)node).DisposeAsync);

        Assert.Equal(["from a service", "last words"], failure.Message.Split('\n').Select(line => line.Split(": ")[^1]));
    }

    private sealed class Kit : ActorTestKit;

    private sealed class Faulty(string? lastWords) : UntypedActor
    {
        protected override void OnReceive(object message) => throw new InvalidOperationException($"{message}");

        protected override void PostStop()
        {
            if (lastWords is not null)
                Context.GetLogger().Error(lastWords);
        }
    }
}
