using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Event;

namespace Halftick;

/// <summary>The errors that were logged during a test, and those that the test said would be.</summary>
internal sealed class LoggedErrors
{
    private readonly ConcurrentQueue<string> logged = new();
    private readonly ConcurrentQueue<(string Part, bool MustCome)> declared = new();

    /// <summary>An error whose message or exception holds this text must be logged, once or more.</summary>
    public void Expect(string part) => declared.Enqueue((part, MustCome: true));

    /// <summary>As <see cref="Expect"/>, for an error that comes or not as a race falls.</summary>
    public void Allow(string part) => declared.Enqueue((part, MustCome: false));

    public void Add(string message, Exception? cause) => logged.Enqueue($"{message}\n{cause}".TrimEnd());

    /// <summary>
    /// Hears of each error on the thread that logs it. A logging actor would hear later, and is stopped with its mailbox unread when the
    /// system ends.
    /// </summary>
    public void Watch(ActorSystem system, Func<Error, bool>? counts = null) => system.EventStream.Subscribe(
        new Listener(error =>
        {
            if (counts?.Invoke(error) ?? true)
                Add(error.Message?.ToString() ?? error.Cause?.Message ?? "", error.Cause);
        }),
        typeof(Error));

    /// <summary>Fails the test unless the errors are those declared. Call it when all that could log has stopped.</summary>
    public void Check()
    {
        var unexpected = logged.Distinct().Where(error => !declared.Any(entry => Holds(error, entry.Part)));
        var missing = declared.Where(entry => entry.MustCome && !logged.Any(error => Holds(error, entry.Part)));
        string[] faults =
        [
            .. unexpected.Select(error => $"An error was logged that the test does not expect: {error}"),
            .. missing.Select(entry => $"The test expects an error that was never logged: {entry.Part}"),
        ];
        if (faults is not [])
            Assert.Fail(string.Join('\n', faults));
    }

    private static bool Holds(string error, string part) => error.Contains(part, StringComparison.Ordinal);

    private sealed class Listener(Action<Error> hear) : MinimalLogger
    {
        protected override void Log(object message)
        {
            if (message is Error error)
                hear(error);
        }
    }
}
