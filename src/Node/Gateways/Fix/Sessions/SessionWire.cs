using Akka.Actor;
using Halftick.Node.Cluster.Storage;
using Halftick.Node.Cluster.Transport;
using Halftick.Node.Formats.Binary;

namespace Halftick.Node.Gateways.Fix;

/// <summary>
/// The layouts of <see cref="ISessionWireMessage"/>. Nodes of two releases meet in a rolling upgrade, so tags are for ever.
/// </summary>
internal sealed class SessionWire(ExtendedActorSystem system, ClusterFormat format)
    : TaggedSerializer(system, identifier: 7311, Messages, format, usualBytes: 1024)
{
    public static TaggedFormat<object> Messages { get; } = new TaggedFormat<object>()
        .Add<Attach>(1, (w, m) => Put(w, m.Session).Put(m.Port), r => new(Name(r), r.Port()))
        .Add<WakeSession>(2, (w, m) => Put(w, m.Session), r => new(Name(r)))
        .Add<Control>(
            3,
            (w, m) => Put(w, m.Session).Put(m.Drop).Put(m.SkipOutbound).Put(m.SkipInbound).PutOptional(m.DelayMs),
            r => new(Name(r), r.Bool(), r.Int(), r.Int(), (int?)r.OptionalLong()))
        .Add<SessionStatus>(
            4,
            (w, m) => w.PutOptional(m.Node).Put(m.IsLoggedOn).Put(m.NextInbound).Put(m.NextOutbound).Put(m.OpenOrders).Put(m.DelayMs)
                .PutOptional(m.Damage),
            r => new(r.OptionalText(), r.Bool(), r.Long(), r.Long(), r.Int(), r.Int(), r.OptionalText()))
        .Add<Ready>(5, (_, _) => { }, _ => new())
        .Add<Received>(6, (w, m) => Put(w, m.Messages), r => new(Texts(r)))
        .Add<Detach>(7, (_, _) => { }, _ => new())
        .Add<Transmit>(8, (w, m) => Put(w, m.Messages).Put(m.DelayMs), r => new(Texts(r), r.Int()))
        .Add<Resend>(
            9, (w, m) => w.Put(m.Restarts).Put(m.FromRow).Put(m.First).Put(m.Last), r => new(r.Long(), r.Long(), r.Long(), r.Long()))
        .Add<Close>(10, (w, m) => w.Member(m.Cause).Put(m.Detail), r => new(r.Member<DisconnectCause>(), r.Text()))
        .AddDetails<Attach>(
            11, since: 2, m => m.Port.HasDetails(), (w, m) => Put(w, m.Session).PutWithDetails(m.Port),
            r => new(Name(r), r.PortWithDetails()))
        .Add<Drain>(12, (_, _) => { }, _ => new(), since: 2)
        .Add<Drained>(13, (_, _) => { }, _ => new(), since: 2);

    private static ByteWriter Put(ByteWriter w, SessionName name) => w.Put(name.Client).PutBook(name.Venue);

    private static SessionName Name(ByteReader r) => new(r.Text(), r.Book());

    private static ByteWriter Put(ByteWriter w, IReadOnlyList<string> texts) => w.PutList(texts, static (w, text) => w.Put(text));

    private static string[] Texts(ByteReader r) => r.List(static r => r.Text());
}
