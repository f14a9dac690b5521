using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Halftick.Engine.Books;
using static Halftick.Engine.Tests.Trader;

namespace Halftick.Engine.Tests;

/// <summary>What would go wrong in silence when the engine gains a term, an enum's member or an event.</summary>
public sealed class GrowthTests
{
    private static readonly Type[] Types = typeof(Market).Assembly.GetExportedTypes();
    private static readonly Type[] Enums = Array.FindAll(Types, type => type.IsEnum);

    private static readonly Regex Comparison = new(
        $@"(?<![=\w?\]>])[<>]=?\s*({string.Join('|', Enums.Select(type => type.Name))})"
        + $@"\.({string.Join('|', Enums.SelectMany(Enum.GetNames))})\b");

    [Fact]
    public void An_order_with_any_term_beyond_the_basic_ones_is_validated_in_full()
    {
        string[] basic = ["Exchange", "Side", "Quantity", "Limit", "TimeInForce"];
        var others = typeof(OrderTerms).GetProperties().Where(term => term.CanWrite && !basic.Contains(term.Name)).ToList();

        Assert.True(Buy(100, 10m).Ioc().IsPlain);
        Assert.NotEmpty(others);
        Assert.All(others, term =>
        {
            object terms = Buy(100, 10m);
            term.SetValue(terms, RuntimeHelpers.Box(ref Enumerable.Repeat((byte)1, 64).ToArray()[0], term.PropertyType.TypeHandle));
            Assert.False(((OrderTerms)terms).IsPlain, $"OrderTerms.IsPlain does not look at {term.Name}.");
        });
    }

    [Fact]
    public void An_enum_is_numbered_from_zero_without_gaps() => Assert.All(
        Enums.Where(type => !type.IsDefined(typeof(FlagsAttribute))),
        type => Assert.Equal(
            Enumerable.Range(0, Enum.GetValues(type).Length), ((byte[])Enum.GetValuesAsUnderlyingType(type)).Select(n => (int)n)));

    [Fact]
    public void Nothing_compares_the_members_of_an_enum_by_their_order() => Assert.DoesNotContain(
        Directory.GetFiles(Checkout.File("src"), "*.cs", SearchOption.AllDirectories).SelectMany(File.ReadLines), Comparison.IsMatch);

    [Theory]
    [InlineData("Status >= OrderStatus.Filled", true)]
    [InlineData("order is { Class: <= PriorityClass.Displayed }", true)]
    [InlineData("_ => OrderStatus.Filled", false)]
    public void Such_a_comparison_is_found(string line, bool isOne) => Assert.Equal(isOne, Comparison.IsMatch(line));

    [Fact]
    public void Every_priority_class_has_a_rank_of_its_own() =>
        Assert.Distinct(Enum.GetValues<PriorityClass>().Select(priority => priority.Rank()));

    [Fact]
    public void Every_event_fits_a_slot_of_the_buffer()
    {
        var add = typeof(EventBuffer).GetMethod(nameof(EventBuffer.Add), BindingFlags.Instance | BindingFlags.NonPublic)!;
        var buffer = new EventBuffer();

        // Only a snapshot holds a whole order.
        var kinds = Types.Where(type => type.IsValueType && type.IsAssignableTo(typeof(IMarketEvent)))
            .Except([typeof(OrderRestored)]).ToList();

        kinds.ForEach(kind => add.MakeGenericMethod(kind).Invoke(buffer, [Activator.CreateInstance(kind)]));

        Assert.Equal(kinds, buffer.Select(fact => fact.GetType()));
        Assert.Throws<TypeInitializationException>(() => buffer.Add(default(Oversized)));
    }

    private readonly record struct Oversized(Traded First, Traded Second) : IMarketEvent;
}
