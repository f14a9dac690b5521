using System.Runtime.CompilerServices;
using QuickFix;

namespace Halftick.Node.Gateways.Fix;

/// <summary>Answers a Resend Request from the journal, a page at a time, so that a day's reports need not fit in memory.</summary>
/// <param name="logon">The client's, whose header the gap fills mirror.</param>
internal sealed class Resending(SessionName session, Message logon, Func<long, CancellationToken, IAsyncEnumerable<SessionRow>> rowsFrom)
{
    public async IAsyncEnumerable<string> MessagesAsync(Resend resend, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var next = resend.First;
        var stored = rowsFrom(resend.FromRow, cancellation).SelectMany(row => row.Facts.OfType<Sent>())
            .SkipWhile(sent => sent.Restarts < resend.Restarts || (sent.Restarts == resend.Restarts && sent.Number < resend.First))
            .TakeWhile(sent => sent.Restarts == resend.Restarts && sent.Number <= resend.Last);
        await foreach (var sent in stored)
        {
            if (sent.Number > next)
                yield return GapFill(next, sent.Number);
            yield return Again(sent.Text);
            next = sent.Number + 1;
        }

        if (next <= resend.Last)
            yield return GapFill(next, resend.Last + 1);
    }

    private static string Again(string text)
    {
        var message = new Message(text, validate: false);
        Regroup(message, Tag.NoContraBrokers, Tag.ContraBroker);
        if (message.Type() == MsgType.News)
            Regroup(message, Tag.LinesOfText, Tag.Text);
        message.Header.With(Tag.OrigSendingTime, message.Header.GetString(Tag.SendingTime));
        return Stamped(message, DateTimeOffset.UtcNow);
    }

    // Parsed without a dictionary, a repeating group would be sorted apart, so it is made a group again.
    private static void Regroup(Message message, int countTag, int tag)
    {
        if (message.Find(tag) is { } value && message.RemoveField(tag))
            message.AddGroup(new Group(countTag, tag).With(tag, value));
    }

    private static string Stamped(Message message, DateTimeOffset now)
    {
        message.Header.With(Tag.PossDupFlag, "Y").With(Tag.SendingTime, now);
        return message.ConstructString();
    }

    private string GapFill(long first, long next)
    {
        var (fill, now) =
            (FixFields.Create(MsgType.SequenceReset).With(Tag.GapFillFlag, "Y").With(Tag.NewSeqNo, next), DateTimeOffset.UtcNow);
        fill.Header
            .With(Tag.BeginString, QuickFixSetup.BeginString).With(Tag.MsgSeqNum, first).With(Tag.OrigSendingTime, now)
            .With(Tag.SenderCompId, session.Target).With(Tag.SenderSubId, logon.Header.Find(Tag.TargetSubId))
            .With(Tag.TargetCompId, session.Client).With(Tag.TargetSubId, logon.Header.Find(Tag.SenderSubId));
        return Stamped(fill, now);
    }
}
