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

    public static LogLevel LevelOf(LogEvent log) => LevelOf(log, IsCommentary(TextOf(log)));

    protected override void Log(LogEvent log, ActorPath path)
    {
        var text = TextOf(log);
        var isCommentary = IsCommentary(text);
        var (level, cause) = (LevelOf(log, isCommentary), isCommentary ? null : log.Cause);
        Write(this.log, level, cause, text);
    }

    private static string TextOf(LogEvent log) => log.Message?.ToString() ?? log.Cause?.Message ?? "";

    private static bool IsCommentary(string text) => Array.Exists(Commentary, remark => text.Contains(remark, StringComparison.Ordinal));

    private static LogLevel LevelOf(LogEvent log, bool isCommentary) => log switch
    {
        Debug => LogLevel.Debug,
        _ when log is Info || isCommentary => LogLevel.Information,
        Warning => LogLevel.Warning,
        _ => LogLevel.Error,
    };

    [LoggerMessage("{Text}")]
    private static partial void Write(ILogger log, LogLevel level, Exception? cause, string text);
}
