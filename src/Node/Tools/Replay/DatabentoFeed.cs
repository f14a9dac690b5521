namespace Halftick.Node.Tools.Replay;

/// <param name="IsTopOfBook">It stands for all of a side's best price, from a publisher that shows no orders.</param>
internal readonly record struct DatabentoRecord(char Action, Side? Side, decimal? Price, long Size, ulong Order, bool IsTopOfBook);

/// <summary>
/// One publisher's records in one symbol. There a fill does not change the book: a cancel or a modify follows it, and does. So the
/// execution is played when that comes.
/// </summary>
internal sealed class DatabentoFeed(int source)
{
    public const int MostFillsWaiting = 100_000;

    private readonly Dictionary<ulong, (long Size, decimal? Price)> fills = [];

    // The sizes of the open orders whose ids may have been rounded.
    private readonly Dictionary<ulong, long> roundIds = [];
    private TimeSpan lastFill;

    /// <summary>Null for an add that shows the file's order ids to have been rounded.</summary>
    public TapeMessage[]? Messages(DatabentoRecord record, TimeSpan time)
    {
        if (record.IsTopOfBook)
            return record is { Action: 'A' or 'M' or 'C' or 'R' } ? TopOfBook(record) : [];
        if (!NoteSize(record))
            return null;

        // A fill that nothing has followed by the next event changed no order.
        var isFilled = fills.Remove(record.Order, out var fill);
        if ((!isFilled && record.Action is not ('F' or 'T') && time != lastFill) || fills.Count >= MostFillsWaiting)
            fills.Clear();
        var message = new TapeMessage(TapeAction.None, record.Order, record.Size, record.Price, record.Side) { Source = source };
        var execution = message with { Action = TapeAction.Execute, Shares = fill.Size, Price = fill.Price };
        var modify = message with { Action = TapeAction.Modify, KeepsPlace = true };
        switch (record.Action)
        {
            case 'F':
                (fills[record.Order], lastFill) = ((fill.Size + record.Size, record.Price), time);
                return [message];
            case 'A' when record.Side is not null:
                return [message with { Action = TapeAction.Add }];
            case 'M':
                return isFilled ? [execution, modify] : [modify];
            case 'C' when isFilled:
                return record.Size > fill.Size
                    ? [execution, message with { Action = TapeAction.Reduce, Shares = record.Size - fill.Size }]
                    : [execution with { Shares = record.Size }];
            case 'C':
                return [message with { Action = record.Size == 0 ? TapeAction.Delete : TapeAction.Reduce }];
            case 'R':
                return [message with { Action = TapeAction.Clear }];
            default:
                if (isFilled)
                    fills[record.Order] = fill;
                return [];
        }
    }

    private TapeMessage[] TopOfBook(DatabentoRecord record)
    {
        var message = new TapeMessage(TapeAction.Modify, record.Side == Side.Buy ? 1u : 2u, record.Size, record.Price, record.Side)
        {
            Source = source,
            KeepsPlace = true,
        };
        return record.Action == 'R' ? [message with { Action = TapeAction.Clear }]
            : record.Side is null ? []
            : record is { Action: 'C' } or { Price: null } ? [message with { Action = TapeAction.Delete }]
            : [message];
    }

    // A spreadsheet keeps 15 digits of a number. That does no harm until two open orders come to have one id.
    private bool NoteSize(DatabentoRecord record)
    {
        if (record.Action == 'R')
            roundIds.Clear();
        if (record.Order < 1_000_000_000_000_000 || $"{record.Order}".TrimEnd('0').Length > 15)
            return true;
        var open = roundIds.GetValueOrDefault(record.Order);
        var left = record.Action switch { 'A' or 'M' => record.Size, 'C' => record.Size == 0 ? 0 : open - record.Size, _ => open };
        if (left > 0)
            roundIds[record.Order] = left;
        else
            roundIds.Remove(record.Order);
        return record.Action != 'A' || open == 0;
    }
}
