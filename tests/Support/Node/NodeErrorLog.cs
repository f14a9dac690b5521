using System.Collections.Concurrent;
using Akka.Actor;
using Halftick.Node.Host.Startup;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Halftick;

/// <summary>Stands in for a node's console, and keeps what an operator would see there as an error.</summary>
internal sealed class NodeErrorLog(LoggedErrors errors, ConcurrentQueue<string>? warnings = null) : ILoggerProvider, ILogger
{
    /// <summary>
    /// Akka's errors come here through an actor, which may not have passed the last of them on when the node stops. So from now on they
    /// are also heard at their source, and this returns when that actor has passed on the earlier ones.
    /// </summary>
    public Task WatchActorsAsync(RunningNode node)
    {
        var system = node.Services.GetRequiredService<ActorSystem>();
        errors.Watch(system, error => AkkaLog.LevelOf(error) == LogLevel.Error);
        return system.ActorSelection($"/system/log*-{nameof(AkkaLog)}").ResolveOne(Eventually.Deadline);
    }

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => logLevel is LogLevel.Warning or LogLevel.Error or LogLevel.Critical;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (logLevel == LogLevel.Warning)
            warnings?.Enqueue(formatter(state, exception));
        else if (IsEnabled(logLevel))
            errors.Add(formatter(state, exception), exception);
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Dispose()
    {
    }
}
