using Akka.Hosting;
using static Microsoft.Extensions.Logging.Console.ConsoleLoggerQueueFullMode;

namespace Halftick.Node.Host.Startup;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>One log, on standard error, that says nothing while all is well.</summary>
internal static partial class NodeLog
{
    private const string Announcements = "Node";
    private const string Time = "yyyy-MM-ddTHH:mm:ss.fffZ";

    public static ILoggingBuilder AddNodeLog(this ILoggingBuilder logging, LogLevel level, LogFormat format)
    {
        // A log that cannot be written, or that nobody reads, must not stop the market.
        ForgivingWriter.WrapStandardError();
        logging
            .SetMinimumLevel(level)
            .AddFilter("Microsoft", level > LogLevel.Debug && level < LogLevel.Warning ? LogLevel.Warning : level)
            .AddFilter(Announcements, LogLevel.Information)
            .AddConsole(console => (console.LogToStandardErrorThreshold, console.QueueFullMode) = (LogLevel.Trace, DropWrite));
        return format == LogFormat.Json
            ? logging.AddJsonConsole(json => (json.UseUtcTimestamp, json.TimestampFormat) = (true, Time))
            : logging.AddSimpleConsole(text => (text.SingleLine, text.UseUtcTimestamp, text.TimestampFormat) = (true, true, Time + " "));
    }

    /// <summary>Logs, whatever the level, what would otherwise be printed for a person: that the node is ready, or stops.</summary>
    public static void Announce(this ILoggerFactory logs, string text)
    {
        var lines = text.Split('\n').Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)));
        var (log, line) = (logs.CreateLogger(Announcements), string.Join(" | ", lines));
        Write(log, line);
    }

    public static AkkaConfigurationBuilder AddNodeLog(this AkkaConfigurationBuilder akka, LogLevel level) => akka.ConfigureLoggers(log =>
    {
        log.LogLevel = level switch
        {
            <= LogLevel.Debug => Akka.Event.LogLevel.DebugLevel,
            LogLevel.Information => Akka.Event.LogLevel.InfoLevel,
            LogLevel.Warning => Akka.Event.LogLevel.WarningLevel,
            _ => Akka.Event.LogLevel.ErrorLevel,
        };
        log.ClearLoggers().AddLoggerFactory().ClearLoggers().AddLogger<AkkaLog>();
    }).AddHocon($"akka.stdout-logger-class = \"{typeof(Silence).AssemblyQualifiedName}\"", HoconAddMode.Prepend);

    [LoggerMessage(LogLevel.Information, "{Text}")]
    private static partial void Write(ILogger log, string text);

    /// <summary>Once its loggers have stopped, Akka would print its last words on standard output, in a format of its own.</summary>
    private sealed class Silence : Akka.Event.MinimalLogger
    {
        protected override void Log(object message)
        {
        }
    }
}
