using System.Net;
using Halftick.Node.Formats.Text;

namespace Halftick.Node.Tools.Chaos;

/// <summary>A run's report as one HTML file that needs no script and fetches nothing.</summary>
internal static class HtmlReport
{
    public static string Unfinished => Page("unfinished", "<h1>This run has not finished</h1>");

    public static string Of(ChaosReport report)
    {
        var verdict = report.Passed ? "passed" : "failed";
        var facts = $"{report.Started:yyyy-MM-dd HH:mm} UTC · {report.Cluster} · {Charts.Clock(report.Seconds)} of trading · "
            + $"{report.Symbols.Count} symbols · {report.Rate:N0} commands a second · seed {report.Seed}";
        return Page(verdict, $"""
            <header>
            <p class="product">Halftick failover exercise</p>
            <h1><span class="verdict {verdict}">{verdict}</span> {Headline(report)}</h1>
            <p class="note">{Text(facts)}</p>
            </header>
            <dl class="figures">
            {Figure("orders acknowledged", report.Acknowledged)}{Figure("trades audited", report.Trades)}
            {Figure("lost", report.Lost, "failed")}{Figure("duplicated", report.Duplicated, "failed")}
            {Figure("violations", report.Violations, "failed")}{Figure("false alarms", report.FalseAlarms.Count, "warned")}
            </dl>
            {List("Findings", report.Findings)}
            {List("False alarms", report.FalseAlarms.Select(Sentence))}
            {(report.Timeline.Slices.Count > 1 ? ChartsOf(report) : "")}
            {(report.Faults.Count > 0 ? Faults(report) : Interruptions(report))}
            {List("Kept", report.Kept is { } kept ? [$"Logs: {kept.Logs}", $"Journal: {kept.Journal}"] : [])}
            <p class="note">The answers to {report.Commands:N0} commands, and the {report.Events:N0} events that subscribers received, are
            held against the stored journal, which is then audited.
            {(report.Fix is { } fix ? $"The FIX clients' reports are held against it too: {fix}." : "")}</p>
            """);
    }

    private static string Page(string verdict, string body)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("chaos-report.css")!);
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Halftick chaos: {verdict}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body><main>
            {body}
            </main></body>
            </html>

            """;
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Seconds(double? seconds) => seconds is null ? "–" : $"{seconds:0.00} s";

    private static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static string Headline(ChaosReport report) => report switch
    {
        { Passed: false } => Count(report.Lost + report.Duplicated + report.Violations, "finding"),
        { Faults.Count: > 0 and var faults } => $"Nothing lost or doubled in {Count(faults, "fault")}",
        { Interruptions.Count: > 0 and var seen } => $"Nothing lost or doubled in {Count(seen, "interruption")}",
        _ => "Nothing lost, doubled or interrupted",
    };

    private static string Sentence(FalseAlarm alarm) =>
        $"At {Charts.Clock(alarm.AtSeconds)}, {alarm.Node} exited with status {alarm.ExitStatus}, "
        + (alarm.During is { } kind ? $"during a {kind.Word()} fault that was not aimed at it." : "with no fault in progress.");

    private static string Figure(string name, long count, string styleIfAny = "") =>
        $"""<div><dt>{name}</dt><dd class="{(count > 0 ? styleIfAny : "")}">{count:N0}</dd></div>""";

    private static string Section(string heading, string note, string body) =>
        $"""<section><h2>{heading}</h2>{(note == "" ? "" : $"<p class=\"note\">{note}</p>")}<div class="scroll">{body}</div></section>""";

    private static string List(string heading, IEnumerable<string> lines) =>
        string.Concat(lines.Select(line => $"<li>{Text(line)}</li>")) is not "" and var items
            ? Section(heading, "", $"<ul>{items}</ul>")
            : "";

    /// <param name="headings">One that begins with '>' is over a column of numbers.</param>
    private static string Table(string[] headings, IEnumerable<string[]> rows)
    {
        return $"<table><thead>{Row("th", [.. headings.Select(heading => heading.TrimStart('>'))])}</thead>"
            + $"<tbody>{string.Concat(rows.Select(row => Row("td", row)))}</tbody></table>";

        string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{StyleOf(column)}>{cell}</{tag}>"))}</tr>\n";

        string StyleOf(int column) => headings[column].StartsWith('>') ? " class=\"number\"" : "";
    }

    private static string Bar(double? first, double? last, double longest) => $"""<svg class="bar" aria-hidden="true">"""
        + $"""<rect class="last" width="{100 * last / longest ?? 0:0.#}%" height="100%"/>"""
        + $"""<rect width="{100 * first / longest ?? 0:0.#}%" height="100%"/></svg>""";

    private static string ChartsOf(ChaosReport report)
    {
        var charts = new Charts(report);
        var shading = report.Faults.Count > 0 ? " Each fault is shaded until its slowest symbol is back." : "";
        return Section("Throughput", $"Commands answered a second.{shading}", charts.Throughput())
            + Section("Latency", """From sending a command to its durable answer, retries included: <b class="key">median</b> and """
                + """<b class="key tail">99th percentile</b>.""", charts.Latency())
            + Section("Symbols", $"A bar is {Timeline.VisibleSeconds} s or more in which a symbol answered nothing.", charts.Lanes());
    }

    private static string Faults(ChaosReport report)
    {
        var longest = Math.Max(0.001, report.Faults.Max(fault => fault.SlowestSeconds ?? fault.RecoverySeconds) ?? 0);
        var each = Table(
            [">#", "Fault", "Target", ">At", ">Symbols", ">Recovery", ">Slowest", "", ">Others' orders", ">Others' pause", ">Whole after"],
            report.Faults.Select((fault, index) => new[]
            {
                $"{index + 1}", fault.Kind.Word(), Text(fault.Target), Charts.Clock(fault.AtSeconds), $"{fault.Symbols.Count}",
                $"<b>{Seconds(fault.RecoverySeconds)}</b>", Seconds(fault.SlowestSeconds),
                Bar(fault.RecoverySeconds, fault.SlowestSeconds, longest),
                fault.OthersAcknowledged is { } orders ? $"{orders:N0}" : "–", Seconds(fault.OthersPauseSeconds),
                $"{fault.WholeAfterSeconds:0.0} s",
            }));
        var byKind = Table(
            ["Fault", ">Count", ">Median", ">Worst", "", ">Slowest symbol"],
            report.Recovery.Select(kind => new[]
            {
                kind.Kind.Word(), $"{kind.Count}", $"<b>{Seconds(kind.MedianSeconds)}</b>", Seconds(kind.WorstSeconds),
                Bar(kind.MedianSeconds, kind.WorstSeconds, longest), Seconds(kind.SlowestSymbolSeconds),
            }));
        const string Note = "Recovery is from the fault to the first acknowledged order in an affected symbol, and slowest to the first "
            + "in the last of them. Others are the symbols on the other nodes, meanwhile. "
            + "An outage of the database or a venue counts in its own recovery.";
        return (report.Recovery.Any(kind => kind.Count > 1) ? Section("Recovery by kind of fault", "", byKind) : "")
            + Section("Each fault", Note, each);
    }

    private static string Interruptions(ChaosReport report)
    {
        if (report.Interruptions is not [_, ..] all)
            return "";
        var longest = all.Max(one => one.Seconds);
        return Section("Interruptions", $"Times when a symbol answered nothing for {Timeline.InterruptionSeconds} s or more.", Table(
            [">At", ">Length", "", "Symbols"],
            all.Select(one => new[]
            {
                Charts.Clock(one.AtSeconds), $"<b>{Seconds(one.Seconds)}</b>", Bar(one.Seconds, null, longest),
                one.Symbols.Count == report.Symbols.Count ? "all" : Text(string.Join(", ", one.Symbols)),
            })));
    }
}
