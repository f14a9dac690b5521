using System.CommandLine;
using System.Data.Common;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;
using Symbol = Halftick.Engine.Symbol;

namespace Halftick.Node.Host.Cli;

/// <summary>The options of a command that reads journals: the database, and which of its symbols.</summary>
internal sealed class JournalOptions
{
    private readonly Option<string[]> symbol = new("--symbol") { HelpName = "A,B,...", Description = "Only these symbols. Left out, all." };

    public JournalOptions(Command command)
    {
        Database = new DatabaseOptions(command);
        command.Options.Add(symbol);
    }

    public DatabaseOptions Database { get; }

    /// <summary>Opens the database for <paramref name="read"/>, and reports its failure on the way as bad input.</summary>
    public Task<T> ReadAsync<T>(
        ParseResult parsed, Func<JournalReader, IReadOnlyList<Symbol>, Task<T>> read, CancellationToken cancellation)
    {
        return OpenAsync(parsed, ReadChosenAsync, cancellation);

        async Task<T> ReadChosenAsync(Database database)
        {
            var journal = new JournalReader(database);
            var stored = await journal.SymbolsWithRowsAsync(cancellation);
            var chosen = parsed.GetValue(symbol) is [_, ..]
                ? [.. parsed.Listed(symbol).DefaultIfEmpty("").Select(name => Find(name, stored)).Distinct()]
                : stored;
            return await read(journal, chosen);
        }
    }

    /// <summary>The same for FIX sessions' journals. Its symbols are null if none is named, and may be ones that never traded.</summary>
    public Task<T> ReadSessionsAsync<T>(
        ParseResult parsed, Func<SessionJournal, IReadOnlyList<Symbol>?, Task<T>> read, CancellationToken cancellation)
    {
        List<Symbol>? named = parsed.GetValue(symbol) is [_, ..] ? [.. parsed.Listed(symbol).DefaultIfEmpty("").Select(SymbolOf)] : null;
        return OpenAsync(parsed, database => read(new SessionJournal(database), named), cancellation);

        static Symbol SymbolOf(string name) => Symbol.TryParse(name, out var one) ? one
            : throw new BadInputException($"--symbol {Words.Quoted(name)} must be 1 to 8 of A-Z, 0-9 and '.'.");
    }

    private static Symbol Find(string name, IReadOnlyList<Symbol> stored) =>
        Symbol.TryParse(name, out var named) && stored.Contains(named) ? named
        : throw new BadInputException($"--symbol {Words.Quoted(name)} is not in the journal. "
            + Instead(name, [.. stored.Select(one => one.ToString())]));

    private static string Instead(string name, List<string> stored) => stored is [] ? "It has no symbols."
        : Words.Near(name, stored) is { } near ? $"The nearest is {near}."
        : Words.Suggest(name, stored, one => one);

    private async Task<T> OpenAsync<T>(ParseResult parsed, Func<Database, Task<T>> read, CancellationToken cancellation)
    {
        await using var database = await Database.OpenForReadingAsync(parsed, cancellation);
        try
        {
            return await read(database);
        }
        catch (Exception error) when (error is DbException || database.IsTemporary(error))
        {
            throw new BadInputException($"The database could not be read to its end: {Words.Printable(error.Message)}", error);
        }
    }
}
