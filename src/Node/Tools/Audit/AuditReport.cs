using Halftick.Node.Cluster.Storage;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Audit;

/// <summary>The audit of a database. Its counts are of what passed, so for a symbol with a violation they stop there.</summary>
internal sealed record AuditReport(bool Passed, int Violations, long Events, long Trades, IReadOnlyList<SymbolReport> Symbols)
{
    /// <summary>A violation in one symbol does not stop the others.</summary>
    public static async Task<AuditReport> OfAsync(JournalReader journal, IEnumerable<Symbol> symbols, CancellationToken cancellation)
    {
        List<SymbolReport> reports = [];
        foreach (var symbol in symbols)
        {
            var audit = new SymbolAudit(symbol);
            await foreach (var row in journal.RowsAsync(symbol, afterEvent: 0, cancellation))
            {
                audit.Read(row);
                if (audit.Violation is not null)
                    break;
            }

            var found = audit.Finish() is { } violation ? new Finding(violation.Number, violation.Check.Word(), violation.Detail) : null;
            reports.Add(new SymbolReport(symbol.ToString(), audit.Events, audit.Orders, audit.Trades, audit.Shares, found));
        }

        var violations = reports.Count(report => report.Violation is not null);
        return new AuditReport(violations == 0, violations, reports.Sum(one => one.Events), reports.Sum(one => one.Trades), reports);
    }
}

internal sealed record SymbolReport(string Symbol, long Events, long Orders, long Trades, long Shares, Finding? Violation);

/// <summary>A <see cref="Violation"/> as a report has it.</summary>
internal sealed record Finding(long Number, string Check, string Detail);
