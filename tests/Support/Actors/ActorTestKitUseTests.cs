using Akka.TestKit;

namespace Halftick;

/// <summary>It is compiled into each project that has actor tests.</summary>
public class ActorTestKitUseTests
{
    [Fact]
    public void Every_actor_test_derives_from_the_kit_that_fails_on_a_logged_error() => Assert.DoesNotContain(
        GetType().Assembly.GetTypes(), type => type.IsAssignableTo(typeof(TestKitBase)) && !type.IsAssignableTo(typeof(ActorTestKit)));
}
