using Halftick.Node.Api;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Memory;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Gateways.Feeds;

namespace Halftick.Node.Gateways.Http;

/// <summary>A symbol's stored rows, straight from the database, for those who must check the journal itself and cannot reach it.</summary>
internal sealed class JournalEndpoints(JournalReader journal, MembershipStatus membership, MemoryBudget memory)
{
    public void Map(RouteGroupBuilder symbol) => symbol.MapGet("journal", ReadAsync).Allow(Audience.Operators)
        .WithTags("Node").WithName("readJournal").WithSummary("Read a symbol's journal as it is stored")
        .WithDescription("For operators. Streams every row to the end, in Halftick's binary format, in base64. For JSON, read the events.")
        .WithQuery<long>("after", "The number of the last event that you have. The first row may hold some events up to it as well.");

    private async Task<IAsyncEnumerable<JournalRowView>> ReadAsync(string symbol, HttpContext http)
    {
        var (name, after) = (Parameters.Symbol(symbol), http.Number("after", 0, long.MaxValue - 1, otherwise: 0));
        if (!membership.IsMember)
            throw ProblemException.NotReady();

        // A page of rows, and one of them in base64. The whole journal may take any time to read.
        var lease = memory.Open(MemoryUse.Reads);
        http.Response.RegisterForDispose(lease);
        await lease.NeedAsync(2 * PageMemory.RowsBytes, http.RequestAborted);
        if (!await journal.RowsAsync(name, afterEvent: 0, http.RequestAborted).AnyAsync(http.RequestAborted))
            throw ProblemException.Of(new SymbolException(name, new Declined(SymbolError.UnknownSymbol)));

        return journal.RowsAsync(name, after, http.RequestAborted)
            .SkipWhile(row => after > 0 && row.LastNumber <= after).Select(row => new JournalRowView(row.Bytes));
    }
}
