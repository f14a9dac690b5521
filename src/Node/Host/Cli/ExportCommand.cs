using System.CommandLine;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;
using Halftick.Node.Tools.Export;

namespace Halftick.Node.Host.Cli;

internal sealed class ExportCommand : Command
{
    private const string About = """
        Writes a journal's trades, all its events, or its FIX sessions' reports, as CSV or JSON Lines.
        Example: halftick export trades --data ./halftick-data --symbol AAPL --explain --output trades.csv
        """;

    private readonly Argument<string> content = new("what")
    {
        Description = "trades, events, or reports: all that FIX sessions told their clients, refusals included.",
        DefaultValueFactory = _ => "trades",
    };

    private readonly Option<string> format = new("--format") { Description = "csv or jsonl. Left out, --output decides, or else csv." };
    private readonly Option<bool> json = new("--json") { Description = "The same as --format jsonl." };
    private readonly Option<string> output = new("--output") { HelpName = "FILE", Description = "Write this file, not standard output." };
    private readonly Option<bool> explain = new("--explain") { Description = "Add a sentence that says which rule caused each event." };
    private readonly JournalOptions source;
    private readonly Terminal terminal;

    public ExportCommand(Terminal terminal)
        : base("export", About)
    {
        this.terminal = terminal;
        Add(content);
        source = new JournalOptions(this);
        foreach (var option in new Option[] { format, json, output, explain })
            Add(option);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetValue(output) is { } named and not "-" ? named : null;
        var word = parsed.GetRequiredValue(content);
        var what = Words.TryParse(word, out ExportContent known)
            ? known
            : throw new BadInputException($"{Words.Quoted(word)} cannot be exported. Use trades, events or reports.");
        var (chosen, isExplained) = (FormatOf(parsed, path), parsed.GetValue(explain));
        if (what == ExportContent.Reports && isExplained)
            throw new BadInputException("--explain goes with trades and events. A report has its own text.");

        // The file is opened last, so that a mistake in anything else leaves it as it was.
        var count = await (what == ExportContent.Reports
            ? source.ReadSessionsAsync(
                parsed, (journal, symbols) => WriteAsync(to => ReportExport.WriteAsync(journal, symbols, chosen, to, cancellation)),
                cancellation)
            : source.ReadAsync(
                parsed,
                (journal, symbols) =>
                    WriteAsync(to => new JournalExport(what, chosen, isExplained).WriteAsync(journal, symbols, to, cancellation)),
                cancellation));
        var noun = count == 1 ? what.Word()[..^1] : what.Word();
        if (path is not null)
            await terminal.Error.WriteLineAsync($"Wrote {count:N0} {noun} to {Words.Printable(path)}.");
        return ExitStatus.Success;

        async Task<long> WriteAsync(Func<TextWriter, Task<long>> write)
        {
            try
            {
                await using var file = path is null ? null : Create(path);
                return await write(file ?? terminal.Out);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new BadInputException(Words.Printable($"Cannot write {path ?? "standard output"}: {error.Message}"), error);
            }
        }
    }

    private static StreamWriter Create(string path) =>
        path is "" ? throw new BadInputException("--output needs a file's name, or - for standard output.")
        : Directory.Exists(path) ? throw new BadInputException($"--output {Words.Quoted(path)} is a folder. Name a file in it.")
        : Path.GetFileName(path).StartsWith(SqliteDatabase.FileName, StringComparison.OrdinalIgnoreCase)
            ? throw new BadInputException($"--output {Words.Quoted(path)} has the name of a node's database. Choose another.")
        : File.CreateText(path);

    private ExportFormat FormatOf(ParseResult parsed, string? path)
    {
        if (parsed.GetValue(format) is not { } word)
        {
            var looksLikeJson = Path.GetExtension(path)?.ToUpperInvariant() is ".JSONL" or ".NDJSON" or ".JSON";
            return parsed.GetValue(json) || looksLikeJson ? ExportFormat.Jsonl : ExportFormat.Csv;
        }

        return !Words.TryParse(word, out ExportFormat chosen)
            ? throw new BadInputException($"--format {Words.Quoted(word)} is not a format that export writes. Use csv or jsonl.")
            : chosen == ExportFormat.Csv && parsed.GetValue(json)
                ? throw new BadInputException("--json and --format csv name two formats: give one of them.")
                : chosen;
    }
}
