using System.Net;
using System.Net.Http.Json;
using Halftick.Node.Api;
using Halftick.Node.Tools.Chaos;
using Halftick.Node.Trading.Journal;

namespace Halftick.Node.Tests.Tools.Chaos;

public class JournalCheckTests(RecordedRun run) : IClassFixture<RecordedRun>
{
    private readonly List<JournalEntry> journal = run.Journal;

    [Fact]
    public void The_journal_as_it_was_stored_passes()
    {
        var findings = new Findings();
        var audit = new JournalCheck(run.History, findings).Run(run.Rows);

        Assert.Empty(findings.Sentences);
        Assert.Equal(journal.Count, audit.Events);
        Assert.Equal(journal.Count(entry => entry.Event is Traded), run.History.Events.Count(seen => seen.Fill is not null));
        Assert.NotEqual(0, audit.Trades);
    }

    [Fact]
    public void A_fill_that_is_removed_is_lost_once_even_if_the_gap_is_closed()
    {
        // Two resting orders would simply stay on the book without their trade, which leaves the audit nothing to miss.
        journal.RemoveAt(journal.FindLastIndex(entry => entry.Event is Traded { Role: TakerRole.Incoming }));

        var findings = Check(run.History);
        Assert.Equal((1, 0), (findings.Lost, findings.Duplicated));
        Assert.Contains(findings.Sentences, sentence => sentence.StartsWith("Audit: ", StringComparison.Ordinal));
    }

    [Fact]
    public void A_fill_that_is_stored_twice_is_duplicated()
    {
        var index = journal.FindIndex(entry => entry.Event is Traded);
        journal.Insert(index, journal[index]);

        var findings = Check(run.History);
        Assert.Equal((0, 1), (findings.Lost, findings.Duplicated));
    }

    [Fact]
    public void A_fill_that_only_its_trader_saw_is_missed_too()
    {
        var told = run.History.SentSince(0).SelectMany(call => call.Answers).SelectMany(answer => answer.Fills).First();
        journal.RemoveAll(entry => entry.Number == told.Number);

        Assert.Contains(Check(Copy(events: [])).Sentences, sentence => sentence.Contains($" as event {told.Number}, and its journal"));
    }

    [Theory]
    [InlineData(typeof(OrderAccepted), false)]
    [InlineData(typeof(OrderAccepted), true)]
    [InlineData(typeof(OrderCancelled), true)]
    [InlineData(typeof(OrderReplaced), true)]
    [InlineData(typeof(QuoteChanged), true)]
    [InlineData(typeof(CommandRejected), true)]
    public void A_command_that_was_answered_must_be_stored_exactly_once(Type first, bool hasKey)
    {
        var index = journal.FindIndex(entry =>
            entry.Event.GetType() == first && entry.Receipt is null != hasKey && entry.Order?.Id is not ['P', ..]);
        var stored = journal[index];

        journal.Add(stored);
        var doubled = Check(run.History);
        Assert.Equal((0, 1), (doubled.Lost, doubled.Duplicated));

        journal.RemoveAll(entry => entry == stored);
        var lost = Check(run.History);
        Assert.Equal((1, 0), (lost.Lost, lost.Duplicated));
    }

    [Fact]
    public void An_order_that_is_stored_with_other_terms_has_changed()
    {
        var index = journal.FindLastIndex(entry => entry is { Event: OrderAccepted, Order.Id: ['O', ..] });
        var accepted = (OrderAccepted)journal[index].Event;
        journal[index] = journal[index] with { Event = accepted with { Terms = accepted.Terms with { Capacity = Capacity.Principal } } };

        Assert.Equal(
            [$"Changed: ABC.01 answered order {journal[index].Order!.Value.Id} with success, unlike event {index + 1}."],
            Check(Copy(events: [])).Sentences);
    }

    [Fact]
    public void Every_answer_to_a_command_counts_and_not_just_the_first()
    {
        var (history, first) = (Copy(events: []), run.History.SentSince(0).First(call => call.Command is QuoteCommand));
        var again = history.Add(new Call(first.Command, first.Key, 0));
        again.Add(first.Answers[0]);
        again.Add(new Answer(1, "halted"));
        again.Add(new Answer(2) { Error = "500 internal: Oh." });

        Assert.Collection(
            Check(history).Sentences,
            sentence => Assert.StartsWith($"Changed: ABC.01 answered {first} with halted", sentence),
            sentence => Assert.Equal($"ABC.01 answered {first} with 500 internal: Oh.", sentence));
    }

    [Fact]
    public void An_order_that_nobody_sent_is_found()
    {
        // The clients' orders arrive in any sequence, and only the first findings are kept.
        var first = journal.First(entry => entry.Event is OrderAccepted).Order!.Value.Id;

        Assert.Contains($"ABC.01 has an order '{first}' that no client sent.", Check(new History(run.History.Symbol)).Sentences);
    }

    [Theory]
    [InlineData(new[] { 1, 2, 4, 5 }, "event 4 after event 2.")]
    [InlineData(new[] { 1, 2, 2, 3 }, "event 2 after event 2.")]
    public void A_subscriber_must_see_no_gap_and_no_repeat(int[] numbers, string finding) => Assert.Equal(
        [$"The subscriber to ABC.01 received {finding}"], Check(Copy(numbers.Select(number => journal[number - 1]))).Sentences);

    [Fact]
    public void A_subscriber_must_see_what_the_journal_has() => Assert.Equal(
        ["The subscriber to ABC.01 received an event 1 that is not the journal's."],
        Check(Copy([journal[0] with { Event = new SymbolStarted("elsewhere") }])).Sentences);

    [Fact]
    public async Task The_journal_route_starts_at_the_row_that_holds_the_next_event()
    {
        var (path, row) = ($"v1/symbols/{run.History.Symbol}/journal", run.Rows.FindLastIndex(row => row.LastNumber > row.FirstNumber));
        foreach (var (after, first) in new[] { (run.Rows[row].FirstNumber, row), (run.Rows[row].LastNumber, row + 1), (9_999_999, 9_999) })
        {
            var rows = await run.Node.Http.GetFromJsonAsync($"{path}?after={after}", ApiJson.Default.ListJournalRowView);
            Assert.Equal(run.Rows.Skip(first).Select(stored => stored.Bytes), rows!.Select(view => view.Bytes));
        }

        Assert.Equal(HttpStatusCode.NotFound, (await run.Node.Http.GetAsync("v1/symbols/NONE/journal")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await run.Node.Http.GetAsync($"{path}?after=-1")).StatusCode);
    }

    // One row numbers its entries afresh, so a doctored journal has no gap to give it away.
    private Findings Check(History history)
    {
        var findings = new Findings();
        new JournalCheck(history, findings).Run([JournalRow.Of(journal)]);
        return findings;
    }

    private History Copy(IEnumerable<JournalEntry> events)
    {
        var history = new History(run.History.Symbol);
        foreach (var call in run.History.SentSince(0))
            history.Add(call);
        foreach (var entry in events)
            history.Add(entry.ToView($"{history.Symbol}", explain: false));
        return history;
    }
}
