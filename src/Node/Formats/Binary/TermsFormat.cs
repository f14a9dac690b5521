using System.Buffers.Binary;
using System.Text;

namespace Halftick.Node.Formats.Binary;

/// <summary>A term of an order that format 1 lacks, as a number that is zero when the order does not have it.</summary>
/// <param name="Tag">It is for ever.</param>
/// <param name="Since">The format that adds it.</param>
/// <param name="Name">What a sender calls it.</param>
/// <param name="IsDetail">It only labels the order, which can trade without it.</param>
internal sealed record AddedTerm(
    int Tag, int Since, string Name, Func<OrderTerms, long> Get, Func<OrderTerms, long, OrderTerms> Set, bool IsDetail = false);

/// <summary>
/// An order's terms as bytes. Terms that format 1 can hold keep its layout, so their fingerprints never change. Any others start with a
/// mark where format 1 has the exchange, and a list of the added terms that they have. A reader of format 1 refuses the mark.
/// </summary>
internal sealed class TermsFormat(params AddedTerm[] added)
{
    /// <summary>No terms start with this, so a record can put it before them to say that an order's labels come first.</summary>
    public const int LabelsMark = -2;

    private const int Mark = -1;

    /// <summary>A new term is a row here. A new member of an enum or of <see cref="Instructions"/> needs nothing.</summary>
    public static TermsFormat Current { get; } = new(
        new AddedTerm(1, Since: 2, ValueFormat.OutsideVenue, t => NumberOf(t.Outside), (t, name) => t with { Outside = VenueOf(name) }));

    /// <summary>The fault that format 1's release found in terms which it can store, and which are now accepted; or none.</summary>
    public static Fault FaultInFirstFormat(in OrderTerms terms) => terms.Route switch
    {
        RouteStrategy.Directed when terms.Has(Instructions.Iso) => Fault.RouteConflict,
        RouteStrategy.PostAway when terms.Destination.Outside.Exists => Fault.Destination,
        _ => Fault.None,
    };

    public ByteWriter Write(ByteWriter w, in OrderTerms terms)
    {
        // Most orders are plain, and stop after their time in force.
        if (terms == BasicsOf(terms))
            return PutBasics(w, terms).Put(true);

        var rest = PutAdded(w, terms);
        return rest == BasicsOf(rest) ? PutBasics(w, rest).Put(true) : PutBasics(w, rest).Put(false)
            .Put((long)rest.Instructions).Put(rest.Show).Put(rest.Minimum).Member(rest.Peg).Put(rest.Offset).Member(rest.Slide)
            .Member(rest.SelfTrade).Put(rest.User.Value).Member(rest.Route).Put(rest.Destination)
            .Member(rest.Retail).Member(rest.Capacity).Member(rest.Attribution);
    }

    public OrderTerms Read(ByteReader r)
    {
        if (!r.Skip(Mark))
            return ReadFirstLayout(r);

        var values = r.List(static r => (Tag: r.Long(), Value: r.Long()));
        var terms = ReadFirstLayout(r);
        foreach (var (tag, value) in values)
        {
            terms = Array.Find(added, term => term.Tag == tag)?.Set(terms, value)
                ?? throw new InvalidDataException($"it holds an order's term of kind {tag}, which this release does not know");
        }

        return terms;
    }

    /// <summary>What is left of the terms when they are stored in a cluster that has an old node.</summary>
    public OrderTerms WithoutDetails(OrderTerms terms) =>
        added.Where(term => term.IsDetail).Aggregate(terms, (rest, term) => term.Set(rest, 0));

    // A name's eight bytes.
    private static long NumberOf(Venue venue) =>
        venue.Exists ? BinaryPrimitives.ReadInt64LittleEndian(Encoding.ASCII.GetBytes($"{venue}".PadRight(sizeof(long), '\0'))) : 0;

    private static Venue VenueOf(long number)
    {
        Span<byte> name = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(name, number);
        return Venue.TryParse(Encoding.ASCII.GetString(name.TrimEnd((byte)0)), out var venue) || number == 0
            ? venue
            : throw new InvalidDataException("it holds a bad venue name");
    }

    private static OrderTerms BasicsOf(in OrderTerms t) => new(t.Exchange, t.Side, t.Quantity, t.Limit) { TimeInForce = t.TimeInForce };

    private static ByteWriter PutBasics(ByteWriter w, in OrderTerms t) =>
        w.Put(t.Exchange).Put(t.Side).Put(t.Quantity).Put(t.Limit).Member(t.TimeInForce);

    private static OrderTerms ReadFirstLayout(ByteReader r)
    {
        var basics = new OrderTerms(r.Exchange(), r.Side(), r.Quantity(), r.Price()) { TimeInForce = r.Member<TimeInForce>() };
        return r.Bool() ? basics : basics with
        {
            Instructions = (Instructions)r.Long(),
            Show = r.Quantity(),
            Minimum = r.Quantity(),
            Peg = r.Member<Peg>(),
            Offset = r.Price(),
            Slide = r.Member<Slide>(),
            SelfTrade = r.Member<SelfTradePrevention>(),
            User = new UserId(r.Long()),
            Route = r.Member<RouteStrategy>(),
            Destination = r.Venue(),
            Retail = r.Member<Retail>(),
            Capacity = r.Member<Capacity>(),
            Attribution = r.Member<Attribution>(),
        };
    }

    // Gives the terms that are still to be written. Format 1's reader would pass over an unknown bit, so those need the mark too.
    private OrderTerms PutAdded(ByteWriter w, OrderTerms terms)
    {
        List<(int Tag, long Value)>? values = null;
        if (FormatVersion.Of(terms.Instructions) is > FormatVersion.First and var format)
        {
            w.Need(format, $"{(Instructions)(1 << int.Log2((int)terms.Instructions))}");
            values = [];
        }

        foreach (var term in added)
        {
            var value = term.Get(terms);
            if (value == 0)
                continue;
            if (!term.IsDetail)
                w.Need(term.Since, term.Name);
            if (!term.IsDetail || w.TryUse(term.Since))
                (values ??= []).Add((term.Tag, value));
            terms = term.Set(terms, 0);
        }

        if (values is not null)
            w.Put(Mark).PutList(values, static (w, each) => w.Put(each.Tag).Put(each.Value));
        return terms;
    }
}
