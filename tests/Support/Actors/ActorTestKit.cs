using Akka.TestKit.Xunit2;

namespace Halftick;

/// <summary>Akka's test kit, in which a logged error fails the test unless it is declared in <see cref="Errors"/>.</summary>
public abstract class ActorTestKit : TestKit
{
    // Nothing is printed: an error that matters is in the test's failure.
    private const string Defaults = """
        akka.test.single-expect-default = 90s
        akka.loglevel = error
        akka.loggers = []
        akka.stdout-loglevel = off
        """;

    protected ActorTestKit(string settings = "")
        : base($"{settings}\n{Defaults}") => Errors.Watch(Sys);

    internal LoggedErrors Errors { get; } = new();

    protected override void Dispose(bool disposing)
    {
        // The kit itself gives up waiting after a few seconds, and an actor can log until it has stopped.
        var hasStopped = Sys.Terminate().Wait(Eventually.Deadline);
        base.Dispose(disposing);
        Errors.Check();
        Assert.True(hasStopped, "The test's actors never stopped.");
    }
}
