using System.Globalization;
using Halftick.Node.Api;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Formats.Text;
using Halftick.Node.Gateways.Fix;

namespace Halftick.Node.Gateways.Http;

/// <summary>What FIX sessions have told their clients, read from their journals: one session after another, each oldest first.</summary>
internal sealed class FixReportEndpoints(FixPorts ports, SessionJournal journal, MembershipStatus membership)
{
    private const int UsualPage = 100, LargestPage = 1_000, MostPassedOver = 200_000;

    public void Map(RouteGroupBuilder v1) => v1.MapGet("fix/reports", (Delegate)ListAsync).WithTags("FIX")
        .WithName("listFixReports").WithSummary("List what FIX sessions have reported, refusals included")
        .WithQuery<string>("clOrdId", "Only the reports with this ClOrdID (11) or OrigClOrdID (41).")
        .WithQuery<string>("session", "Only those of this session, such as CLIENT1-EDGX.")
        .WithQuery<string>("report", $"Only those of one kind: {string.Join(", ", Words.All<FixReportKind>())}.")
        .WithQuery<string>("after", "The 'next' of the page before.")
        .WithQuery<int>("limit", $"The most reports in a page: {UsualPage} by default, up to {LargestPage:N0}.")
        .Allow(Audience.Operators);

    private static FixReportKind? KindIn(HttpContext http) => http.Text("report") is not { } word ? null
        : Words.TryParse(word, out FixReportKind kind) ? kind
        : throw ProblemException.BadRequest($"The parameter 'report' must be one of {string.Join(", ", Words.All<FixReportKind>())}.");

    private async Task<FixReportPage> ListAsync(HttpContext http)
    {
        var (clOrdId, kind, limit) = (http.Text("clOrdId"), KindIn(http), (int)http.Number("limit", 1, LargestPage, UsualPage));
        var after = http.Text("after") is { } given ? Place.Parse(given) : default;
        await http.Lease().NeedAsync((long)limit * RequestMemory.EventBytes, http.RequestAborted);

        var (found, passedOver) = (new List<FixReportView>(), 0);
        foreach (var session in (await SessionsAsync(http)).Where(name => string.CompareOrdinal($"{name}", after.Session) >= 0))
        {
            var start = $"{session}" == after.Session ? after : new Place($"{session}", Row: 1, Fact: -1);
            await foreach (var row in journal.RowsAsync(session, start.Row, http.RequestAborted))
            {
                for (var index = row.Number == start.Row ? start.Fact + 1 : 0; index < row.Facts.Count; index++)
                {
                    if (row.Facts[index] is Sent sent && (clOrdId is null || sent.MayName(clOrdId))
                        && sent.ToView(session) is var view && IsAskedFor(view))
                    {
                        found.Add(view);
                    }

                    if (found.Count == limit || ++passedOver == MostPassedOver)
                        return new FixReportPage(found, $"{start with { Row = row.Number, Fact = index }}");
                }
            }
        }

        return new FixReportPage(found);

        bool IsAskedFor(FixReportView view) =>
            view.Report == (kind ?? view.Report) && (clOrdId is null || view.ClOrdId == clOrdId || view.OrigClOrdId == clOrdId);
    }

    private async Task<IEnumerable<SessionName>> SessionsAsync(HttpContext http)
    {
        var used = membership.IsMember ? await journal.SessionsAsync(http.RequestAborted) : throw ProblemException.NotReady();
        return http.Text("session") is { } text ? used.Intersect([FixEndpoints.SessionNamed(text, ports, used)]) : used;
    }

    /// <summary>The last fact that a page looked at.</summary>
    private readonly record struct Place(string Session, long Row, int Fact)
    {
        public static Place Parse(string text) => text.Split(':') is [var session, var rowText, var factText]
            && long.TryParse(rowText, NumberStyles.None, CultureInfo.InvariantCulture, out var row) && row is > 0 and < int.MaxValue
            && int.TryParse(factText, NumberStyles.None, CultureInfo.InvariantCulture, out var fact) && fact < int.MaxValue
                ? new Place(session, row, fact)
                : throw ProblemException.BadRequest("The parameter 'after' must be the 'next' of the page before.");

        public override string ToString() => $"{Session}:{Row}:{Fact}";
    }
}
