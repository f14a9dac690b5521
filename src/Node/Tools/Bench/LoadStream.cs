using System.Buffers;
using System.Text.Unicode;

namespace Halftick.Node.Tools.Bench;

/// <summary>
/// One symbol's commands, as request bodies. The driver shares the machine with the node, so it writes its JSON directly. When the
/// messages run out it starts again under new ids.
/// </summary>
internal sealed class LoadStream(Symbol symbol, WorkloadMessage[] messages)
{
    private const int LongestCommand = 160;

    private long position;
    private int bystanders;

    public Symbol Symbol => symbol;

    public byte[] NextBatch(int commands) => Batch(commands, into =>
    {
        var (lap, index) = Math.DivRem(position++, messages.Length);
        return Write(into, lap, messages[index]);
    });

    /// <summary>Bids far below the market, which make the book large and never trade.</summary>
    public byte[] NextBystanders(int orders) => Batch(orders, into =>
        Write(into, lap: -1,
            new WorkloadMessage(Operation.DayOrder, Side.Buy, ++bystanders, Cents: 100 + (bystanders % 500), Shares: 100)));

    private static byte[] Batch(int commands, Func<Span<byte>, int> writeCommand)
    {
        var body = new ArrayBufferWriter<byte>(commands * 100);
        body.Write("{\"commands\":["u8);
        for (var index = 0; index < commands; index++)
        {
            if (index > 0)
                body.Write(","u8);
            body.Advance(writeCommand(body.GetSpan(LongestCommand)));
        }

        body.Write("]}"u8);
        return body.WrittenSpan.ToArray();
    }

    private static int Write(Span<byte> into, long lap, WorkloadMessage message)
    {
        var (operation, side, id, cents, shares) = message;
        if (operation == Operation.Cancel)
            return Utf8.TryWrite(into, $$"""{"command":"cancel","id":"{{lap}}.{{id}}"}""", out var all) ? all : 0;

        var (way, ioc) = (side == Side.Buy ? "buy" : "sell", operation == Operation.IocOrder ? ",\"ioc\":true" : "");
        Utf8.TryWrite(into, $$"""{"command":"order","id":"{{lap}}.{{id}}","side":"{{way}}","quantity":{{shares}},""", out var first);
        Utf8.TryWrite(into[first..], $"\"price\":{cents / 100}.{cents % 100:00}{ioc}}}", out var second);
        return first + second;
    }
}
