using System.Collections;
using System.Reflection;
using Halftick.Node.Trading;
using Halftick.Node.Trading.Journal;
using Halftick.Node.Trading.Orders;

namespace Halftick.Node.Tests.Formats.Binary;

/// <summary>
/// Makes a value of any stored or wire type with something of its own in every field, so that a layout which drops or swaps one shows.
/// </summary>
internal sealed class Specimens(int seed)
{
    private const BindingFlags Members = BindingFlags.Public | BindingFlags.Instance;

    private readonly Random random = new(seed);

    /// <summary>The concrete types of a family, in the engine and the node.</summary>
    public static Type[] KindsOf(Type family) =>
    [
        .. new[] { typeof(Market), typeof(Desk) }.SelectMany(type => type.Assembly.GetTypes())
            .Where(type => !type.IsAbstract && type.IsAssignableTo(family)).OrderBy(type => type.Name, StringComparer.Ordinal),
    ];

    /// <summary>Every field, however deep, as text.</summary>
    public static string Spelt(object? value) => value switch
    {
        null => "null",
        string or Enum or Venue or Symbol => $"{value}",
        _ when value.GetType().IsPrimitive => $"{value}",
        Lazy<byte[]> bytes => Spelt(bytes.Value),
        IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Spelt))}]",
        _ => value.GetType().Name + Spelt(FieldsOf(value.GetType()).Select(field => field.GetValue(value))),
    };

    public object? Make(Type type) => type switch
    {
        _ when Nullable.GetUnderlyingType(type) is { } inner => random.Next(4) == 0 ? null : Make(inner),
        _ when type == typeof(bool) => random.Next(2) == 0,
        _ when type == typeof(byte) => (byte)random.Next(256),
        _ when type == typeof(int) => random.Next(-5, int.MaxValue) >> random.Next(31),
        _ when type == typeof(uint) => (uint)random.NextInt64(),
        _ when type == typeof(long) => random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(63),
        _ when type == typeof(string) => $"é😀 {random.Next()}",
        _ when type == typeof(Symbol) => Symbol.Parse($"A.{random.Next(999)}"),
        _ when type == typeof(Venue) => Pick<Venue>([default, Exchange.Bzx, Exchange.Edga, Venue.Parse("NYSE"), Venue.Parse("LONGEST8")]),
        _ when type == typeof(ArraySegment<byte>) => new ArraySegment<byte>((byte[])MakeList(typeof(byte))),
        _ when type == typeof(Lazy<byte[]>) => new Lazy<byte[]>((byte[])MakeList(typeof(byte))),
        _ when type == typeof(OpenOrder) => MakeOpenOrder(),
        _ when type.IsEnum => Pick([.. Enum.GetValues(type).Cast<object>()]),
        _ when type.IsAssignableTo(typeof(IEnumerable)) => MakeList(type.GetElementType() ?? type.GenericTypeArguments[0]),
        _ when type.IsAbstract => Make(Pick(KindsOf(type))),
        _ => MakeRecord(type),
    };

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : type.GetFields(Members | BindingFlags.NonPublic | BindingFlags.DeclaredOnly).Concat(FieldsOf(type.BaseType));

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

    private Array MakeList(Type item)
    {
        var items = Array.CreateInstance(item, random.Next(4));
        for (var index = 0; index < items.Length; index++)
            items.SetValue(Make(item), index);
        return items;
    }

    // Most of its fields are set only by the events that it follows.
    private OpenOrder MakeOpenOrder()
    {
        var order = (OpenOrder)MakeRecord(typeof(OpenOrder));
        foreach (var kind in new[] { typeof(Traded), typeof(OrderReplaced), typeof(ChildSent), typeof(Traded) })
            order.Follow(new JournalEntry(random.Next(), Command: 1, default, (IMarketEvent)Make(kind)!));
        return order;
    }

    private object MakeRecord(Type type)
    {
        var value = type.GetConstructors().FirstOrDefault() is { } constructor
            ? constructor.Invoke(
                [.. constructor.GetParameters().Select(parameter => MayBeNull(parameter) ? null : Make(parameter.ParameterType))])
            : Activator.CreateInstance(type)!;
        var positional = type.GetConstructors().SelectMany(found => found.GetParameters()).Select(parameter => parameter.Name).ToHashSet();
        foreach (var property in type.GetProperties(Members).Where(property => property.CanWrite && !positional.Contains(property.Name)))
            property.SetValue(value, random.Next(3) == 0 ? property.GetValue(value) : Make(property.PropertyType));
        return value;
    }

    private bool MayBeNull(ParameterInfo parameter) =>
        new NullabilityInfoContext().Create(parameter).ReadState == NullabilityState.Nullable && random.Next(4) == 0;
}
