namespace Halftick.Node.Tests.Simulation;

/// <summary>
/// The simulator's one thread and its virtual time. Every message, write, timer and <c>await</c> is a step in one queue, so a seed decides
/// the order of all of them.
/// </summary>
internal sealed class Scheduler(int seed) : SynchronizationContext
{
    private const int MostSteps = 5_000_000;

    private readonly PriorityQueue<Action, (TimeSpan Due, long Turn)> steps = new();
    private readonly int thread = Environment.CurrentManagedThreadId;
    private long turns;
    private volatile string? stray;

    public Random Random { get; } = new(seed);

    public TimeSpan Now { get; private set; }

    public int StepsRun { get; private set; }

    public bool Chance(double probability) => Random.NextDouble() < probability;

    public T OneOf<T>(IReadOnlyList<T> choices) => choices[Random.Next(choices.Count)];

    public TimeSpan Between(double leastMs, double mostMs) =>
        TimeSpan.FromMilliseconds(leastMs + (Random.NextDouble() * (mostMs - leastMs)));

    /// <summary>Steps that fall due together run in the order in which they were added.</summary>
    public void After(TimeSpan wait, Action step)
    {
        if (Environment.CurrentManagedThreadId == thread)
            steps.Enqueue(step, (Now + wait, ++turns));
        else
            stray ??= Environment.StackTrace;
    }

    public void Soon(Action step) => After(TimeSpan.Zero, step);

    public Task Delay(TimeSpan wait)
    {
        var over = new TaskCompletionSource();
        After(wait, over.SetResult);
        return over.Task;
    }

    /// <summary>Lets a task run by itself. If it fails, so does the run.</summary>
    public void Start(Task work) => work.ContinueWith(
        failed => Soon(failed.GetAwaiter().GetResult), default,
        TaskContinuationOptions.NotOnRanToCompletion | TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);

    public override void Post(SendOrPostCallback d, object? state) => Soon(() => d(state));

    /// <summary>Runs steps until the task that <paramref name="start"/> gives has ended.</summary>
    public void Run(Func<Task> start)
    {
        var outer = Current;
        SetSynchronizationContext(this);
        try
        {
            var work = start();
            for (; !work.IsCompleted; StepsRun++)
            {
                if (stray is not null)
                    Assert.Fail($"Some code went on in the thread pool, so the seed no longer decides the order:\n{stray}");
                Assert.True(StepsRun < MostSteps, "The run does not end.");
                Assert.True(steps.TryDequeue(out var step, out var at), "The run waits for something that nothing will do.");
                Now = at.Due;
                step();
            }

            work.GetAwaiter().GetResult();
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }
}
