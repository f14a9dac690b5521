using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Trading.Journal;

/// <summary>
/// One write to a symbol's journal: the entries of whole commands, in order. The layout is the format's version, the first entry's number,
/// the count, the entries, and a CRC-32C. An entry is a set of flags, the parts that they announce, and its event; the time, command,
/// account, receipt and labels are written only when they differ from the last ones in the row.
/// </summary>
internal sealed record JournalRow(byte[] Bytes)
{
    [Flags]
    private enum Parts
    {
        None = 0,
        StartsCommand = 1 << 0,
        Order = 1 << 1,
        Other = 1 << 2,
        Receipt = 1 << 3,
        Time = 1 << 4,
        User = 1 << 5,
        EarlierCommand = 1 << 6,
        Remark = 1 << 7,
        Labels = 1 << 8,
        OtherLabels = 1 << 9,
        Lands = 1 << 10,
        ReportDelays = 1 << 11,
    }

    /// <summary>The number of its first entry.</summary>
    public long FirstNumber => new ByteReader(Bytes).Version().Long();

    /// <summary>The number of its last entry.</summary>
    public long LastNumber
    {
        get
        {
            var header = new ByteReader(Bytes).Version();
            return header.Long() + header.Count() - 1;
        }
    }

    /// <param name="limit">Details that need a later format are left out.</param>
    public static JournalRow Of(IReadOnlyList<JournalEntry> entries, int limit = FormatVersion.First)
    {
        var w = new ByteWriter(entries.Count * 40) { Limit = limit }.PutVersion().Put(entries[0].Number).Put(entries.Count);
        var last = default(Context);
        foreach (var entry in entries)
        {
            var parts = (entry.Command == entry.Number ? Parts.StartsCommand : entry.Command != last.Command ? Parts.EarlierCommand : 0)
                | (entry.Order is null ? 0 : Parts.Order) | (entry.Other is null ? 0 : Parts.Other)
                | (entry.Receipt is null ? 0 : Parts.Receipt)
                | (entry.Time == last.Time ? 0 : Parts.Time) | (entry.User is null ? 0 : Parts.User)
                | (entry.Labels is not null && w.TryUse(OrderLabels.Since) ? Parts.Labels : 0)
                | (entry.OtherLabels is not null && w.TryUse(OrderLabels.Since) ? Parts.OtherLabels : 0)
                | (entry.Remark is not null && w.TryUse(EntryRemark.Since) ? Parts.Remark : 0)
                | (entry.Lands == 0 ? 0 : Parts.Lands) | (entry is { ReportMs: 0, OtherReportMs: 0 } ? 0 : Parts.ReportDelays);
            w.Put((long)parts);
            if (parts.HasFlag(Parts.EarlierCommand))
                w.Put(entry.Command);
            if (parts.HasFlag(Parts.Time))
                w.Put(entry.Time.Microseconds - last.Time.Microseconds);
            if (entry.Order is { } order)
                last.Put(w, order);
            if (entry.Other is { } other)
                last.Put(w, other);
            if (entry.Receipt is { } receipt)
                last.Put(w.Put(entry.ReceiptIndex), receipt);
            if (entry.User is { } user)
                w.Put(user);
            if (parts.HasFlag(Parts.Labels))
                last.Put(w, entry.Labels!);
            if (parts.HasFlag(Parts.OtherLabels))
                entry.OtherLabels!.Write(w);
            if (parts.HasFlag(Parts.Remark))
                entry.Remark!.Write(w);
            if (parts.HasFlag(Parts.Lands))
                w.Need(ILineEvent.Since, "latency").Put(entry.Lands);
            if (parts.HasFlag(Parts.ReportDelays))
                w.Need(ILineEvent.Since, "latency").Put(entry.ReportMs).Put(entry.OtherReportMs);
            EventFormat.Events.Write(w, entry.Event);
            (last.Command, last.Time) = (entry.Command, entry.Time);
        }

        return new JournalRow(w.ToChecksummedArray());
    }

    /// <exception cref="InvalidDataException">The row is damaged, or a later release wrote it.</exception>
    public JournalEntry[] Entries()
    {
        var r = ByteReader.Verified(Bytes).Version();
        var number = r.Long();
        var entries = new JournalEntry[r.Count()];
        if (entries is [])
            throw new InvalidDataException("it holds no events");
        var last = default(Context);
        for (var index = 0; index < entries.Length; index++, number++)
        {
            var parts = (Parts)r.Int();
            last.Command = parts.HasFlag(Parts.StartsCommand) ? number : parts.HasFlag(Parts.EarlierCommand) ? r.Long() : last.Command;
            last.Time = parts.HasFlag(Parts.Time) ? new Timestamp(last.Time.Microseconds + r.Long()) : last.Time;
            OrderName? order = parts.HasFlag(Parts.Order) ? last.Name(r) : null;
            OrderName? other = parts.HasFlag(Parts.Other) ? last.Name(r) : null;
            var (receiptIndex, receipt) = parts.HasFlag(Parts.Receipt) ? (r.Int(), last.Receipt(r)) : (0, null);
            if (receiptIndex is < 0 or >= Desk.Memory)
                throw new InvalidDataException($"it gives a command the place {receiptIndex} in its request");
            var user = parts.HasFlag(Parts.User) ? r.Text() : null;
            var labels = parts.HasFlag(Parts.Labels) ? last.Labels(r) : null;
            var otherLabels = parts.HasFlag(Parts.OtherLabels) ? OrderLabels.Read(r) : null;
            var remark = parts.HasFlag(Parts.Remark) ? EntryRemark.Read(r) : null;
            var lands = parts.HasFlag(Parts.Lands) ? r.Long() : 0;
            var (reportMs, otherReportMs) = parts.HasFlag(Parts.ReportDelays) ? (r.Int(), r.Int()) : default;
            entries[index] = new JournalEntry(number, last.Command, last.Time, EventFormat.Events.Read(r), order, other)
            {
                Receipt = receipt,
                ReceiptIndex = receiptIndex,
                Remark = remark,
                User = user,
                Labels = labels,
                OtherLabels = otherLabels,
                Lands = lands,
                ReportMs = reportMs,
                OtherReportMs = otherReportMs,
            };
        }

        return entries;
    }

    /// <summary>What an entry may leave out because the one before it said the same.</summary>
    private struct Context
    {
        public long Command;
        public Timestamp Time;
        private string? account;
        private Receipt? receipt;
        private OrderLabels? labels;

        public void Put(ByteWriter w, OrderName name)
        {
            w.PutOptional(name.Account == account ? null : name.Account).Put(name.Id);
            account = name.Account;
        }

        public OrderName Name(ByteReader r) => new(account = r.OptionalText() ?? account ?? throw Missing(), r.Text());

        public void Put(ByteWriter w, Receipt next)
        {
            w.Put(next != receipt);
            if (next != receipt)
                w.Put(next.Account).Put(next.RequestId).Put(next.Fingerprint);
            receipt = next;
        }

        public Receipt Receipt(ByteReader r) => receipt = r.Bool() ? new Receipt(r.Text(), r.Text(), r.Long()) : receipt ?? throw Missing();

        public void Put(ByteWriter w, OrderLabels next)
        {
            w.Put(next != labels);
            if (next != labels)
                next.Write(w);
            labels = next;
        }

        public OrderLabels Labels(ByteReader r) => labels = r.Bool() ? OrderLabels.Read(r) : labels ?? throw Missing();

        private static InvalidDataException Missing() => new("it refers to a name that it has not given");
    }
}
