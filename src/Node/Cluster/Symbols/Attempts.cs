using Halftick.Node.Trading;

namespace Halftick.Node.Cluster.Symbols;

/// <summary>The copies of one message that have gone to a symbol, and what their answers together let the sender know.</summary>
internal sealed class Attempts(SymbolMessage message, bool mayRepeat)
{
    // An answer that was only slow still counts after the message has gone again, and is the one that tells what was done.
    private readonly List<Task<object>> unanswered = [];
    private int sent;
    private int tooOld;
    private string cause = "";

    /// <summary>Whether another copy is safe, and could do any good.</summary>
    public bool MaySend => sent == 0 || (mayRepeat && tooOld == 0);

    public IReadOnlyList<Task> Unanswered => unanswered;

    public void Add(Task<object> answer)
    {
        unanswered.Add(answer);
        sent++;
    }

    /// <summary>The earliest answer that has come, if it settles the matter.</summary>
    /// <exception cref="SymbolException">It settles it as a failure.</exception>
    public object? TakeAnswer()
    {
        if (unanswered.Find(asked => asked.IsCompleted) is not { } earliest)
            return null;
        unanswered.Remove(earliest);
        switch (earliest.IsCompletedSuccessfully ? earliest.Result : null)
        {
            case Submitted submitted when unanswered.Count > 0 && submitted.Outcomes.Any(MayYetChange):
                throw Unknown(otherwise: null);

            // Only if every copy was refused is it known that none was carried out.
            case Declined { RenewFrom: not null } declined when ++tooOld == sent:
                throw new SymbolException(message.Symbol, declined);
            case Declined { Error: SymbolError.Interrupted, Detail: var detail }:
                cause = detail == "" ? cause : detail;
                return null;

            // Busy promises that nothing was done, which is not known of the earlier copies.
            case Declined { Error: SymbolError.Busy } when sent > 1 && message is Submit:
                throw new SymbolException(message.Symbol, new Declined(SymbolError.Interrupted, $"{message.Symbol} is busy"));
            case Declined declined:
                throw new SymbolException(message.Symbol, declined);
            case var answer:
                return answer;
        }
    }

    /// <summary>The failure that says that the message may or may not have been carried out.</summary>
    /// <param name="otherwise">The likely cause, if the symbol has given none.</param>
    public SymbolException Unknown(string? otherwise) =>
        new(message.Symbol, new Declined(SymbolError.Interrupted, cause == "" ? otherwise ?? "" : cause));

    // A rejection binds a copy that is still on its way only if it was stored under a request id. One in flight may yet be one.
    private bool MayYetChange(Outcome outcome) => message is Submit && (outcome.Fault != Fault.None || outcome.IsInFlight)
        && (message is Submit { Submission.RequestId: null } || outcome.FirstEvent == 0);
}
