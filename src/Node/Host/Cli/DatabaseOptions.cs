using System.CommandLine;
using System.Data.Common;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Host.Startup;

namespace Halftick.Node.Host.Cli;

/// <summary>The options of a command that uses a node's database.</summary>
internal sealed class DatabaseOptions
{
    private readonly Option<string?> data = new("--data")
    {
        HelpName = "DIR",
        Description = $"The folder of the SQLite database. The default is ./{NodeOptions.DefaultDataFolder}.",
    };

    private readonly Option<string?> postgres = new("--postgres")
    {
        HelpName = "CONNECTION",
        Description = "Use this PostgreSQL database instead: 'Host=...;Database=...;Username=...;Password=...', or a postgres:// URL.",
    };

    public DatabaseOptions(Command command)
    {
        command.Options.Add(data);
        command.Options.Add(postgres);
    }

    public string DataFolder(ParseResult parsed) => parsed.GetValue(data) ?? NodeOptions.DefaultDataFolder;

    public string? Postgres(ParseResult parsed) => parsed.GetValue(postgres) is not { } connection ? null
        : parsed.GetValue(data) is null ? connection
        : throw new BadInputException("--data and --postgres name two databases: give one of them.");

    /// <summary>Changes nothing, and works whether or not a node is running.</summary>
    public async Task<Database> OpenForReadingAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Database database = Postgres(parsed) is { } connection
            ? new PostgresDatabase(connection, onlyReads: true)
            : SqliteDatabase.Existing(DataFolder(parsed));
        try
        {
            await database.CheckAsync(cancellation);
            return database;
        }
        catch (Exception error) when (error is DbException || database.IsTemporary(error))
        {
            await database.DisposeAsync();
            throw database.Unusable(error);
        }
    }
}
