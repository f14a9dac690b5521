using System.Threading.Channels;
using Akka.Actor;
using Akka.Hosting;
using Halftick.Node.Cluster.Membership;
using Halftick.Node.Cluster.Metrics;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Requests;
using Microsoft.Extensions.DependencyInjection;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Cluster.Symbols;

/// <summary>The test stands where the shard region would. The node is there only to be a member.</summary>
public sealed class GatewayTests : ActorTestKit, IClassFixture<TestNode>
{
    private static readonly Outcome Accepted = new(Fault.None, Repeated: false, 1, 2);
    private static readonly Outcome Rejected = new(Fault.TooManyOpenOrders, Repeated: false, 1, 1);
    private static readonly Declined TooOld = new(SymbolError.Interrupted) { RenewFrom = 500 };

    private readonly HeldClock clock = new();
    private readonly Gateway gateway;

    public GatewayTests(TestNode node)
    {
        var actors = new ActorRegistry();
        actors.Register<SymbolActor>(TestActor);
        var membership = node.Running.Services.GetRequiredService<MembershipStatus>();
        var transport = new AtSeventhEvent(new ShardTransport(actors, membership, node.Running.Database));
        gateway = new Gateway(transport, ClusterFormat.Alone, MarketMetrics.Unread) { Clock = clock };
    }

    [Fact]
    public async Task An_order_is_sent_again_when_its_symbol_is_interrupted()
    {
        var answer = gateway.SubmitAsync(Abc, Sent(Buy("A")), default);

        await AnswerAsync(new Declined(SymbolError.Interrupted));
        await AnswerAsync(new Submitted([Accepted]));

        Assert.Equal([Accepted], await answer);
    }

    [Fact]
    public async Task A_cancel_without_a_request_id_is_not()
    {
        var answer = gateway.SubmitAsync(Abc, Sent(new CancelRequest("A")), default);

        await AnswerAsync(new Declined(SymbolError.Interrupted));

        Assert.Equal(SymbolError.Interrupted, await ErrorOf(answer));
        Assert.False(HasMessages);
    }

    [Fact]
    public async Task A_slow_first_answer_counts_although_the_order_was_sent_again()
    {
        var answer = gateway.SubmitAsync(Abc, Sent(Buy("A")), default);
        await ExpectMsgAsync<Submit>();
        var first = LastSender;
        await clock.EndWaitAsync();
        await ExpectMsgAsync<Submit>();

        first.Tell(new Submitted([Accepted]));
        LastSender.Tell(new Submitted([new Outcome(Fault.None, Repeated: true, 0, 0)]));

        Assert.Equal([Accepted], await answer);
    }

    [Theory]
    [InlineData(false, "Busy")]
    [InlineData(true, "Interrupted")]
    public async Task Busy_is_passed_on_only_when_nothing_can_have_been_done(bool wasInterrupted, string error)
    {
        var answer = gateway.SubmitAsync(Abc, Sent(Buy("A")), default);

        if (wasInterrupted)
            await AnswerAsync(new Declined(SymbolError.Interrupted));
        await AnswerAsync(new Declined(SymbolError.Busy));

        Assert.Equal(error, (await ErrorOf(answer)).ToString());
    }

    [Theory]
    [InlineData(null)]
    [InlineData("key")]
    public async Task A_rejection_is_not_passed_on_while_another_copy_may_be_accepted(string? key)
    {
        var answer = gateway.SubmitAsync(Abc, Sent(Buy("A")) with { RequestId = key }, default);
        await ExpectMsgAsync<Submit>();
        await clock.EndWaitAsync();

        await AnswerAsync(new Submitted([Rejected]));

        if (key is null)
            Assert.Equal(SymbolError.Interrupted, await ErrorOf(answer));
        else
            Assert.Equal([Rejected], await answer);
    }

    [Fact]
    public async Task A_rejection_is_passed_on_when_every_copy_has_been_answered()
    {
        var answer = gateway.SubmitAsync(Abc, Sent(Buy("A")), default);

        await AnswerAsync(new Declined(SymbolError.Interrupted));
        await AnswerAsync(new Submitted([Rejected]));

        Assert.Equal([Rejected], await answer);
    }

    [Fact]
    public async Task An_order_that_is_refused_as_too_old_goes_again_with_a_newer_event_and_the_next_starts_from_its_answer()
    {
        var answer = gateway.SubmitAsync(Abc, Sent(Buy("A")), default);
        var first = await AnswerAsync(TooOld);
        var second = await AnswerAsync(new Submitted([Accepted with { LastEvent = 505 }]));
        await answer;

        _ = gateway.SubmitAsync(Abc, Sent(Buy("B")), default);

        Assert.Equal([7, 500, 505], [first.Since, second.Since, (await AnswerAsync(new Submitted([Accepted]))).Since]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task But_not_if_an_earlier_copy_may_have_been_carried_out_and_then_only_that_copy_can_answer(bool doesAnswer)
    {
        var answer = gateway.SubmitAsync(Abc, Sent(Buy("A")), default);
        await ExpectMsgAsync<Submit>();
        var first = LastSender;
        await clock.EndWaitAsync();

        await AnswerAsync(TooOld);
        first.Tell(doesAnswer ? new Submitted([Accepted]) : new Declined(SymbolError.Interrupted));

        if (doesAnswer)
            Assert.Equal([Accepted], await answer);
        else
            Assert.Equal(SymbolError.Interrupted, await ErrorOf(answer));
    }

    [Theory]
    [InlineData(false, 11)]
    [InlineData(true, 71)]
    public async Task The_deadline_outlasts_the_longest_routing_delay_for_a_batch_that_waits_for_it(bool waits, int tooLate)
    {
        var answer = gateway.SubmitAsync(Abc, Sent(Buy("A")) with { WaitForDelays = waits }, default);

        foreach (var second in new[] { tooLate - 2, tooLate })
        {
            await ExpectMsgAsync<Submit>();
            clock.Seconds = second;
            await clock.EndWaitAsync();
        }

        Assert.Equal(SymbolError.Interrupted, await ErrorOf(answer));
    }

    [Fact]
    public async Task A_long_batch_goes_in_parts_and_says_how_far_it_got()
    {
        var batch = Sent([.. Enumerable.Range(0, 501).Select(number => Buy($"{number}"))]) with { RequestId = "key" };
        var answer = gateway.SubmitAsync(Abc, batch, default);

        var first = await AnswerAsync(new Submitted([.. Enumerable.Repeat(Accepted, 500)]));
        var second = await AnswerAsync(new Declined(SymbolError.Busy));

        Assert.Equal(batch.Requests, [.. first.Requests, .. second.Requests]);
        Assert.NotEqual(first.RequestId, second.RequestId);
        var declined = (await Assert.ThrowsAsync<SymbolException>(() => answer)).Declined;
        Assert.Equal(new Declined(SymbolError.Interrupted, "Its first 500 commands were carried out"), declined);
    }

    private static async Task<SymbolError> ErrorOf(Task answer) =>
        (await Assert.ThrowsAsync<SymbolException>(() => answer)).Declined.Error;

    private async Task<Submission> AnswerAsync(object answer)
    {
        var submit = await ExpectMsgAsync<Submit>();
        LastSender.Tell(answer);
        return submit.Submission;
    }

    /// <summary>Answers the gateway's question about the latest event, and passes on all else.</summary>
    private sealed class AtSeventhEvent(ShardTransport shards) : ISymbolTransport
    {
        public bool IsMember => shards.IsMember;

        public DatabaseStatus Database => shards.Database;

        public Task NextChange => shards.NextChange;

        public Task<object> AskAsync(SymbolMessage message, TimeSpan patience, CancellationToken cancellation) =>
            message is ReadRows ? Task.FromResult<object>(new RowsRead(7, [])) : shards.AskAsync(message, patience, cancellation);
    }

    /// <summary>Time passes, and a wait ends, only when the test says so.</summary>
    private sealed class HeldClock : TimeProvider
    {
        private readonly Channel<Action> waits = Channel.CreateUnbounded<Action>();

        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            // The short pause before a message goes again is no wait for an answer.
            if (dueTime < TimeSpan.FromSeconds(1))
                return base.CreateTimer(callback, state, TimeSpan.Zero, period);
            waits.Writer.TryWrite(() => callback(state));
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, period);
        }

        public async Task EndWaitAsync() => (await waits.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Deadline))();
    }
}
