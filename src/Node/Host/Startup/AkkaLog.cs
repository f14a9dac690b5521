using Akka.Actor;
using Akka.Event;
using Akka.Hosting.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace Halftick.Node.Host.Startup;

/// <summary>Passes Akka's log on, one line for each event, with its running commentary on a failover turned down to information.</summary>
internal sealed partial class AkkaLog : LoggerFactoryLogger
{
    // Akka repeats these several times a second while a node is away or the machine is busy. What it decides is still a warning.
    private static readonly string[] Commentary =
    [
        "Scheduled sending of heartbeat was delayed",
        "Tried to associate with unreachable remote address",
        "Association with remote system",
        "AssociationError",
        "Disassociated",
        "Error while associating",
        "Couldn't join seed nodes",
        "Requested shard homes",
        "Trying to register to coordinator",
        "The ShardCoordinator was unable to",
        "during hand off to avoid re-ordering",
    ];

    private readonly ILogger log = Context.System.Settings.Setup.Get<LoggerFactorySetup>().Value.LoggerFactory.CreateLogger("Cluster");

    public static LogLevel LevelOf(LogEvent log) => log switch
    {
        Debug => LogLevel.Debug,
        _ when log is Info || IsCommentary(log) => LogLevel.Information,
        Warning => LogLevel.Warning,
        _ => LogLevel.Error,
    };

    protected override void Log(LogEvent log, ActorPath path)
    {
        var (level, cause, text) = (LevelOf(log), IsCommentary(log) ? null : log.Cause, TextOf(log));
        Write(this.log, level, cause, text);
    }

    private static string TextOf(LogEvent log) => log.Message?.ToString() ?? log.Cause?.Message ?? "";

    private static bool IsCommentary(LogEvent log)
    {
        var text = TextOf(log);
        return Array.Exists(Commentary, remark => text.Contains(remark, StringComparison.Ordinal));
    }

    [LoggerMessage("{Text}")]
    private static partial void Write(ILogger log, LogLevel level, Exception? cause, string text);
}
