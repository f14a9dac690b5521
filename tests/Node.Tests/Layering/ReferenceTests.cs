namespace Halftick.Node.Tests.Layering;

public class ReferenceTests
{
    [Fact]
    public void A_use_is_found_wherever_the_compiler_puts_it()
    {
        var used = Reference.AllIn(typeof(EveryKindOfUse).Assembly)
            .Where(found => found.From == typeof(EveryKindOfUse).FullName).Select(found => found.To);

        Type[] types =
        [
            typeof(Version), typeof(Uri), typeof(Guid), typeof(Random), typeof(TimeZoneInfo), typeof(DateOnly), typeof(TimeOnly),
            typeof(TimeoutException),
        ];
        Assert.Empty(types.Select(type => type.FullName).Except(used));
    }
}

internal static class EveryKindOfUse
{
    public static Func<object> InLambda() => () => new Version();

    public static async Task<object> InAsyncMethod() => await Task.FromResult<object>(Uri.UriSchemeHttp);

    public static Func<Task<object>> InAsyncLambda() => async () => await Task.FromResult<object>(Guid.NewGuid());

    public static IEnumerable<object> InIterator()
    {
        yield return Random.Shared;
    }

    public static async IAsyncEnumerable<object> InAsyncIterator()
    {
        yield return await Task.FromResult<object>(TimeZoneInfo.Utc);
    }

    public static int AsTypeArgument() => System.Runtime.CompilerServices.Unsafe.SizeOf<DateOnly>();

    public static Type InTypeOf() => typeof(TimeOnly);

    public static bool InCatch(Func<bool> act)
    {
        try
        {
            return act();
        }
        catch (TimeoutException)
        {
            return false;
        }
    }
}
