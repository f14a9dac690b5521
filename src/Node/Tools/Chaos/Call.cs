using System.Collections.Immutable;
using Halftick.Node.Api;

namespace Halftick.Node.Tools.Chaos;

/// <summary>What a client was told, and may rely on.</summary>
/// <param name="Rejection">The rulebook's reason; null if the command was carried out.</param>
internal sealed record Answer(double At, string? Rejection = null)
{
    /// <summary>An answer that no valid command should get, such as an internal error.</summary>
    public string? Error { get; init; }

    public OrderStatus? Status { get; init; }

    public IReadOnlyList<FillView> Fills { get; init; } = [];

    public bool IsAccepted => Rejection is null && Error is null;
}

/// <summary>One command as its client saw it, however many times it was sent. Nothing here depends on the protocol.</summary>
/// <param name="key">Its request id. An order may go without one, since its own id makes a retry safe.</param>
internal sealed class Call(ApiCommand command, string? key, double sentAt)
{
    private ImmutableList<Answer> answers = [];
    private int attempts;

    public ApiCommand Command => command;

    public string? Key => key;

    public double SentAt => sentAt;

    /// <summary>It is sent once, to find out whether a silent symbol is back, and its sender does not insist on an answer.</summary>
    public bool IsProbe { get; init; }

    public bool WasSentAgain => Volatile.Read(ref attempts) > 1;

    /// <summary>There is one for each attempt that was answered, and the journal must bear out every one.</summary>
    public IReadOnlyList<Answer> Answers => Volatile.Read(ref answers);

    public double? AnsweredAt => Answers is [var first, ..] ? first.At : null;

    /// <summary>For an order that was accepted.</summary>
    public double? AcknowledgedAt => command is OrderCommand && Answers is [{ IsAccepted: true } first, ..] ? first.At : null;

    public void CountAttempt() => Interlocked.Increment(ref attempts);

    public void Add(Answer answer) => ImmutableInterlocked.Update(ref answers, earlier => earlier.Add(answer));

    public override string ToString() => command switch
    {
        OrderCommand order => $"order {order.Id}",
        CancelCommand cancel => $"the cancel of {cancel.Id} (request {key})",
        ReplaceCommand replace => $"the replace of {replace.Id} (request {key})",
        QuoteCommand quote => $"a quote from {quote.Venue} (request {key})",
        _ => $"request {key}",
    };
}
