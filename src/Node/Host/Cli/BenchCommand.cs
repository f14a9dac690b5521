using System.CommandLine;
using Halftick.Node.Tools.Bench;

namespace Halftick.Node.Host.Cli;

internal sealed class BenchCommand : Command
{
    public BenchCommand(Terminal terminal)
        : base("bench", "Measures speed.\nExample: halftick bench engine")
    {
        Add(new BenchEngineCommand(terminal));
        Add(new BenchMixedCommand(terminal));
        Add(new BenchCliffsCommand(terminal));
        Add(new BenchNodeCommand(terminal));
        Add(new BenchFixCommand(terminal));
        Add(new BenchDatabaseCommand(terminal));
    }

    public static Option<string?> NewPostgresOption() => new("--postgres")
    {
        HelpName = "CONNECTION",
        Description = "Use a temporary schema in this PostgreSQL database, instead of a temporary SQLite folder.",
    };

    public static void WarnIfDebug(Terminal terminal)
    {
        if (!EngineBench.IsOptimised)
            terminal.Error.WriteLine("This is a Debug build, so its speed means little. Build with -c Release.");
    }

    /// <summary>Prints the report as JSON, or else the rows as a table.</summary>
    public static void Write<T>(Terminal terminal, T report, bool asJson, params IEnumerable<(string Name, string Value, string Note)> rows)
    {
        if (asJson)
        {
            terminal.WriteJson(report);
            return;
        }

        foreach (var (name, value, note) in rows)
            terminal.Text.WriteLine($"{name,-18}{value,16}  {note}".TrimEnd());
    }
}
