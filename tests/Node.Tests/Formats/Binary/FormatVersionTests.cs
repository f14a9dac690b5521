using Halftick.Node.Cluster.Symbols;
using Halftick.Node.Formats.Binary;
using Halftick.Node.Gateways.Fix;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Requests;
using static Halftick.Node.Tests.Trading.Sample;

namespace Halftick.Node.Tests.Formats.Binary;

public class FormatVersionTests
{
    private const int Later = FormatVersion.Newest + 1;

    // These stand for a feature and a detail that a later format adds.
    private static readonly TermsFormat LaterTerms = new(
        new AddedTerm(91, Later, "show", terms => terms.Show.Shares, (terms, value) => terms with { Show = (int)value }),
        new AddedTerm(92, Later, "user", terms => terms.User.Value, (terms, value) => terms with { User = new(value) }, IsDetail: true));

    private static readonly OrderTerms Plain = Buy("A").Terms;

    [Fact]
    public void All_that_this_release_can_write_is_in_a_format_that_it_announces()
    {
        var writer = new ByteWriter { Limit = int.MaxValue };
        WriteAll(EventFormat.Events);
        WriteAll(WireSerializer.Messages);
        WriteAll(FactFormat.Facts);
        WriteAll(SessionWire.Messages);

        Assert.True(writer.Format <= FormatVersion.Newest, $"{writer.Feature} is in no released format: raise FormatVersion.Newest.");

        void WriteAll<T>(TaggedFormat<T> format)
            where T : class
        {
            var specimens = new Specimens(1);
            foreach (var kind in format.Types.SelectMany(kind => Enumerable.Repeat(kind, 500)))
                format.Write(writer, (T)specimens.Make(kind)!);
        }
    }

    [Fact]
    public void A_member_or_bit_that_format_1_lacks_needs_a_later_one_by_itself()
    {
        Assert.Equal(1, new ByteWriter().Member(Peg.Market).Put(Plain with { Instructions = Instructions.NoRetailMark }).Format);
        Assert.Equal(2, new ByteWriter().Member((Peg)5).Format);
        Assert.Equal(2, new ByteWriter().Put(Plain with { TimeInForce = (TimeInForce)3 }).Format);
        Assert.Equal(2, new ByteWriter().Put(Plain with { Instructions = (Instructions)(1 << 9) }).Format);
        Assert.Equal(2, FormatVersion.Of(JournalRow.Of([new JournalEntry(1, 1, default, new CommandRejected(default, (Fault)39))]).Bytes));
    }

    [Fact]
    public void Terms_with_a_feature_keep_it_whatever_the_limit_and_format_1_cannot_misread_them()
    {
        foreach (var terms in new[] { Plain with { Show = 100 }, Plain with { Instructions = (Instructions)(1 << 15), Minimum = 5 } })
        {
            var writer = LaterTerms.Write(new ByteWriter(), terms);

            Assert.True(writer.Format > 1);
            Assert.Equal(terms, LaterTerms.Read(ReaderOf(writer)));

            // Format 1's reader starts with the exchange.
            Assert.Throws<InvalidDataException>(() => ReaderOf(writer).Exchange());
        }

        Assert.Throws<InvalidDataException>(() => ReaderOf(LaterTerms.Write(new ByteWriter(), Plain with { Show = 100 })).Terms());
    }

    [Fact]
    public void A_detail_is_left_out_for_readers_who_lack_it()
    {
        var terms = Plain with { User = new UserId(7) };
        var (early, late) = (LaterTerms.Write(new ByteWriter(), terms), LaterTerms.Write(new ByteWriter { Limit = Later }, terms));

        Assert.Equal((1, true, Later, false), (early.Format, early.IsAbridged, late.Format, late.IsAbridged));
        Assert.Equal(new ByteWriter().Put(Plain).Written, early.Written);
        Assert.Equal(terms, LaterTerms.Read(ReaderOf(late)));
        Assert.Equal(Plain with { Show = 100 }, LaterTerms.WithoutDetails(terms with { Show = 100 }));
    }

    [Fact]
    public void A_type_uses_its_later_layout_only_for_details_that_may_be_written()
    {
        var format = new TaggedFormat<Request>()
            .Add<PlaceRequest>(1, (w, q) => w.Put(q.Id), r => new(r.Text(), Plain))
            .AddDetails<PlaceRequest>(
                2, Later, q => q.User is not null, (w, q) => w.Put(q.Id).Put(q.User!), r => new(r.Text(), Plain, r.Text()))
            .Add<CloseRequest>(3, (_, _) => { }, _ => new(), since: Later);

        Assert.Equal((1, Buy("A")), RoundTrip(Buy("A") with { User = "me" }, limit: 1));
        Assert.Equal((1, Buy("A")), RoundTrip(Buy("A"), Later));
        Assert.Equal((Later, Buy("A") with { User = "me" }), RoundTrip(Buy("A") with { User = "me" }, Later));
        Assert.Equal((Later, new CloseRequest()), RoundTrip(new CloseRequest(), limit: 1));

        (int, Request) RoundTrip(Request request, int limit)
        {
            var writer = new ByteWriter { Limit = limit };
            format.Write(writer, request);
            return (writer.Format, format.Read(ReaderOf(writer)));
        }
    }

    private static ByteReader ReaderOf(ByteWriter writer) => new(writer.Written.ToArray());
}
