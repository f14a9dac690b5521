using Halftick.Node.Api;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;

namespace Halftick.Node.Tools.Export;

/// <summary>Writes out what FIX sessions have told their clients, one session after another.</summary>
internal static class ReportExport
{
    // Scripts read these: add new ones at the end.
    private static readonly Column<FixReportView>[] Columns =
    [
        new("session", r => r.Session),
        new("msgSeqNum", r => r.MsgSeqNum),
        new("time", r => r.Time),
        new("report", r => r.Report.Word()),
        new("clOrdId", r => r.ClOrdId),
        new("origClOrdId", r => r.OrigClOrdId),
        new("order", r => r.Order),
        new("execId", r => r.ExecId),
        new("symbol", r => r.Symbol),
        new("side", r => r.Side?.Word()),
        new("quantity", r => r.Quantity),
        new("price", r => r.Price),
        new("fillQuantity", r => r.FillQuantity),
        new("fillPrice", r => r.FillPrice),
        new("filled", r => r.Filled),
        new("leaves", r => r.Leaves),
        new("text", r => r.Text),
        new("message", r => r.Message),
    ];

    /// <summary>Gives the number of reports written. At a damaged row it fails, with all before that written.</summary>
    /// <param name="symbols">Null for all reports, which includes those that name no symbol.</param>
    public static async Task<long> WriteAsync(
        SessionJournal journal, IReadOnlyList<Symbol>? symbols, ExportFormat format, TextWriter output, CancellationToken cancellation)
    {
        using var writer = new ExportWriter<FixReportView>(output, format, Columns, ApiJson.Default.FixReportView);
        await writer.FlushAsync(cancellation);
        foreach (var session in await journal.SessionsAsync(cancellation))
        {
            try
            {
                await foreach (var row in journal.RowsAsync(session, from: 1, cancellation))
                {
                    foreach (var report in row.Facts.OfType<Sent>().Select(sent => sent.ToView(session)).Where(IsWanted))
                        writer.Write(report);
                    await writer.FlushAsync(cancellation);
                }
            }
            catch (InvalidDataException error)
            {
                throw new BadInputException($"The export stops in the session {session}: a row is wrong, because {error.Message}.", error);
            }
        }

        return writer.Count;

        bool IsWanted(FixReportView report) =>
            symbols is null || (Symbol.TryParse(report.Symbol, out var named) && symbols.Contains(named));
    }
}
