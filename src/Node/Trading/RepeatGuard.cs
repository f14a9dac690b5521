using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;

namespace Halftick.Node.Trading;

/// <summary>
/// A node sends a submission again when it has no answer, and a copy can arrive after the retry window has moved past the first. This
/// lets a copy carry out a request only if the desk would still remember another copy that had.
/// </summary>
internal sealed class RepeatGuard(Submission submission, Receipt? receipt)
{
    // No copy had reached the requests that remain, as of this event.
    private long? since = submission.Since;

    // Nor has one since, for the job has not stood aside.
    private bool isAhead;

    /// <summary>Whether the request may go to the desk, to be carried out or recognised.</summary>
    public bool Allows(Desk desk, int index)
    {
        if (since is not { } known || isAhead)
            return true;
        if (known > desk.LastNumber)
            return false;

        isAhead = IsUnreached(desk, index, known);
        return isAhead || desk.Recall(submission, index, receipt) == Recollection.Done || RemembersAllAfter(desk, known);
    }

    /// <summary>Call it each time that the job is found waiting out a delay. Any other copy that got as far is waiting too.</summary>
    /// <param name="next">The request after the one that waits.</param>
    public void StandAside(Desk desk, int next)
    {
        // Looking costs a step for each request, so it is done only a few times in the length of the window.
        if (since is { } known && (isAhead || (desk.LastNumber - known >= desk.RetryWindow / 8 && IsUnreached(desk, next, known))))
            since = desk.LastNumber;
        isAhead = false;
    }

    private bool RemembersAllAfter(Desk desk, long number) =>
        (receipt is null ? desk.OrdersForgottenThrough : desk.ReceiptsForgottenThrough) <= number;

    private bool IsUnreached(Desk desk, int first, long known)
    {
        for (var index = first; index < submission.Requests.Count; index++)
        {
            if (desk.Recall(submission, index, receipt) is not Recollection.Nothing and var recalled)
                return recalled == Recollection.NotReached;
            if (receipt is not null)
                break;
        }

        return RemembersAllAfter(desk, known);
    }
}
